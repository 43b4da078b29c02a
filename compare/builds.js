// Running code on a build. Each build gets a process of its own, because lenkit adds to `Symbol`.

import { fork } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";

/** A build that loops for ever is stopped after this long, at a scale of 1. */
const TIME_LIMIT_MS = 10 * 60_000;

/** The exports of every entry point of a build. */
export function loadBuild(build) {
  const require = createRequire(join(build, "package.json"));
  return { ...require("lenkit"), ...require("lenkit/node"), ...require("lenkit/progress") };
}

/** Sends `message`, which names a `build`, to a new process that runs `script`. Resolves to the reply. */
export function askProcess(script, message, { scale = 1, execArgv = [] } = {}) {
  const child = fork(script, { timeout: TIME_LIMIT_MS * scale, execArgv });
  child.send(message);
  return new Promise((resolve, reject) => {
    child.on("close", (code, signal) => reject(new Error(`The run on ${message.build} ended with ${signal ?? code}`)));
    child.on("message", resolve);
  });
}
