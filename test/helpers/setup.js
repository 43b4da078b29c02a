import fc from "fast-check";

// Seeded, so that a failure repeats. SEED and RUNS widen the search, and `.ci/run` sets RUNS to 200.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 50) });

// The tests expect the characters of a modern terminal. Those of the classic Windows console are tested apart.
if (process.platform === "win32") process.env.WT_SESSION ??= "1";
