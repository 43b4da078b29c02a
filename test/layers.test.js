// The layer check must reject every import that runs up a layer, and no other.
import { mkdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { node, scratch } from "./support/process.js";

const { folder, save } = scratch();

test.each([
  ["protocol/a", "support/a", true],
  ["support/a", "protocol/a", false],
  ["iter/steps/a", "iter/core/a", true],
  ["iter/steps/a", "iter/seq", false],
  ["iter/sources/a", "iter/seq", true],
  ["containers/cart/a", "containers/tree/a", false],
  ["node/formats/csv/a", "node/formats/a", true],
  ["node/formats/csv/a", "node/seek/a", false],
  ["progress/loop/a", "interop/a", true],
  ["progress/loop/a", "iter/core/a", false],
  ["testing/a", "progress/a", false],
  ["node/a", "node/index", false],
  ["iter/unlisted/a", "support/a", false],
])("%s may import %s: %s", (from, to, isAllowed) => {
  const root = `${from}-${to}`.replaceAll("/", "-");
  mkdirSync(join(folder, root, dirname(from)), { recursive: true });
  save(`import { a } from "./${relative(dirname(from), to)}.js";\n`, `${root}/${from}.ts`);
  const { status, stderr } = node(["scripts/check-layers.js", join(folder, root)]);
  expect([status, stderr]).toEqual(isAllowed ? [0, ""] : [1, `${from}.ts may not import ${to}.js\n`]);
});
