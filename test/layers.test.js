// Biome must refuse every import that runs up a layer, and no other.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratch } from "./support/process.js";

const LOW_TO_HIGH = [
  ...["support/a", "protocol/a", "iter/core/a", "iter/inputs/a", "iter/steps/a", "iter/seq", "iter/sources/a"],
  ...["common/a", "shopping-cart", "queues/a", "bitmask/a", "tree/a", "dataset/a"].map((part) => `containers/${part}`),
  ...["bytes/a", "scan/a", "text/a", "lines/a", "csv/a", "files"].map((part) => `node/${part}`),
];
const SIDES = ["progress/a", "testing/a"];
const PARTS = [...LOW_TO_HIGH, ...SIDES];
const allowed = (from, to) => PARTS.indexOf(to) < (SIDES.includes(from) ? 2 : PARTS.indexOf(from));

const { folder, save } = scratch();

test("an import may only run down", () => {
  for (const name of ["biome.json", "biome.layers.json", ".gitignore"]) cpSync(join(ROOT, name), join(folder, name));
  const expected = PARTS.flatMap((from) => {
    const others = PARTS.filter((to) => to !== from);
    const specifier = (to) => `./${relative(dirname(from), to)}.js`.replace("./../", "../");
    mkdirSync(join(folder, "src", dirname(from)), { recursive: true });
    save(others.map((to) => `import "${specifier(to)}";\n`).join(""), `src/${from}.ts`);
    return others.flatMap((to, index) => (allowed(from, to) ? [] : `src/${from}.ts:${index + 1}`));
  });
  const args = ["lint", "--reporter=github", "--max-diagnostics=none", "src"];
  const { stdout } = spawnSync(join(ROOT, "node_modules/.bin/biome"), args, { cwd: folder, encoding: "utf8" });
  const refused = [...stdout.matchAll(/noRestrictedImports,file=.*?(src\/.*?),line=(\d+)/g)];
  expect(refused.map(([, file, line]) => `${file}:${line}`).sort()).toEqual(expected.sort());
});
