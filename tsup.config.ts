import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { defineConfig, type Options } from "tsup";
import { keepClassNames, loadZlibLate } from "./scripts/tsup-plugins.js";

const entry = ["src/index.ts", "src/node/index.ts", "src/progress/index.ts", "src/testing/index.ts"];
const shared = { target: "es2022", clean: true, removeNodeProtocol: false } as const;

// These ship only as ESM, so the CommonJS build carries a copy, with their licences.
const inlined = ["fast-string-width", "fast-string-truncated-width"];
const licences = inlined.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/license`, "utf8")}`);

// For Node and Bun. `treeshake` has Rollup write the CommonJS.
const commonJs: Options = {
  ...shared,
  format: "cjs",
  treeshake: true,
  noExternal: inlined,
  // Half of the time of an import is compiling. Names stay, and lines stay short, because Node prints the line of an error.
  minifyWhitespace: true,
  esbuildOptions(options): void {
    options.lineLimit = 120;
  },
  plugins: [keepClassNames, loadZlibLate],
};

export default defineConfig([
  // For bundlers and browsers, one file a module: they cannot drop an unused class that has a computed key, but can
  // drop its file.
  { ...shared, entry: ["src/**/*.ts", "!src/cli"], outDir: "dist/esm", format: "esm", bundle: false },
  // Splitting gives the entry points one copy of each class.
  {
    ...commonJs,
    entry,
    outDir: "dist/cjs",
    splitting: true,
    onSuccess: () => writeFile("dist/cjs/THIRD-PARTY-LICENSES.txt", licences.join("\n")),
  },
  // The command has its own copy of the code that it needs, so that it loads little.
  {
    ...commonJs,
    entry: {
      lenkit: "src/cli/main.ts",
      count: "src/cli/count/count.ts",
      pipe: "src/cli/pipe/pipe.ts",
      "copy-worker": "src/cli/pipe/copy-worker.ts",
    },
    outDir: "dist/cli",
    splitting: true,
  },
  { ...shared, entry, outDir: "dist/types", format: "cjs", dts: { only: true } },
]);
