// `--against COMMIT`: the same benchmarks on the working tree and on another commit, side by side.
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildCommit, ROOT } from "../../compare/releases.js";
import { number, table, time, times } from "./format.js";

/** The contenders that run no code of lenkit. */
const PEERS = new Set([
  ...["iterare", "iter-ops", "Immutable `Seq`", "ix", "lazy.js", "p-map", "`pMapIterable` with `backpressure: 200`"],
  "p-queue",
  ...["generators", "async generators", "array methods", "standard helpers", "`Readable.map`", "peer", "a `Map`"],
  ...["a plain loop, functions called", "a plain loop, functions inlined", "bare", "native", "copy"],
  ...[
    "denque",
    "mnemonist",
    "typedfastbitset",
    "uncounted",
    "forEach",
    "scan",
    "tree-model",
    "symbol-tree",
    "flattening",
    "recursion",
  ],
  ...[
    "wc",
    "start",
    "read",
    "readSync",
    "readline",
    "split2",
    "split",
    "readline events",
    "uDSV",
    "Papa Parse",
    "csv-parse",
    "progress",
    "cli-progress",
    "plain estimate",
  ],
]);

/** Builds a commit, and returns a copy of today's benchmarks in which "lenkit" is that build. */
export async function benchAt(commit) {
  const bench = join(await buildCommit(commit), "bench");
  rmSync(bench, { recursive: true, force: true });
  cpSync(join(ROOT, "bench"), bench, { recursive: true });
  return bench;
}

function labelOf(input) {
  if (Array.isArray(input)) return input.map(labelOf).join(", ");
  if (typeof input === "object") return input?.shape ?? input?.name ?? "";
  return typeof input === "number" ? number(input) : String(input);
}

/** Collects the times of one group on both builds. */
export class Comparison {
  #rows = [];

  constructor(commit, bench) {
    this.commit = commit;
    this.bench = bench;
  }

  includes(contender) {
    return !PEERS.has(contender);
  }

  record(race, inputs, runners, twins) {
    for (const { contender, outcomes } of runners.filter((runner) => this.includes(runner.contender))) {
      const twin = twins.find((each) => each.contender === contender);
      for (const [index, { ns }] of outcomes.entries()) {
        if (ns === undefined) continue;
        const before = twin?.outcomes[index].ns;
        const figures = before === undefined ? ["does not run", ""] : [time(before), times(ns / before)];
        this.#rows.push([race, contender, labelOf(inputs[index]), time(ns), ...figures]);
      }
    }
  }

  table() {
    if (this.#rows.length === 0) return "This group has no timed race to compare.";
    return table(["Race", "Contender", "Input", "Now", this.commit, "Cost"], this.#rows);
  }
}
