import fc from "fast-check";
import { len, TreeNode } from "lenkit";
import { expect, test } from "vitest";
import { isCollected, upTo } from "../../helpers/sources.js";

const values = (nodes) => [...nodes].map((node) => node.value);
const nodesUpTo = (n) => upTo(n).map((value) => new TreeNode(value));

test("matches arrays of children under random operations", () => {
  const operations = fc.array(
    fc.tuple(fc.constantFrom("add", "add", "add", "remove", "detach", "ask"), fc.nat(7), fc.nat(7)),
    { maxLength: 50, size: "max" },
  );
  const property = fc.property(operations, (list) => {
    const nodes = nodesUpTo(8);
    let children = nodes.map(() => []);
    const pre = (at) => [at, ...children[at].flatMap(pre)];
    const post = (at) => [...children[at].flatMap(post), at];
    const levels = (level) => (level.length > 0 ? [...level, ...levels(level.flatMap((at) => children[at]))] : []);
    const cut = (child) => {
      children = children.map((each) => each.filter((other) => other !== child));
    };
    for (const [name, a, b] of list) {
      if (name === "ask") expect(len(nodes[a])).toBe(pre(a).length);
      else if (name === "detach") cut(nodes[a].detach().value);
      else if (name === "remove") {
        expect(nodes[a].removeChild(nodes[b])).toBe(children[a].includes(b));
        if (children[a].includes(b)) cut(b);
      } else if (pre(b).includes(a)) expect(() => nodes[a].addChild(nodes[b])).toThrow("cycle");
      else {
        cut(nodes[a].addChild(nodes[b]).value);
        children[a].push(b);
      }
    }
    for (const [at, node] of nodes.entries()) {
      const ancestors = upTo(8)
        .filter((other) => pre(other).includes(at))
        .sort((x, y) => pre(x).length - pre(y).length);
      expect([len(node), values(node), values(node.postOrder()), values(node.breadthFirst())]).toEqual([
        pre(at).length,
        pre(at),
        post(at),
        levels([at]),
      ]);
      expect([len(node.children), values(node.children)]).toEqual([children[at].length, children[at]]);
      expect([node.depth, node.parent?.value, node.root.value]).toEqual([
        ancestors.length - 1,
        ancestors[1],
        ancestors.at(-1),
      ]);
      for (const copy of [
        TreeNode.from(at, (each) => children[each]),
        TreeNode.fromJSON(JSON.parse(JSON.stringify(node))),
      ]) {
        expect([values(copy), values(copy.postOrder())]).toEqual([pre(at), post(at)]);
      }
    }
  });
  fc.assert(property);
});

test("a chain of 50,000 nodes has that length", () => {
  expect(len(TreeNode.from(1, (n) => (n < 50_000 ? [n + 1] : [])))).toBe(50_000);
});

test("the root cannot go under its own grandchild", () => {
  const [root, child, grandchild] = nodesUpTo(3);
  root.addChild(child).addChild(grandchild);
  expect(() => grandchild.addChild(root)).toThrow(RangeError);
  expect([values(root), len(root), root.parent]).toEqual([[0, 1, 2], 3, undefined]);
});

test("moving a child shrinks one parent and grows the other", () => {
  const [first, second, child] = nodesUpTo(3);
  first.addChild(child);
  expect([len(first), len(second)]).toEqual([2, 1]);
  second.addChild(child);
  expect([len(first), len(second)]).toEqual([1, 2]);
});

test("data that contains itself is refused", () => {
  const loop = [];
  loop.push([loop]);
  expect(() => TreeNode.from(loop, (each) => each)).toThrow("its own descendant");
});

test("a loop over the children may detach each", () => {
  const root = TreeNode.from(9, (n) => (n === 9 ? upTo(4) : []));
  const seen = [];
  for (const child of root.children) seen.push(child.detach().value);
  expect([seen, len(root)]).toEqual([upTo(4), 1]);
});

test("a removed child is let go", async () => {
  const root = TreeNode.from(9, (n) => (n === 9 ? upTo(3) : []));
  const reference = new WeakRef(root.firstChild.nextSibling);
  reference.deref().addChild(new TreeNode());
  reference.deref().detach();
  expect([await isCollected(reference), len(root)]).toEqual([true, 3]);
});

// Anything worse than linear would not finish. The benchmark measures the growth.
test.each([
  ["chain", "top"],
  ["chain", "bottom"],
  ["star", "top"],
  ["star", "bottom"],
])("a %s of a million nodes is built, saved and taken apart from the %s", (shape, end) => {
  const nodes = nodesUpTo(1e6);
  const [root] = nodes;
  const order = end === "top" ? nodes.slice(1) : nodes.slice(1).reverse();
  let sizes = 0;
  for (const node of order) {
    (shape === "star" ? root : nodes[node.value - 1]).addChild(node);
    if (shape === "star") sizes += len(root);
  }
  expect([len(root), [...root.postOrder()].length, [...root.breadthFirst()].length]).toEqual([1e6, 1e6, 1e6]);
  if (end === "top") expect(len(TreeNode.fromJSON(JSON.parse(JSON.stringify(root))))).toBe(1e6);
  for (const node of order) {
    node.detach();
    if (shape === "star") sizes -= len(root) + 1;
  }
  expect([len(root), sizes]).toEqual([1, 0]);
});
