// A walk yields each node once, or throws, whatever its loop does to the tree.
import fc from "fast-check";
import { len, range, seq, TreeNode } from "lenkit";
import { describe, expect, test } from "vitest";

const WALKS = {
  preOrder: (root) => root.preOrder(),
  postOrder: (root) => root.postOrder(),
  breadthFirst: (root) => root.breadthFirst(),
  children: (root) => root.children,
  walk: (root) => root.walk(() => true),
  outline: (root) => root.outline(),
};
const values = (nodes) => Array.from(nodes, (node) => node.value);

function treeOf(parents) {
  const nodes = [new TreeNode(0)];
  for (const parent of parents) nodes.push(nodes[parent % nodes.length].addChild(new TreeNode(nodes.length)));
  // Some trees have been split before, so that their walks start with a new log, which no node remembers yet.
  if (parents.length % 2) nodes[0].addChild(TreeNode.from(1, (n) => (n ? [0] : []))).detach();
  return nodes;
}

function unwrap(node) {
  for (const child of node.children) node.parent.insertBefore(child, node);
  node.detach();
}

const EDITS = {
  sort: (node, other) => node.sortChildren((a, b) => ((a.value + other.value) % 3) - ((b.value + other.value) % 3)),
  detach: (node) => node.detach(),
  append: (node, other) => node.contains(other) || other.addChild(node),
  insert: (node, other) => !other.parent || node.contains(other) || other.parent.insertBefore(node, other),
  unwrap: (node) => node.parent && unwrap(node),
};

/** Each adds nodes that `make` creates. */
const ADDITIONS = {
  addChild: (node, make) => node.addChild(make()),
  addSubtree: (node, make) => node.insertBefore(make().addChild(make()).parent, node.firstChild),
  addBefore: (node, make) => node.parent?.insertBefore(make(), node),
  addAfter: (node, make) => node.parent?.insertBefore(make(), node.nextSibling),
  wrap: (node, make) => node.parent?.insertBefore(make(), node).addChild(node),
};

function groupedByEdits(lengths) {
  const groups = new Map();
  for (const { made, total } of lengths) groups.set(made, [...(groups.get(made) ?? []), total]);
  return groups;
}

