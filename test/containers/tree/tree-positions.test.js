import fc from "fast-check";
import { isIndexable, len, range, seq, TreeNode, tryLen } from "lenkit";
import { expect, test } from "vitest";
import { isCollected, upTo } from "../../helpers/sources.js";

const values = (nodes) => Array.from(nodes, (node) => node.value);
const binary = () => TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));

/** The model reads only `firstChild` and `nextSibling`. */
function childrenOf(node) {
  const children = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

function flatten(node, isCollapsed = () => false) {
  return [node, ...(isCollapsed(node) ? [] : childrenOf(node).flatMap((child) => flatten(child, isCollapsed)))];
}

function expectPositions(view, model, other, index) {
  expect([view.indexOf(other), view.at(index)?.value, len(view)]).toEqual([
    model.indexOf(other),
    model.at(index)?.value,
    model.length,
  ]);
  expect(values(seq(view).slice(index))).toEqual(values(model.slice(index)));
  expect(values(view.toArray())).toEqual(values(model));
}

test("positions and two outlines match a plain model under random edits", () => {
  const COUNT = 45;
  // Most nodes go under node 0 or 1, which then have enough children to be searched and not scanned.
  const nodeIndex = fc.oneof(fc.nat(2), fc.nat(COUNT - 1));
  const edits = ["append", "append", "insert", "detach", "sort", "toggle", "toggle", "collapse", "expand", "reveal"];
  const step = fc.tuple(
    fc.constantFrom(...edits, "tree", "children", "outline", "outline"),
    nodeIndex,
    nodeIndex,
    fc.integer({ min: -50, max: 50 }),
  );
  const shapes = fc.array(fc.oneof({ weight: 4, arbitrary: fc.nat(1) }, fc.nat(99)), {
    minLength: COUNT - 1,
    maxLength: COUNT - 1,
  });
  const property = fc.property(shapes, fc.array(step, { maxLength: 60, size: "max" }), (parents, steps) => {
    const nodes = [new TreeNode(0)];
    for (const parent of parents) nodes.push(nodes[parent % nodes.length].addChild(new TreeNode(nodes.length)));
    const outlines = [false, true].map((collapsed, top) => ({
      top: nodes[top],
      rows: nodes[top].outline({ collapsed }),
      collapsed: new Set(collapsed ? nodes : []),
    }));
    for (const [name, a, b, index] of steps) {
      const [node, other] = [nodes[a], nodes[b]];
      const { top, rows, collapsed } = outlines[index & 1];
      const shown = () => flatten(top, (each) => collapsed.has(each));
      const mayMove = !flatten(other).includes(node);
      if (name === "append" && mayMove) node.addChild(other);
      else if (name === "insert" && mayMove) node.insertBefore(other, childrenOf(node).at(index % 5));
      else if (name === "detach" && b > 2) other.detach();
      else if (name === "sort") node.sortChildren((x, y) => ((x.value * b) % 7) - ((y.value * b) % 7));
      else if (name === "toggle" || name === "collapse" || name === "expand") {
        rows[name](node);
        collapsed[name === "expand" || (name === "toggle" && collapsed.has(node)) ? "delete" : "add"](node);
      } else if (name === "reveal") {
        const within = flatten(top);
        if (within.includes(other))
          for (const each of other.ancestors()) if (within.includes(each)) collapsed.delete(each);
        expect(rows.reveal(other)).toBe(shown().indexOf(other));
      } else if (name === "tree") {
        expectPositions(node, flatten(node), other, index);
        expect(node.contains(other)).toBe(flatten(node).includes(other));
      } else if (name === "children") expectPositions(node.children, childrenOf(node), other, index);
      else if (name === "outline") {
        expectPositions(rows, shown(), other, index >> 1);
        expect(rows.isCollapsed(node)).toBe(collapsed.has(node));
      }
    }
  });
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 5 });
});

test("a chain of 100,000 nodes has positions, an outline and a fold", () => {
  const root = TreeNode.from(0, (n) => (n < 99_999 ? [n + 1] : []));
  const last = root.at(-1);
  const rows = root.outline({ collapsed: true });
  expect([last.value, root.indexOf(last), rows.reveal(last), len(rows)]).toEqual([99_999, 99_999, 99_999, 1e5]);
  rows.collapse(root.at(50_000));
  expect([len(rows), seq(root).drop(1).toArray().length, root.fold((_, [depth = 0]) => depth + 1)]).toEqual([
    50_001, 99_999, 1e5,
  ]);
});

