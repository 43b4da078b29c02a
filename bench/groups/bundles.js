import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { table } from "../lib/format.js";

const NAMES = [
  "len",
  "FixedQueue",
  "RingBuffer",
  "ShoppingCart",
  "Bitmask",
  "TreeNode",
  "PageCache",
  "seq",
  "asyncSeq",
];
const ENTRIES = {
  ...Object.fromEntries(NAMES.map((name) => [`\`${name}\``, `export { ${name} } from "lenkit";`])),
  "`progress`": 'export { progress } from "lenkit/progress";',
  "all of `lenkit`": 'export * from "lenkit";',
};

function gzippedSizeOf(contents) {
  const stdin = { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) };
  const { outputFiles } = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return gzipSync(outputFiles[0].contents, { level: 9 }).length;
}

export function report() {
  const rows = Object.entries(ENTRIES).map(([name, code]) => [name, `${(gzippedSizeOf(code) / 1000).toFixed(1)} kB`]);
  return { blocks: [table(["Importing", "Size"], rows)] };
}