describe.each(Object.keys(WALKS))("%s", (name) => {
  const isCovered = (root, node) => (name === "children" ? node.parent === root : root.contains(node));
  const shapes = fc.array(fc.oneof(fc.constant(0), fc.nat(99)), { maxLength: 10 });

  test("yields each node once or throws, under any edits", () => {
    const target = fc.oneof(fc.constantFrom("current", "parent"), fc.nat(99));
    const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), target, fc.nat(99));
    const outcomes = { completed: 0, threw: 0 };
    const property = fc.property(
      shapes,
      fc.array(fc.array(edit, { maxLength: 2 }), { maxLength: 6 }),
      (parents, steps) => {
        const nodes = treeOf(parents);
        const [root] = nodes;
        let stayed = nodes.filter((node) => isCovered(root, node));
        const seen = [];
        try {
          for (const node of WALKS[name](root)) {
            expect(seen).not.toContain(node.value);
            expect(isCovered(root, node)).toBe(true);
            for (const [kind, which, other] of steps[seen.push(node.value) - 1] ?? []) {
              const edited = { current: node, parent: node.parent ?? node }[which] ?? nodes[which % nodes.length];
              if (edited !== root || kind === "sort") EDITS[kind](edited, nodes[other % nodes.length]);
            }
            stayed = stayed.filter((each) => isCovered(root, each));
          }
        } catch (error) {
          if (!error.message.startsWith("Cannot go on with a walk")) throw error;
          outcomes.threw++;
          return;
        }
        outcomes.completed++;
        expect(seen).toEqual(expect.arrayContaining(values(stayed)));
      },
    );
    fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 20 });
    expect(outcomes.completed).toBeGreaterThan(outcomes.threw);
  });

  test("has the length that remains at every step, under any edits, new nodes included", () => {
    const target = fc.oneof(fc.constant("current"), fc.constantFrom("parent", "child"), fc.nat(99));
    const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS), ...Object.keys(ADDITIONS)), target, fc.nat(99));
    const lists = fc.array(fc.array(edit, { maxLength: 3 }), { maxLength: 7 });

    /** Runs the loop with the first `editCount` edits. With `asks`, it also records the length before and after each. */
    function run(parents, steps, editCount, asks) {
      const nodes = treeOf(parents);
      const walk = WALKS[name](nodes[0])[Symbol.iterator]();
      const [seen, lengths] = [[], []];
      let made = 0;
      const ask = () => asks && lengths.push({ made, total: seen.length + len(walk) });
      try {
        for (const node of walk) {
          seen.push(node.value);
          ask();
          for (const [kind, which, other] of steps[seen.length - 1] ?? []) {
            if (made === editCount) break;
            made++;
            const named = { current: node, parent: node.parent ?? node, child: node.firstChild ?? node };
            const edited = named[which] ?? nodes[which % nodes.length];
            if (kind in ADDITIONS) ADDITIONS[kind](edited, () => nodes[nodes.push(new TreeNode(nodes.length)) - 1]);
            else if (edited !== nodes[0] || kind === "sort") EDITS[kind](edited, nodes[other % nodes.length]);
            ask();
          }
        }
      } catch (error) {
        if (!error.message.startsWith("Cannot go on with a walk")) throw error;
        return { seen, lengths, threw: true };
      }
      return { seen, lengths, threw: false };
    }

    const property = fc.property(shapes, lists, (parents, steps) => {
      const plain = run(parents, steps, Infinity, false);
      expect(new Set(plain.seen).size).toBe(plain.seen.length);
      if (name === "walk") return;
      const { lengths, ...asked } = run(parents, steps, Infinity, true);
      expect({ ...asked, lengths: [] }).toEqual(plain);
      for (const [made, asks] of groupedByEdits(lengths)) {
        const { seen, threw } = run(parents, steps, made, false);
        if (!threw) expect(asks, `after ${made} edits`).toEqual(asks.map(() => seen.length));
      }
    });
    fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 10 });
  });

  test("never throws for moving a node that the loop has made", () => {
    const property = fc.property(shapes, fc.array(fc.tuple(fc.nat(99), fc.nat(99))), (parents, moves) => {
      const nodes = treeOf(parents);
      const seen = [];
      for (const node of WALKS[name](nodes[0])) {
        if (node.value === "new") continue;
        const [from = 0, to = 0] = moves[seen.push(node.value) - 1] ?? [];
        const made = nodes[from % nodes.length].addChild(TreeNode.from("new", () => []));
        const parent = nodes[to % nodes.length];
        parent.insertBefore(made, parent.firstChild);
      }
      expect(seen).toEqual(values(WALKS[name](treeOf(parents)[0])));
    });
    fc.assert(property);
  });

  test("allows each edit that the manual lists", () => {
    const edit = fc.tuple(
      fc.constantFrom("detach", "append", "insert", "unwrap", "sort", "prune", "elsewhere"),
      fc.nat(99),
    );
    const property = fc.property(shapes, fc.array(edit, { maxLength: 11 }), (parents, steps) => {
      const nodes = treeOf(parents);
      const [root] = nodes;
      const elsewhere = treeOf([0, 0, 1]);
      const covered = nodes.filter((node) => isCovered(root, node));
      const seen = [];
      for (const node of WALKS[name](root)) {
        const [kind, other] = steps[seen.push(node.value) - 1] ?? [];
        if (kind === "prune") node.firstChild?.detach();
        else if (kind === "elsewhere") elsewhere[0].addChild(elsewhere[1 + (other % 3)]);
        else if (kind && node !== root && root.contains(nodes[other % nodes.length]))
          EDITS[kind](node, nodes[other % nodes.length]);
      }
      expect(new Set(seen).size).toBe(seen.length);
      if (name !== "children")
        expect(seen).toEqual(expect.arrayContaining(values(covered.filter((node) => root.contains(node)))));
    });
    fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 20 });
  });
});

