import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { HANG_MS, ROOT } from "./process.js";
import { needsLinux } from "./systems.js";

/** The built executable. */
export const LENKIT = join(ROOT, "dist/cli/lenkit.cjs");

export function lenkit(args, options) {
  return spawnSync(process.execPath, [LENKIT, ...args], {
    encoding: "utf8",
    timeout: HANG_MS,
    maxBuffer: 1e9,
    ...options,
  });
}

export function startLenkit(args, options) {
  return spawn(process.execPath, [LENKIT, ...args], options);
}

/** Runs a line of bash, in which `lenkit` is the executable. A pipeline fails if any of its commands does. */
export function shell(line, options) {
  needsLinux("the GNU tools and the devices that these lines use");
  const program = `set -o pipefail; lenkit() { '${process.execPath}' '${LENKIT}' "$@"; }; ${line}`;
  return spawnSync("bash", ["-c", program], { encoding: "utf8", timeout: HANG_MS, ...options });
}
