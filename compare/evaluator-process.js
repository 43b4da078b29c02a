// Runs programs on one build. It receives the build's folder and the programs, and replies with their results.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadBuild } from "./builds.js";
import { evaluate } from "./evaluate.js";

// A failure that a build leaves unhandled would end this process. It becomes the result of the program that caused it.
let unhandled;
process.on("uncaughtException", (error) => {
  unhandled = { error: `Unhandled: ${error?.message}` };
});

process.once("message", async ({ build, codes }) => {
  const lenkit = loadBuild(build);
  const folder = mkdtempSync(join(tmpdir(), "lenkit-compare-"));
  const results = [];
  for (const code of codes) {
    const result = await evaluate(code, lenkit, folder);
    await new Promise(setImmediate);
    results.push(unhandled ?? result);
    unhandled = undefined;
  }
  rmSync(folder, { recursive: true });
  process.send(results, () => process.exit());
});