test("a breadth-first walk reaches the children of a node that is replaced by them", () => {
  const seen = [];
  for (const node of treeOf([0, 1])[0].breadthFirst()) if (seen.push(node.value) === 2) unwrap(node);
  expect(seen).toEqual([0, 1, 2]);
});

test.each(["children", "preOrder"])("sorting the siblings of the current node of %s throws", (name) => {
  const [root] = treeOf([0, 0, 0]);
  expect(() => {
    for (const node of WALKS[name](root)) node.parent?.sortChildren((a, b) => b.value - a.value);
  }).toThrow("its loop sorted the nodes that were being walked");
});

test("a loop may detach its current node after a seek", () => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? range(40) : []));
  for (const node of seq(root.children).drop(30)) node.detach();
  for (const node of seq(root).slice(21)) node.detach();
  expect(values(root.children)).toEqual([...range(20)]);
});

test.each(["preOrder", "postOrder"])("a long %s still knows which nodes it has yielded", (name) => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? range(3000) : []));
  const seen = [];
  for (const node of root[name]()) {
    if (seen.push(node.value) === 2000) for (const index of [1500, 5]) root.addChild(root.children.at(index));
  }
  expect([seen.length, new Set(seen).size]).toEqual([3001, 3001]);
});

// Anything worse than linear would not finish.
test.each(["preOrder", "postOrder", "breadthFirst"])("%s can edit at each node of a chain of 100,000", (name) => {
  const root = TreeNode.from(0, (n) => (n < 0 || n >= 1e5 ? [] : [n + 1, -1]));
  for (const node of root[name]()) {
    node.sortChildren((a, b) => a.value - b.value);
    if (node.firstChild?.value < 0) node.firstChild.detach();
  }
  expect(len(root)).toBe(100_001);
});

test("a post-order loop may replace each node by a new one that takes its children", () => {
  const [root] = treeOf([0, 1, 1, 2, 0]);
  const seen = [];
  for (const node of root.postOrder()) {
    seen.push(node.value);
    if (node === root) continue;
    const twin = node.parent.insertBefore(new TreeNode(-node.value), node);
    for (const child of node.children) twin.addChild(child);
    node.detach();
  }
  expect([seen, values(root)]).toEqual([
    [4, 2, 3, 1, 5, 0],
    [0, -1, -2, -4, -3, -5],
  ]);
});

test("the callback of walk may detach the node that it is asked about", () => {
  const [root] = treeOf([0, 1, 0, 3, 0]);
  const walk = root.walk((node) => node.value !== 1 || !node.detach());
  expect([values(walk), values(root)]).toEqual([
    [0, 1, 3, 4, 5],
    [0, 3, 4, 5],
  ]);
});

test("the callback of walk cannot be async", () => {
  expect(() => treeOf([0])[0].walk(async () => false)).toThrow(/TreeNode.walk.*must be a sync function/);
});

test("each of many unfinished walks of one tree knows which nodes it has yielded", () => {
  const [root, first] = treeOf([0, 0, 0]);
  const walks = Array.from({ length: 100 }, () => root.preOrder());
  for (const walk of walks) for (const _ of range(3)) walk.next();
  root.addChild(first);
  expect(new Set(walks.map((walk) => values(walk).join()))).toEqual(new Set(["3"]));
});

// Counting what remains at each step would not finish.
test.each(["preOrder", "postOrder", "breadthFirst"])("%s knows its length while it filters and adds", (name) => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? range(1e5) : []));
  const walk = root[name]();
  const lengths = [];
  for (const node of walk) {
    if (node.value % 2 === 0) node.detach();
    else if (node.value > 0) node.addChild(new TreeNode("new"));
    lengths.push(len(walk));
  }
  expect([lengths.at(-1), len(root)]).toEqual([0, 100_001]);
});

test("a walk of a tree that was split earlier still follows the nodes of a subtree that its loop removes", () => {
  const [root, parent, child] = treeOf([0, 1, 0]);
  const seen = [];
  for (const node of root.breadthFirst()) if (seen.push(node.value) === 2) root.addChild(parent.detach().firstChild);
  expect([seen, child.parent === root]).toEqual([[0, 1, 3, 2], true]);
});

