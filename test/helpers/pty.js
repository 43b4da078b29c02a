import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { app } from "./app.js";
import { ROOT } from "./process.js";
import { needsPseudoTerminal } from "./systems.js";
import { terminal } from "./terminal.js";

/** A runtime that `.ci/run` installs, or `undefined` if it is not installed. */
export function tool(name) {
  const path = join(ROOT, ".ci/tools/node_modules/.bin", name);
  return existsSync(path) ? path : undefined;
}

export const RUNTIMES = Object.entries({ Node: process.execPath, ...(tool("bun") && { Bun: tool("bun") }) });

const PRELUDE = `
  import { progress, progressBar } from "lenkit/progress";
  const bar = (label, options) => progressBar({ label, total: 2, interval: 0, ...options });`;

/** Runs programs in a real pseudo-terminal. `lines` is the final screen, with each bar cut down to its label and count. */
export function pseudoTerminal(runtime, prelude = "const { stdout, stderr } = process;") {
  const { folder, save } = app();
  async function run(code, { redirect = "", env } = {}) {
    needsPseudoTerminal();
    const command = `stty cols 60 rows 12; ${runtime} ${save(PRELUDE + prelude + code, "program.js")} ${redirect}`;
    const options = { cwd: folder, encoding: "utf8", env: { PATH: process.env.PATH, TERM: "xterm", ...env } };
    const raw = spawnSync("script", ["-qec", command, "/dev/null"], options).stdout;
    const { stream, screen, emulator } = terminal(60, 12);
    stream.write(raw);
    const lines = (await screen()).map((line) => line.replace(/^(\w+) +\d+% \S+ +(\d+\/\d+).*/, "[$1 $2]"));
    return { lines: lines.slice(0, lines.findLastIndex(Boolean) + 1), raw, emulator };
  }
  return { folder, save, run };
}
