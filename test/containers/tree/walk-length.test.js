// The length of a walk is what it would still yield, whichever way that is worked out and however seldom it is asked for.
import fc from "fast-check";
import { len, range, seq, TreeNode } from "lenkit";
import { describe, expect, test } from "vitest";
import { randomFrom } from "../../helpers/random.js";

const iteratorOf = (iterable) => iterable[Symbol.iterator]();

/** Each gives the walk, and the outline whose nodes the loop may toggle. */
const WALKS = {
  preOrder: (root) => [root.preOrder()],
  postOrder: (root) => [root.postOrder()],
  breadthFirst: (root) => [root.breadthFirst()],
  children: (root) => [iteratorOf(root.children)],
  "pre-order after a seek": (root) => [iteratorOf(seq(root).drop(3))],
  "children after a seek": (root) => [iteratorOf(seq(root.children).drop(1))],
  "an outline that is never toggled": (root) => [iteratorOf(root.outline())],
  "an outline with a collapsed node": (root, rows = root.outline({ showRoot: false })) => {
    rows.collapse(root.at(2) ?? root);
    return [iteratorOf(rows)];
  },
  "an outline": (root, rows = root.outline()) => [iteratorOf(rows), rows],
  "a filtered outline": (root, rows = root.outline({ filter: (node) => node.value % 3 > 0 })) => [
    iteratorOf(rows),
    rows,
  ],
  "an outline that shows the descendants of a match"(root) {
    const rows = root.outline({ filter: (node) => node.value % 4 === 0, showDescendants: true });
    return [iteratorOf(rows), rows];
  },
};

function move(node, parent, before) {
  if (!parent || node.contains(parent)) return;
  if (before) parent.insertBefore(node, before);
  else parent.addChild(node);
}

const EDITS = [
  ({ node }) => node.detach(),
  ({ node, other }) => move(node, other),
  ({ node, other }) => move(node, other, other.firstChild),
  ({ node, other }) => move(node, other.parent, other),
  ({ node, other }) => move(node, other.parent, other.nextSibling),
  ({ node, make }) => node.addChild(make()),
  ({ node, make }) => node.addChild(make().addChild(make()).parent),
  ({ node, make }) => move(make(), node.parent, node),
  ({ node, make }) => move(make(), node.parent, node.nextSibling),
  ({ node, make }) => make().addChild(node),
  ({ node, other }) => move(node.root, other),
  ({ node }) => node.sortChildren((a, b) => b.value - a.value),
  ({ node, rows }) => rows?.toggle(node),
];

/**
 * Runs the loop of `seed`, which stops editing after `editLimit` edits. It returns the values that were yielded. With `asks`,
 * it also returns each length that it asked for, as the total that this length predicts.
 */
function runLoop(name, seed, editLimit, asks) {
  const { between, pick, several } = randomFrom(seed);
  const nodes = [new TreeNode(0), new TreeNode(1)];
  const make = () => nodes[nodes.push(new TreeNode(nodes.length)) - 1];
  const top = nodes[0].addChild(nodes[1]);
  for (let count = between(1, 14); count > 0; count--) pick([top, pick(nodes), pick(nodes)]).addChild(make());
  // A loop with only a few kinds of edit gets further before the walk throws, or has to count.
  const edits = several(1, 4, () => pick(EDITS));
  const rarity = pick([0, 1, 5]);
  const [walk, rows] = WALKS[name](top);
  const [seen, predictions] = [[], []];
  let editCount = 0;
  function maybeAsk() {
    if (between(0, rarity) === 0 && asks) predictions.push({ editCount, total: seen.length + len(walk) });
  }
  try {
    for (const current of walk) {
      seen.push(current.value);
      maybeAsk();
      const near = () => [current.firstChild, current.nextSibling, current.previousSibling, nodes.at(-1)];
      const choose = () => pick([current, current, pick(near()), pick(nodes)]) ?? current;
      for (let count = between(0, 3); count > 0 && editCount < editLimit; count--) {
        editCount++;
        pick(edits)({ node: choose(), other: choose(), make, rows });
        maybeAsk();
      }
    }
  } catch (error) {
    if (!error.message.startsWith("Cannot go on with a walk")) throw error;
  }
  return { seen, predictions };
}

test.each(Object.keys(WALKS))("the length of %s is what it goes on to yield", (name) => {
  const { seed, numRuns } = fc.readConfigureGlobal();
  let checked = 0;
  for (const loopSeed of range(seed * 1e6, seed * 1e6 + numRuns * 10)) {
    const { seen, predictions } = runLoop(name, loopSeed, 20, true);
    expect(seen, `seed ${loopSeed}`).toEqual(runLoop(name, loopSeed, 20, false).seen);
    const wrong = predictions.find(
      ({ editCount, total }) => total !== runLoop(name, loopSeed, editCount, false).seen.length,
    );
    expect(wrong, `seed ${loopSeed}`).toBeUndefined();
    checked += predictions.length;
  }
  expect(checked).toBeGreaterThan(numRuns);
});

// Counting what remains at each step would not finish.
test("pre-order of 100,000 nodes knows its length while its loop inserts a node before each", () => {
  const walk = TreeNode.from(1, (n) => (n < 50_000 ? [2 * n, 2 * n + 1] : [])).preOrder();
  const totals = new Set();
  let count = 0;
  for (const node of walk) {
    node.parent?.insertBefore(new TreeNode(0), node);
    totals.add(++count + len(walk));
  }
  expect([...totals]).toEqual([99_999]);
});

describe.each(["preOrder", "postOrder", "breadthFirst"])("%s of 100,000 nodes knows its length", (name) => {
  test.each([
    ["adds and detaches a branch", (node) => node.addChild(new TreeNode(0)).addChild(new TreeNode(0)).parent.detach()],
    ["moves a leaf up", (node) => node.firstChild || node.parent.parent.insertBefore(node, node.parent)],
  ])("while its loop %s", (_, edit) => {
    const root = TreeNode.from(1, (n) => (n < 50_000 ? [2 * n, 2 * n + 1] : []));
    const leaves = new Set(root.toArray().filter((node) => !node.firstChild));
    const [walk] = WALKS[name](root);
    const totals = new Set();
    let count = 0;
    for (const node of walk) {
      if (leaves.has(node)) edit(node);
      totals.add(++count + len(walk));
    }
    expect([...totals]).toEqual([99_999]);
  });
});