test("a loop may move the top of its walk after a seek", () => {
  const [, top] = treeOf([0, 1, 1, 1]);
  const seen = [];
  for (const node of seq(top).drop(1)) if (seen.push(node.value) === 1) top.detach().removeChild(node.nextSibling);
  expect(seen).toEqual([2, 4]);
});

// Each of these would not finish in quadratic time.
test.each(["preOrder", "children"])("%s knows its length while its loop edits the siblings ahead", (name) => {
  const root = TreeNode.from(-1, (n) => (n < 0 ? range(1e5) : []));
  const walk = WALKS[name](root)[Symbol.iterator]();
  const totals = new Set();
  let count = 0;
  for (const node of walk) {
    if (node.value >= 0 && node.nextSibling) {
      node.nextSibling.detach();
      root.insertBefore(new TreeNode("new"), node.nextSibling);
    }
    totals.add(++count + len(walk));
  }
  expect([...totals]).toEqual([count]);
});

test("loops over children can cut a chain of 100,000 into pieces", () => {
  const nodes = TreeNode.from(0, (n) => (n < 1e5 ? [n + 1] : [])).toArray();
  for (const node of nodes.toReversed()) for (const child of node.children) child.detach();
  expect(new Set(nodes.map(len))).toEqual(new Set([1]));
});

test("a loop over children yields each child that it appends before or after it detaches the last one", () => {
  for (const detachesFirst of [false, true]) {
    const [root] = treeOf([0]);
    const seen = [];
    for (const child of root.children) {
      if (detachesFirst) child.detach();
      if (seen.push(child.value) < 4) root.addChild(new TreeNode(child.value + 1));
      child.detach();
    }
    expect([seen, len(root)]).toEqual([[1, 2, 3, 4], 1]);
  }
});

test("a loop over children does not meet the nodes with which it replaces them", () => {
  const [root] = treeOf([0, 0]);
  const seen = [];
  for (const child of root.children) {
    if (seen.push(child.value) > 9) break;
    root.insertBefore(new TreeNode(-child.value), child.nextSibling);
    child.detach();
  }
  expect([seen, values(root.children)]).toEqual([
    [1, 2],
    [-1, -2],
  ]);
});

test.each(["postOrder", "preOrder"])("%s throws if its loop moves the top below a node that it has removed", (name) => {
  const [root, a, b] = treeOf([0, 1]);
  expect(() => {
    for (const node of root[name]()) {
      if (node !== b) continue;
      a.detach();
      b.addChild(root);
    }
  }).toThrow("its loop moved a node from which the walk had to continue");
});

const branchOf = (leaves) => TreeNode.from(leaves, (value) => Array(value).fill(0));

test.each([
  ["a branch that is detached before a walk", 1, false],
  ["a large branch that is detached before a walk", 40, false],
  ["a branch that is detached during a walk", 1, true],
])("a tree can grow at its tip to a depth of 100,000, with %s at each level", (_, leaves, isDuringWalk) => {
  let tip = new TreeNode(0);
  let seen = 0;
  for (const level of range(1e5)) {
    if (!isDuringWalk) tip.addChild(branchOf(leaves)).detach();
    for (const node of tip) {
      if (isDuringWalk) node.addChild(branchOf(leaves)).detach();
      seen++;
    }
    tip = tip.addChild(new TreeNode(level));
  }
  expect(seen).toBe(1e5);
});

test("a loop over children does not meet the node into which it has moved the last child", () => {
  const [root] = treeOf([0]);
  const seen = [];
  for (const child of root.children) {
    if (seen.push(child) > 3) break;
    root.addChild(new TreeNode("wrapper")).addChild(child);
  }
  expect(seen).toHaveLength(1);
});

test("pre-order goes on from the right place if the current node is moved twice, and its earlier sibling in between", () => {
  const [root, a, b, c] = treeOf([0, 0, 0]);
  const seen = [];
  for (const node of root) {
    seen.push(node);
    if (node !== b) continue;
    root.insertBefore(b, a);
    root.insertBefore(a, b);
    a.addChild(b);
  }
  expect(values(seen)).toEqual(values([root, a, b, c]));
});