// A scan for each question would not finish.
test("a node with a million children answers many questions", () => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? range(1e6) : []));
  const rows = root.outline();
  const wrong = range(0, 1e6, 10).filter((k) => {
    const child = root.children.at(k);
    return (
      child.value !== k ||
      root.children.indexOf(child) !== k ||
      root.at(k + 1) !== child ||
      rows.indexOf(child) !== k + 1
    );
  });
  expect([wrong.toArray(), seq(root.children).shard(1, 2).at(0).value]).toEqual([[], 500_000]);
});

test("positions keep neither a removed child nor a dropped outline alive", async () => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? range(40) : []));
  const [rows, child] = [new WeakRef(root.outline()), new WeakRef(root.at(20))];
  rows.deref().collapse(child.deref());
  expect([root.children.indexOf(child.deref()), rows.deref().indexOf(child.deref())]).toEqual([19, 20]);
  child.deref().detach();
  root.lastChild.detach();
  expect([await isCollected(rows), await isCollected(child), len(root)]).toEqual([true, true, 39]);
});

test("a sequence follows the iterator of a subclass, and stores the nodes to reverse them", () => {
  class Backwards extends TreeNode {
    [Symbol.iterator]() {
      return this.postOrder();
    }
  }
  const root = new Backwards(0).addChild(binary()).root;
  expect(values(seq(root).drop(5))).toEqual([3, 1, 0]);
  expect([values(seq(binary()).reversed()), isIndexable(binary()), isIndexable(seq(binary()))]).toEqual([
    [7, 6, 3, 5, 4, 2, 1],
    true,
    false,
  ]);
});

test("what is not a node is absent, and cannot be collapsed", () => {
  const root = binary();
  expect([root.indexOf(1), root.contains(undefined), root.children.indexOf(null), root.outline().indexOf({})]).toEqual([
    -1,
    false,
    -1,
    -1,
  ]);
  expect(() => root.outline().collapse("src")).toThrow(
    'TreeOutline.collapse(): the node must be a TreeNode, not "src"',
  );
  expect(() => root.at(0.5)).toThrow("TreeNode.at(): the index must be");
  expect(() => root.outline({ collapsed: 1 })).toThrow("collapsed must be a boolean");
});

test("fromRows, fold and walk match a plain model", () => {
  const property = fc.property(fc.array(fc.option(fc.nat(99)), { maxLength: 20 }), fc.nat(), (parents, seed) => {
    const inOrder = parents.map((parent, id) => ({ id, parent: parent === null || id === 0 ? null : parent % id }));
    const rows = seq(inOrder).shuffle({ seed }).toArray();
    const nested = (parent) => rows.filter((row) => row.parent === parent).map(({ id }) => [id, nested(id)]);
    const roots = TreeNode.fromRows(
      rows,
      (row) => row.id,
      (row) => row.parent,
    );
    expect(roots.map((root) => root.fold((node, children) => [node.value.id, children]))).toEqual(nested(null));
    const isClosed = (node) => (node.value.id + seed) % 3 === 0;
    for (const root of roots)
      expect(values(root.walk((node) => !isClosed(node)))).toEqual(values(flatten(root, isClosed)));
  });
  fc.assert(property);
  expect(tryLen(binary().walk(Boolean))).toBe(undefined);
});

test.each([
  [["a", "a"], 'more than one row has the id "a"'],
  [["a", "bx"], 'no row has the id "x", the parent of "b"'],
  [["a", "bc", "cb"], '"c" would be its own descendant'],
  [["aa"], '"a" would be its own descendant'],
])("fromRows of %j throws, and names the id", (rows, message) => {
  expect(() =>
    TreeNode.fromRows(
      rows,
      (row) => row[0],
      (row) => row[1],
    ),
  ).toThrow(message);
});

test.each(["", 0, "a"])("fromRows says how to mark a root whose parent id is %j", (parentId) => {
  expect(() => TreeNode.fromRows(["a"], String, () => parentId)).toThrow("For a root, parentIdOf must return null");
});

test("fromRows links a long chain from either end", () => {
  for (const ids of [upTo(1e5), upTo(1e5).reverse()]) {
    expect(
      TreeNode.fromRows(
        ids,
        (id) => id,
        (id) => (id > 0 ? id - 1 : null),
      ).map(len),
    ).toEqual([1e5]);
  }
});
