// The layer check must reject every import that runs up a layer, and no other.
import { mkdirSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { expect, test } from "vitest";
import { LAYERS } from "../../scripts/layers.js";
import { node, scratch } from "../helpers/process.js";

const { folder, save } = scratch();

const specifierOf = (from, to) => `./${posix.relative(dirname(from), to)}.js`;
const checkLayers = (root) => node(["scripts/check-layers.js", join(folder, root)]);

function saveSource(root, path, code) {
  mkdirSync(join(folder, root, dirname(path)), { recursive: true });
  save(code, `${root}/${path}.ts`);
}

/** One file in each part of a folder, from low to high. */
const filesOf = (name) => LAYERS[name].parts.map((part) => posix.join(name, part, "a"));

/** For each file, the files that it can reach, from low to high. */
const STACKS = new Map(
  Object.entries(LAYERS).flatMap(([name, { uses }]) =>
    filesOf(name).map((file) => [file, [...uses, name].flatMap(filesOf)]),
  ),
);
const PARTS = [...STACKS.keys()];
const allowed = (from, to) => STACKS.get(from).slice(0, STACKS.get(from).indexOf(from)).includes(to);

test("an import may only run down", () => {
  const expected = PARTS.flatMap((from) => {
    const others = PARTS.filter((to) => to !== from);
    saveSource("src", from, others.map((to) => `import "${specifierOf(from, to)}";\n`).join(""));
    return others.flatMap((to) => (allowed(from, to) ? [] : `${from}.ts may not import ${to}.js`));
  });
  const { stderr } = checkLayers("src");
  expect(stderr.trimEnd().split("\n").sort()).toEqual(expected.sort());
});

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
  saveSource(root, from, `import { a } from "${specifierOf(from, to)}";\n`);
  const { status, stderr } = checkLayers(root);
  expect([status, stderr]).toEqual(isAllowed ? [0, ""] : [1, `${from}.ts may not import ${to}.js\n`]);
});
