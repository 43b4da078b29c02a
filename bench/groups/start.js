import { execFileSync } from "node:child_process";
import { table, time, times } from "../lib/format.js";

const IMPORTS = {
  "`lenkit`, `lenkit/node` and `lenkit/progress`": ["lenkit", "lenkit/node", "lenkit/progress"],
  "`lenkit`": ["lenkit"],
  "`cli-progress`": ["cli-progress"],
};

/** Only a process's first import costs anything, so each sample is a new process. */
function importTime(names) {
  const code = `
    const start = performance.now();
    await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));
    console.log(performance.now() - start);`;
  const cwd = new URL("../..", import.meta.url);
  return 1e6 * execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd, encoding: "utf8" });
}

export function report({ size }) {
  const rounds = Array.from({ length: size(41) }, () => Object.values(IMPORTS).map(importTime));
  const median = (column) => rounds.map((round) => round[column]).sort((a, b) => a - b)[rounds.length >> 1];
  const rows = Object.keys(IMPORTS).map((name, row) => [name, time(median(row)), times(median(row) / median(2))]);
  return { blocks: [table(["`import` of", "Time", "Cost"], rows)] };
}
