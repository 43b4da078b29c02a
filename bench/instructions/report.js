// `--instructions`: the machine instructions of the small operations, as Valgrind counts them. A count includes the garbage
// collector, and does not depend on what else the machine is doing. It does not show cache misses or system calls.
import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import pMap from "p-map";
import { table, times } from "../lib/format.js";
import { OPERATIONS } from "./operations.js";

const OWN_BENCH = fileURLToPath(new URL("..", import.meta.url));
const DEFAULT_CALLS = 50_000;

/** With these, V8 compiles and collects on the main thread, at the same points in every run. */
const NODE_FLAGS = ["--predictable", "--single-threaded", "--hash-seed=1", "--random-seed=1"];

export const MISSING_VALGRIND =
  'Counting instructions needs Valgrind, which is not on the PATH. On Debian or Ubuntu, run "sudo apt-get install valgrind". ' +
  "For other systems, see https://valgrind.org";

export function hasValgrind() {
  return spawnSync("valgrind", ["--version"]).status === 0;
}

/** Resolves to the instructions of one call, or of one item of a loop, and to the call's result. */
async function count(bench, name, side) {
  const { calls = DEFAULT_CALLS, items = 1 } = OPERATIONS[name];
  const folder = await mkdtemp(join(tmpdir(), "lenkit-instructions-"));
  try {
    // Callgrind starts a new file at each call of `uv_uptime`, so the second file has the work between the two marks.
    const callgrind = ["--tool=callgrind", "--dump-before=uv_uptime", `--callgrind-out-file=${folder}/part`];
    const program = [join(bench, "instructions/counted-process.js"), name, side, String(calls)];
    const args = ["--quiet", "--smc-check=all-non-file", ...callgrind, process.execPath, ...NODE_FLAGS, ...program];
    const { stdout } = await promisify(execFile)("valgrind", args);
    const [, total] = /^(?:summary|totals): (\d+)/m.exec(await readFile(`${folder}/part.2`, "utf8"));
    return { instructions: total / calls / items, result: stdout };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

const figure = ({ instructions }) => instructions.toLocaleString("en-US", { maximumFractionDigits: 1 });

async function rowOf(name, against) {
  const { work, peerName } = OPERATIONS[name];
  const ours = await count(OWN_BENCH, name, "lenkit");
  const theirs = await count(OWN_BENCH, name, "peer");
  assert.equal(ours.result, theirs.result, `${peerName} disagrees in ${name}`);
  const row = [work, figure(ours), peerName, figure(theirs), times(theirs.instructions / ours.instructions)];
  if (!against) return row;
  // An earlier commit may lack what the operation uses.
  const before = await count(against.bench, name, "lenkit").catch(() => undefined);
  if (before?.result !== ours.result) return [...row, "does not run", ""];
  return [...row, figure(before), `${(ours.instructions / before.instructions).toFixed(3)}×`];
}

/** Resolves to the table of the named operations. `against` has a `commit`, and the `bench` folder that runs on it. */
export async function instructionTable(names, against) {
  const rows = await pMap(names, (name) => rowOf(name, against), { concurrency: availableParallelism() });
  const header = ["Work", "lenkit", "Peer", "Its count", "Peer ÷ lenkit"];
  return table(against ? [...header, against.commit, "Cost"] : header, rows);
}
