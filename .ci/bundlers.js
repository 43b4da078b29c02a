// Each bundles an entry file with its own defaults, and gives one minified module.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { buildSync, transformSync } from "esbuild";

const tools = createRequire(new URL("tools/", import.meta.url));
const minified = (code) => transformSync(code, { minify: true, format: "esm" }).code;

export const BUNDLERS = {
  esbuild: (entry) =>
    buildSync({ entryPoints: [entry], bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].text,
  async Rollup(input) {
    const build = await tools("rollup").rollup({
      input,
      plugins: [tools("@rollup/plugin-node-resolve").nodeResolve()],
    });
    return minified((await build.generate({ format: "es" })).output[0].code);
  },
  async Vite(entry) {
    const { build } = await import(tools.resolve("vite"));
    const options = { write: false, minify: false, lib: { entry, formats: ["es"], fileName: "vite" } };
    const [{ output }] = await build({ root: dirname(entry), configFile: false, logLevel: "silent", build: options });
    return minified(output[0].code);
  },
  async webpack(entry) {
    const output = { path: dirname(entry), filename: "webpack.js", library: { type: "module" } };
    const stats = await promisify(tools("webpack"))({
      mode: "production",
      entry,
      output,
      experiments: { outputModule: true },
    });
    if (stats.hasErrors()) throw new Error(stats.toString());
    return readFileSync(join(output.path, output.filename), "utf8");
  },
};
