// Installs the package into a folder outside the checkout, beside a `main.js` that tries every entry point and prints "ok".
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

export const ROOT = join(import.meta.dirname, "..");

export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8" });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${error ?? stdout + stderr}`);
  return stdout;
}

const MAIN = `
  import { createRequire } from "node:module";
  import { smoke } from "./smoke.js";
  const NAMES = { core: "lenkit", files: "lenkit/node", bars: "lenkit/progress", testing: "lenkit/testing" };
  const [imported, required] = [{}, {}];
  for (const [key, name] of Object.entries(NAMES)) [imported[key], required[key]] = [await import(name), createRequire(import.meta.url)(name)];
  for (const key of Object.keys(NAMES)) {
    const names = Object.keys(required[key]);
    if (names.length === 0 || names.some((name) => imported[key][name] !== required[key][name])) throw new Error(key + " has two copies");
  }
  for (const modules of [imported, required]) {
    if (!(modules.files.fileLines("a") instanceof modules.core.LargeDataset)) throw new Error("a class has two copies");
    await smoke(modules);
  }
  console.log("ok");`;

export function install(folder, source) {
  const text = Array.from({ length: 1000 }, (_, line) => `é€ ${line}\r\n`).join("");
  const files = {
    "package.json": '{ "type": "module", "private": true }',
    "main.js": MAIN,
    "smoke.js": readFileSync(join(ROOT, ".ci/smoke.js")),
    "lines.txt": text,
    "lines.txt.gz": gzipSync(text),
    "cut.gz": gzipSync(text).subarray(0, -3),
  };
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

/** Builds and packs the package into `folder`, and returns the path of the tarball. */
export function pack(folder) {
  return join(folder, run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder).trim());
}

/** Tries `count` and `pipe` in a folder that `install` has made. `command` is the program, with any arguments, that starts `lenkit`. */
export function checkCommand(folder, command) {
  const lenkit = (...args) => run(folder, ...command, ...args);
  assert.equal(lenkit("count", "lines.txt.gz"), "1000\n");
  assert.equal(lenkit("pipe", "--lines", "lines.txt"), readFileSync(join(folder, "lines.txt"), "utf8"));
}
