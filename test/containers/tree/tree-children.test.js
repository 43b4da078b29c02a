import fc from "fast-check";
import * as lenkit from "lenkit";
import { expect, test } from "vitest";

const { len, TreeNode } = lenkit;
const listOf = (container) => [...container].map((item) => item?.value ?? item);

test.each([
  ["preOrder", (root) => root.preOrder(), "root a tmp1 b b1 tmp3 b2 tmp2 tmp4 c"],
  ["breadthFirst", (root) => root.breadthFirst(), "root a tmp1 b tmp2 tmp4 c b1 tmp3 b2"],
  ["postOrder", (root) => root.postOrder(), "a x tmp1 b1 tmp3 b2 b tmp2 tmp4 c root"],
  ["children", (root) => root.children[Symbol.iterator](), "a tmp1 b tmp2 tmp4 c"],
])("%s goes on, with a true length, when the node in hand is detached or moved away", (name, walkOf, order) => {
  const children = { root: ["a", "tmp1", "b", "tmp2", "tmp4", "c"], tmp1: ["x"], b: ["b1", "tmp3", "b2"] };
  for (const remove of [(node) => node.detach(), (node) => new TreeNode("bin").addChild(node)]) {
    const root = TreeNode.from("root", (value) => children[value]);
    const walk = walkOf(root);
    const seen = [];
    for (const node of walk) {
      if (node.value.startsWith("tmp")) remove(node);
      seen.push(node.value);
      const rest = order.split(" ").slice(seen.length);
      // Until its parent is detached, `x` is still to come.
      const hidden = !seen.includes("tmp1") && /pre|breadth/.test(name) ? 1 : 0;
      expect(len(walk)).toBe(rest.length + hidden);
    }
    expect([seen.join(" "), listOf(root.children)]).toEqual([order, ["a", "b", "c"]]);
  }
});

test("a loop over the children that appends some of them again sees each once", () => {
  const root = TreeNode.from("/", (name) => (name === "/" ? ["a.txt", "src", "b.txt"] : []));
  const seen = [];
  for (const child of root.children) {
    if (seen.push(child.value) > 9) break;
    if (child.value.endsWith(".txt")) root.addChild(child);
  }
  expect([seen, listOf(root.children)]).toEqual([
    ["a.txt", "src", "b.txt"],
    ["src", "a.txt", "b.txt"],
  ]);
});

test("a loop over the children sees a new child that it appends", () => {
  const root = TreeNode.from(0, (n) => (n === 0 ? [1] : []));
  for (const child of root.children) if (child.value < 3) root.addChild(new TreeNode(child.value + 1));
  expect(listOf(root.children)).toEqual([1, 2, 3]);
});

test.each(["preOrder", "postOrder", "breadthFirst", "children"])(
  "%s keeps its order and its length when a loop moves the current node within the tree",
  (name) => {
    const walkOf = (root) => (name === "children" ? root.children[Symbol.iterator]() : root[name]());
    const rows = fc.array(fc.tuple(fc.nat(99), fc.option(fc.nat(99), { freq: 2 }), fc.nat(3)), { maxLength: 12 });
    const property = fc.property(rows, (list) => {
      const nodes = [new TreeNode(0)];
      for (const [parent] of list) nodes.push(nodes[parent % nodes.length].addChild(new TreeNode(nodes.length)));
      const order = listOf(walkOf(nodes[0]));
      const walk = walkOf(nodes[0]);
      const seen = [];
      for (const node of walk) {
        const [, target = null, position] = list[node.value - 1] ?? [];
        const parent = nodes[name === "children" ? 0 : target % nodes.length];
        if (target !== null && ![...node].includes(parent)) parent.insertBefore(node, [...parent.children][position]);
        seen.push(node.value);
        expect([seen, len(walk)]).toEqual([order.slice(0, seen.length), order.length - seen.length]);
      }
      expect(seen).toEqual(order);
    });
    fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 10 });
  },
);

// Anything worse than linear would not finish.
test.each(["preOrder", "postOrder", "breadthFirst"])("%s can move 200,000 nodes into their first sibling", (name) => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? lenkit.range(200_001) : []));
  for (const node of root[name]()) if (node.value > 0) root.firstChild.addChild(node);
  expect([len(root.children), len(root.firstChild.children)]).toEqual([1, 200_000]);
});
