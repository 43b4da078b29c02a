// What equality must say, in whichever test runner is given. It is also run under Jest 29 and 30, vitest 3 and Bun.
import assert from "node:assert";
import { containersOf } from "./containers.js";

export function testEquality(lenkit, { test, expect }) {
  const { GeneratorLen, LargeDataset, range, seq, TreeNode } = lenkit;
  const tree = (nested) => {
    const node = new TreeNode(nested[0]);
    for (const child of nested.slice(1)) node.addChild(tree(child));
    return node;
  };
  const deep = (last) => TreeNode.from(0, (n) => (n < 60 ? [n + 1] : n === 60 ? [last] : []));
  // Each row makes a value, one that equals it, and any number that do not.
  const rows = containersOf(lenkit).map(({ name, make }) => [
    name,
    () => [make([1, 2]), make([1, 2], [7, 8]), make([1, 3]), make([1]), make([1, 2, 0]), make([])],
  ]);
  const { make: cart } = containersOf(lenkit).at(-1);
  rows.push(
    ["a tree of two nodes", () => [tree([1, [2]]), tree([1, [2]]), tree([1, [3]]), tree([0, [2]])]],
    ["a tree's shape", () => [tree([1, [2], [3]]), tree([1, [2], [3]]), tree([1, [2, [3]]]), tree([1, [3], [2]])]],
    [
      "a tree's values",
      () => [{ a: new Set([1]) }, { a: new Set([1]) }, { a: new Set([2]) }].map((v) => tree([0, [v]])),
    ],
    ["a subtree", () => [tree([2, [3]]), tree([1, [2, [3]], [4]]).firstChild, tree([2])]],
    ["a deep tree", () => [deep(99), deep(99), deep(98)]],
    ["children", () => [tree([0, [1, [2]]]), tree([9, [1, [2]]]), tree([0, [1, [3]]])].map((node) => node.children)],
    ["a cart's lines", () => [cart([1]), cart([1], [2]), cart([1, 1])].map((each) => each.lines())],
    ["a large mask", () => [1e5, 1e5, 1e5 + 1].map((bit) => new lenkit.Bitmask(1e6).setRange(0, 2e4).setBit(bit))],
    ["a range", () => [range(3), range(0, 3), range(4), range(1, 4)]],
    ["a slice", () => [range(9).take(2), seq([0, 1]), seq([0, 2])]],
  );

  for (const [name, make] of rows) {
    test(`${name} is equal only to one with the same contents`, () => {
      const [value, same, ...others] = make();
      for (const matcher of ["toEqual", "toStrictEqual"]) {
        expect({ value })[matcher]({ value: same });
        for (const other of others) expect(value).not[matcher](other);
      }
      assert.deepStrictEqual(value, same);
      for (const other of others) assert.notDeepStrictEqual(value, other);
    });
  }

  test("sequences that must be run to be compared are equal by their items, except to node:assert", () => {
    for (const make of [
      (n) => range(n).map(String),
      (n) => new LargeDataset(() => range(n)),
      (n) => new GeneratorLen(range(n), n),
    ]) {
      // Bun's runner compares properties, as node:assert does, and never iterates.
      if (globalThis.Bun) expect(make(3)).not.toEqual(make(3));
      else expect(make(3)).toEqual(make(3));
      expect(make(3)).not.toEqual(make(4));
      assert.notDeepStrictEqual(make(3), make(4));
    }
  });

  test("the fields of a TreeNode's subclass count", () => {
    class Folder extends TreeNode {
      constructor(owner) {
        super("/");
        this.owner = owner;
      }
    }
    const under = (owner) => new Folder("a").addChild(new Folder(owner)).root;
    expect(under("b")).toEqual(under("b"));
    expect(under("b")).not.toEqual(under("c"));
  });
}
