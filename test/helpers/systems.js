// Some tests need a facility that not every system has. Such a test is skipped there, and the report gives the reason.
import { spawnSync } from "node:child_process";
import { TestRunner } from "vitest";

export const isWindows = process.platform === "win32";

/** Skips the running test unless `condition` is truthy. */
export function skipUnless(condition, reason) {
  if (!condition) TestRunner.getCurrentTest().context.skip(reason);
}

export function needsUnix(facility) {
  skipUnless(!isWindows, `Windows has no ${facility}`);
}

export function needsLinux(facility) {
  skipUnless(process.platform === "linux", `only Linux has ${facility}`);
}

/** The `script` of BSD and macOS has no `-c`. */
export function needsPseudoTerminal() {
  needsLinux("the script -c that makes a pseudo-terminal");
}

export function makeNamedPipes(...paths) {
  needsUnix("mkfifo");
  spawnSync("mkfifo", paths);
}

/** Runs a line of `sh`, in which `$0` is Node, and `$1` and so on are `args`. */
export function sh(line, args = [], options = {}) {
  needsUnix("sh");
  return spawnSync("sh", ["-c", line, process.execPath, ...args], { encoding: "utf8", ...options });
}
