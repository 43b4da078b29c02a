// Finishes the build that Node and Bun load.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const dist = new URL("../dist/", import.meta.url);
const write = (path, text) => writeFileSync(new URL(path, dist), text);

// minizlib takes as long to load as all of `lenkit`, so it waits for the first gzip file.
const REQUIRED = "var minizlib = require('minizlib');\n";
const files = readFileSync(new URL("cjs/node/index.cjs", dist), "utf8");
assert(files.includes(REQUIRED));
write("cjs/node/index.cjs", files.replace(REQUIRED, "").replace(/\bminizlib\.(?=[A-Z])/g, "(require('minizlib'))."));

// Each entry point, and its types, gets an ESM face, so that `import` and `require` share one copy.
// The face goes through a shim, since Node scans the whole text of a CommonJS file that is imported.
for (const folder of [".", "node", "progress", "testing"]) {
  const names = Object.keys(createRequire(dist)(`./cjs/${folder}/index.cjs`)).join(", ");
  write(`cjs/${folder}/shim.cjs`, 'exports.entry = require("./index.cjs");\n');
  write(`cjs/${folder}/index.js`, `import shim from "./shim.cjs";\n\nexport const { ${names} } = shim.entry;\n`);
  write(`types/${folder}/index.d.ts`, 'export * from "./index.cjs";\n');
}
