import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** How long a process may run before it is taken to have hung. It allows for a very busy machine. */
export const HANG_MS = 300_000;

/** Runs Node in the project's folder, where "lenkit" is the built package. */
export function node(args, options) {
  return spawnSync(process.execPath, args, { cwd: ROOT, encoding: "utf8", timeout: HANG_MS, ...options });
}

export function script(code, { flags = [], ...options } = {}) {
  return node([...flags, "--input-type=module", "--eval", code], options);
}

/** The standard output of a child process that copies a file to it. */
export function outputOfCat(path) {
  const code = "fs.createReadStream(process.argv[1]).pipe(process.stdout).on('error', () => {})";
  return spawn(process.execPath, ["--eval", code, path]).stdout;
}

/** A folder that is removed after the file's tests, and a function that saves a file in it. */
export function scratch(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, "lenkit-"));
  let files = 0;
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  function save(content, name = `file-${files++}`) {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  }
  return { folder, save };
}
