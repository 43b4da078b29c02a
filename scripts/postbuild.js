// Finishes the types, and the build that Node and Bun load.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const dist = new URL("../dist/", import.meta.url);
const write = (path, text) => writeFileSync(new URL(path, dist), text);

// zlib takes as long to load as all of `lenkit`, so it waits for the first gzip file.
let files = readFileSync(new URL("cjs/node/index.cjs", dist), "utf8");
for (const name of ["minizlib", "node:zlib"]) {
  const [statement, variable] = files.match(new RegExp(`^var (\\w+) = require\\('${name}'\\);\\n`, "m"));
  files = files.replace(statement, "").replace(new RegExp(`\\b${variable}\\.(?=\\w)`, "g"), `(require('${name}')).`);
}
write("cjs/node/index.cjs", files);

// The declarations are CommonJS, as the code is, under the plain extension that every tool looks for.
// With `#private` in its declaration, a class would refuse the copy of its type that Vue's `reactive` gives.
for (const name of readdirSync(new URL("types", dist), { recursive: true }).filter((each) => each.endsWith(".d.cts"))) {
  const path = new URL(`types/${name}`, dist);
  const text = readFileSync(path, "utf8").replaceAll(".cjs';", ".js';");
  write(`types/${name.replace(/cts$/, "ts")}`, text.replace(/^ *#private;\n/gm, ""));
  rmSync(path);
}
write("types/package.json", '{ "type": "commonjs" }\n');

// Each entry point, and its types, gets an ESM face, so that `import` and `require` share one copy.
// The face goes through a shim, since Node scans the whole text of a CommonJS file that is imported.
for (const folder of [".", "node", "progress", "testing"]) {
  const names = Object.keys(createRequire(dist)(`./cjs/${folder}/index.cjs`)).join(", ");
  write(`cjs/${folder}/shim.cjs`, 'exports.entry = require("./index.cjs");\n');
  write(`cjs/${folder}/index.js`, `import shim from "./shim.cjs";\n\nexport const { ${names} } = shim.entry;\n`);
  write(`types/${folder}/index.d.mts`, 'export * from "./index.js";\n');
}
