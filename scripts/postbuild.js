// Finishes the types, and adds the ESM wrappers through which Node and Bun import the CommonJS build.
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { mustReplace } from "./must-replace.js";

const dist = new URL("../dist/", import.meta.url);
const write = (path, text) => writeFileSync(new URL(path, dist), text);

/** Rewrites several files as one text, so that a pattern must match in some file, but need not match in each. */
function rewriteTogether(folder, names, rewrite) {
  const separator = "\n/* end of file */\n";
  const joined = names.map((name) => readFileSync(new URL(`${folder}/${name}`, dist), "utf8")).join(separator);
  for (const [index, text] of rewrite(joined).split(separator).entries()) write(`${folder}/${names[index]}`, text);
}

// The declarations are CommonJS, as the code is, under the plain extension that every tool looks for.
const types = readdirSync(new URL("types", dist), { recursive: true }).filter((name) => name.endsWith(".d.cts"));
rewriteTogether("types", types, (original) => {
  let code = mustReplace(original, /\.cjs';/g, ".js';");
  // With `#private` in its declaration, a class would refuse the copy of its type that Vue's `reactive` gives.
  code = mustReplace(code, /^ *#private;\n/gm, "");
  // The declaration of a user's mixin repeats these keys, and only their global names can be spelled there.
  for (const [constant, name] of Object.entries({ LEN: "len", LENGTH_HINT: "lengthHint", ASYNC_LEN: "asyncLen" })) {
    code = mustReplace(code, new RegExp(`^( +(?:readonly )?)\\[${constant}\\]`, "gm"), `$1[Symbol.${name}]`);
  }
  return code;
});
for (const name of types)
  renameSync(new URL(`types/${name}`, dist), new URL(`types/${name.replace(/cts$/, "ts")}`, dist));
write("types/package.json", '{ "type": "commonjs" }\n');

// Each entry point, and its types, gets an ESM wrapper, so that `import` and `require` share one copy.
// The wrapper goes through a shim, since Node scans the whole text of a CommonJS file that is imported.
for (const folder of [".", "node", "progress", "testing"]) {
  const names = Object.keys(createRequire(dist)(`./cjs/${folder}/index.cjs`)).join(", ");
  write(`cjs/${folder}/shim.cjs`, 'exports.entry = require("./index.cjs");\n');
  write(`cjs/${folder}/index.js`, `import shim from "./shim.cjs";\n\nexport const { ${names} } = shim.entry;\n`);
  write(`types/${folder}/index.d.mts`, 'export * from "./index.js";\n');
}
