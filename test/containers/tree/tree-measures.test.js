import fc from "fast-check";
import { len, range, seq, TreeNode } from "lenkit";
import { checkLengthLaws } from "lenkit/testing";
import { describe, expect, test } from "vitest";
import { rawLinks } from "../../../src/containers/tree/node-links.js";
import { Group, versionedOf } from "../../../src/containers/tree/summary.js";
import { randomFrom } from "../../helpers/random.js";
import { isCollected, upTo } from "../../helpers/sources.js";

const { seed, numRuns } = fc.readConfigureGlobal();
const values = (nodes) => Array.from(nodes, (node) => node.value);
const binary = () => TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));
const star = (width) => TreeNode.from(0, (n) => (n === 0 ? range(1, width + 1) : []));

/** The models read only `firstChild`, `nextSibling` and `parent`. */
function childrenOf(node) {
  const children = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

function rowsOf(node, { isCollapsed = () => false, filter = () => true, showRoot = true, showDescendants } = {}) {
  const filterBelow = showDescendants && showRoot && filter(node) ? undefined : filter;
  const below = childrenOf(node).flatMap((child) =>
    rowsOf(child, { isCollapsed, filter: filterBelow, showDescendants }),
  );
  if (!showRoot) return below;
  if (below.length === 0 && !filter(node)) return [];
  return isCollapsed(node) ? [node] : [node, ...below];
}

const isWithin = (node, top) => node === top || (node.parent !== undefined && isWithin(node.parent, top));

/** The groups of each wide node hold exactly its children, in order and at one depth. A toggle is known to every ancestor. */
function checkInvariants(nodes) {
  const problems = [];
  function leavesOf(group, depth, depths) {
    if (group.members.length < 1 || group.members.length > 32) problems.push("a group has the wrong size");
    return group.members.flatMap((member) => {
      if (versionedOf(member).group !== group) problems.push("a member does not know its group");
      if (member instanceof Group) return leavesOf(member, depth + 1, depths);
      depths.add(depth);
      return [member];
    });
  }
  for (const links of nodes.map(rawLinks)) {
    if (links.toggledBy > links.parent?.toggledBy) problems.push("a parent does not know of a toggle");
    // Asking for the summary of any other node would give it one.
    const top = links.childCount > 16 && links.summary().children;
    if (!top) continue;
    const [depths, children] = [new Set(), links.children()];
    const leaves = leavesOf(top, 0, depths);
    if (leaves.length !== children.length || leaves.some((leaf, index) => leaf !== children[index])) {
      problems.push("the groups do not hold the children");
    }
    if (depths.size !== 1 || top.group) problems.push("the groups are not one even tree");
  }
  expect(problems).toEqual([]);
}

function checkView(view, model, node, { between }) {
  const index = between(-model.length - 1, model.length);
  expect([len(view), view.indexOf(node), view.at(index)?.value]).toEqual([
    model.length,
    model.indexOf(node),
    model.at(index)?.value,
  ]);
  const start = between(0, model.length);
  const idsOf = (nodes) => Array.from(nodes, ({ value }) => value.id).join();
  expect(idsOf(seq(view).slice(start, start + 40))).toBe(idsOf(model.slice(start, start + 40)));
  if (view.slice) expect(idsOf(view.slice(index, index + 40))).toBe(idsOf(model.slice(index, index + 40)));
}

/** The weights are quarters, so every sum is exact. */
function checkMeasure(measure, model, weightOf, node, { between }) {
  const sumOf = (nodes) => nodes.reduce((sum, each) => sum + weightOf(each), 0);
  const row = model.indexOf(node);
  const offset = between(-1, 4 * sumOf(model) + 1) / 4;
  let end = 0;
  function endsAfterOffset(each) {
    end += weightOf(each);
    return offset < end;
  }
  const covering = offset < 0 ? undefined : model.find(endsAfterOffset);
  expect([measure.totalOf(node), measure.offsetOf(node), measure.nodeAt(offset)?.value, measure.total]).toEqual([
    row < 0 ? 0 : sumOf(model.filter((each) => isWithin(each, node))),
    row < 0 ? -1 : sumOf(model.slice(0, row)),
    covering?.value,
    sumOf(model),
  ]);
}

const WEIGHTS = [(node) => node.value.weight, (node) => (node.value.isMatch ? 1 : 0)];

/** Two trees of `size` nodes in all, with outlines and measures of the roots and of an inner node. */
function worldOf(size, random) {
  const { between, pick } = random;
  const matchShare = pick([2, 30]);
  const newValue = (id) => ({ id, weight: between(0, 12) / 4, isMatch: between(1, matchShare) === 1 });
  const nodes = [new TreeNode(newValue(0)), new TreeNode(newValue(1))];
  const parentOf = pick([
    () => pick(nodes),
    () => nodes[between(0, 2)] ?? nodes[0],
    () => nodes[0],
    () => nodes.at(-between(1, 2)),
  ]);
  const add = (parent, reference) => nodes.push(parent.insertBefore(new TreeNode(newValue(nodes.length)), reference));
  while (nodes.length < size)
    add(nodes.length > 200 || between(0, 3) === 0 ? pick(nodes.slice(0, pick([1, 3, 3000]))) : parentOf());
  const outlines = upTo(4).map(() => {
    const options = {
      collapsed: between(0, 3) === 0,
      showRoot: between(0, 2) > 0,
      filter: between(0, 1) ? (node) => node.value.isMatch : undefined,
      showDescendants: between(0, 1) === 0,
    };
    const [top, toggled, weightOf] = [nodes[pick([0, 0, 1, 2])], new Set(), pick(WEIGHTS)];
    const isCollapsed = (node) => toggled.has(node) !== options.collapsed && (options.showRoot || node !== top);
    const rows = top.outline(options);
    return { top, options, toggled, isCollapsed, rows, weightOf, measure: rows.measure(weightOf) };
  });
  const measures = [0, 0, 1, 2].map((top, index) => {
    const weightOf = WEIGHTS[index % 2];
    return { top: nodes[top], weightOf, measure: nodes[top].measure(weightOf) };
  });
  return { nodes, add, newValue, outlines, measures };
}

function edit({ nodes, add, newValue, outlines }, { between, pick }) {
  const someNode = () => (between(0, 2) ? pick(nodes) : nodes[between(0, 2)]);
  const [node, other] = [someNode(), someNode()];
  const { top, options, toggled, isCollapsed, rows } = pick(outlines);
  const flip = (each) => toggled.delete(each) || toggled.add(each);
  const EDITS = {
    move: () => isWithin(node, other) || node.insertBefore(other, pick([...childrenOf(node), undefined])),
    detach: () => node.value.id > 2 && node.detach(),
    addMany(reference = pick([...childrenOf(node), undefined])) {
      for (let count = pick([1, 1, 20, 80]); count > 0; count--) add(node, reference);
    },
    removeMany(children = childrenOf(node), start = between(0, children.length)) {
      for (const child of children.slice(start, start + pick([1, 20, 600]))) if (child.value.id > 2) child.detach();
    },
    sort: () => node.sortChildren((a, b) => a.value.weight - b.value.weight),
    change() {
      node.value = newValue(node.value.id);
      node.markChanged();
    },
    toggle() {
      rows.toggle(node);
      flip(node);
    },
    reveal() {
      const canBeShown = rowsOf(top, options).includes(node);
      for (let each = node; canBeShown && each !== top; each = each.parent)
        if (isCollapsed(each.parent)) flip(each.parent);
      expect(rows.reveal(node)).toBe(rowsOf(top, { ...options, isCollapsed }).indexOf(node));
    },
  };
  EDITS[pick([...Object.keys(EDITS), "move", "change", "toggle"])]();
}

function ask({ nodes, outlines, measures }, random) {
  const { between, pick } = random;
  const { top, options, isCollapsed, rows, weightOf, measure } = pick(outlines);
  const model = rowsOf(top, { ...options, isCollapsed });
  const node = (between(0, 2) && pick(model)) || pick(nodes);
  const whole = pick(measures);
  const QUESTIONS = [
    () => checkView(rows, model, node, random),
    () => checkMeasure(measure, model, weightOf, node, random),
    () => checkMeasure(whole.measure, rowsOf(whole.top), whole.weightOf, node, random),
    () => checkView(top.children, childrenOf(top), node, random),
    () => checkView(top, rowsOf(top), node, random),
    () => expect(rows.isCollapsed(node)).toBe(isCollapsed(node)),
  ];
  // Some edits go by with no question, and some totals are asked only after many edits.
  for (const question of QUESTIONS) if (between(0, 1)) question();
}

test.each([
  [3, 1 / 4],
  [40, 1 / 2],
  [300, 1 / 8],
  [3000, 1 / 50],
])("measures, filters and positions of %i nodes match plain models under random edits", (size, shareOfRuns) => {
  const random = randomFrom(seed + size);
  for (let run = 0; run < numRuns * shareOfRuns; run++) {
    const world = worldOf(size, random);
    for (let step = 0; step < 40; step++) {
      edit(world, random);
      ask(world, random);
      checkInvariants(world.nodes);
    }
    const { rows } = world.outlines[0];
    if (len(rows) < 300) checkLengthLaws(() => rows);
  }
});

describe("showDescendants", () => {
  const showing = (root, filter, options) => root.outline({ filter, showDescendants: true, ...options });

  test("a match can be collapsed and opened", () => {
    const root = binary();
    const rows = showing(root, (node) => node.value === 3);
    expect(values(rows)).toEqual([1, 3, 6, 7]);
    rows.collapse(root.lastChild);
    expect(values(rows)).toEqual([1, 3]);
    expect([rows.reveal(root.at(-1)), rows.reveal(root.firstChild)]).toEqual([3, -1]);
  });

  test("neither a hidden top nor a node above the top is a match", () => {
    const root = binary();
    const isRoot = (node) => node === root;
    expect(
      [showing(root, isRoot), showing(root, isRoot, { showRoot: false }), showing(root.firstChild, isRoot)].map(len),
    ).toEqual([7, 0, 0]);
  });

  test("a walk of a deep tree asks the filter a few times for each node", () => {
    const root = TreeNode.from(0, (n) => (n < 20_000 ? [n + 1] : []));
    let calls = 0;
    const rows = showing(root, (node) => ++calls && node.value === 10_000);
    expect(rows.toArray()).toHaveLength(20_001);
    expect(calls).toBeLessThan(100_000);
  });

  test("it must be a boolean", () => {
    expect(() => binary().outline({ showDescendants: 1 })).toThrow("showDescendants must be a boolean, not 1");
  });
});

test("an outline's slice takes any numbers that an array's slice takes, and nothing else", () => {
  const rows = binary().outline();
  const indices = [undefined, -Infinity, -9, -2.5, -0.5, -0, 0, 1.5, 3, 7, 9, Infinity, Number.NaN];
  for (const start of indices) {
    for (const end of indices) expect(values(rows.slice(start, end))).toEqual(values(rows).slice(start, end));
  }
  expect(() => rows.slice("1")).toThrow('Cannot call TreeOutline.slice(): start must be a number, not "1"');
});

test("an iterator of a filtered outline knows its length while its loop changes what matches", () => {
  const root = binary();
  const rows = root.outline({ filter: (node) => node.value >= 4 })[Symbol.iterator]();
  const seen = [];
  for (const node of rows) {
    const { value } = node;
    if (value >= 4) Object.assign(node, { value: 0 }).markChanged();
    seen.push([value, len(rows)]);
  }
  expect(seen).toEqual([1, 2, 4, 5, 3, 6, 7].map((value, index) => [value, 6 - index]));
});

describe("fractions", () => {
  const tenths = () => TreeNode.from(1, (n) => (n < 60 ? range(n * 40, n * 40 + (n % 40) + 2) : []));
  const weightOf = (node) => ((node.value % 9) + 1) / 10;

  test("do not drift", () => {
    const root = tenths();
    const sum = root.measure(weightOf);
    const before = sum.total;
    for (const node of root.toArray()) {
      const { value } = node;
      for (node.value of [value + 1, value]) expect(sum.totalOf(node.markChanged())).toBeGreaterThan(0);
    }
    expect(sum.total).toBe(before);
  });

  test("still lead from each node's offset back to that node", () => {
    const root = tenths();
    const sum = root.measure(weightOf);
    expect(root.toArray().filter((node) => sum.nodeAt(sum.offsetOf(node)) !== node).length).toBe(0);
    expect(sum.nodeAt(sum.total * (1 - Number.EPSILON))).toBe(root.at(-1));
  });
});

test.each([-1, Number.NaN, Infinity, "3", undefined, 1n])("a weight of %s throws, and spoils nothing", (weight) => {
  const root = star(500);
  let isBroken = true;
  const sum = root.measure((node) => (isBroken && node.value === 321 ? weight : 1));
  for (const _ of upTo(2))
    expect(() => sum.total).toThrow("TreeNode.measure(): the weight of 321 must be a finite number");
  isBroken = false;
  expect([sum.total, sum.nodeAt(321).value, len(root)]).toEqual([501, 321, 501]);
});

test("bad arguments name the call", () => {
  const root = binary();
  const sum = root.measure(() => 1);
  expect(() => root.measure()).toThrow("TreeNode.measure(): weightOf must be a function");
  expect(() => root.outline().measure(1)).toThrow("TreeOutline.measure(): weightOf must be a function");
  expect(() => root.outline({ filter: "a" })).toThrow("filter must be a function");
  expect(() => root.outline({ filter: async () => false })).toThrow("filter must be a sync function");
  expect(() => root.outline({ showRoot: 0 })).toThrow("showRoot must be a boolean");
  expect(() => sum.nodeAt("1")).toThrow('TreeMeasure.nodeAt(): the offset must be a number, not "1"');
  expect([sum.totalOf({}), sum.offsetOf(undefined), sum.nodeAt(Infinity)]).toEqual([0, -1, undefined]);
});

test.each([
  ["a measure", (root, count) => root.measure(() => count() && 1), (sum) => sum.total],
  ["a filter", (root, count) => root.outline({ filter: count }), len],
])("%s visits each node once, and then only a few after an edit", (_, make, ask) => {
  const root = star(50_000);
  let calls = 0;
  const subject = make(root, () => ++calls);
  expect([calls, ask(subject), calls <= 50_001]).toEqual([0, 50_001, true]);
  calls = 0;
  root.children.at(777).markChanged();
  root.addChild(new TreeNode(0));
  expect([ask(subject), calls <= 66]).toEqual([50_002, true]);
});

test("a chain of 100,000 nodes has measures and filters", () => {
  const root = TreeNode.from(1, (n) => (n < 1e5 ? [n + 1] : []));
  const last = root.at(-1);
  const rows = root.outline({ showRoot: false, filter: (node) => node.value === 60_000 });
  const [sum, pixels] = [root.measure(() => 2), rows.measure(() => 3)];
  expect([sum.total, sum.offsetOf(last), sum.nodeAt(7).value, pixels.total]).toEqual([2e5, 2e5 - 2, 4, 3 * 59_999]);
  last.value = 60_000;
  expect([rows.reveal(last.markChanged()), pixels.nodeAt(pixels.total - 1) === last]).toEqual([99_998, true]);
});

// Adding up all the children for each question would not finish.
test("a node with a million children answers a question after each of many edits", () => {
  const root = star(1e6);
  const [sum, rows] = [root.measure(() => 2), root.outline({ collapsed: true })];
  const matches = root.outline({ filter: (node) => node.value < 0 });
  let wrong = 0;
  for (let k = 0; k < 10_000; k++) {
    const index = k * 101;
    const child = root.insertBefore(new TreeNode(-1), root.children.at(index));
    rows.toggle(child);
    const answers = [
      root.children.indexOf(child) + 1,
      root.indexOf(child),
      rows.reveal(child),
      sum.offsetOf(child) / 2,
    ];
    if (answers.some((answer) => answer !== index + 1) || matches.at(-1) !== child) wrong++;
  }
  expect([wrong, values(matches).length]).toEqual([0, 10_001]);
});

test("a tree keeps no measure alive, and a measure keeps no removed node", async () => {
  const root = star(100);
  const kept = root.measure(() => 1);
  const [dropped, child] = [new WeakRef(root.measure(() => 2)), new WeakRef(root.at(50))];
  expect([dropped.deref().total, kept.total]).toEqual([202, 101]);
  child.deref().detach();
  expect([await isCollected(dropped), await isCollected(child), kept.total]).toEqual([true, true, 100]);
});

test("the error for a weight shows the fields of a value that is an object", () => {
  expect(() => new TreeNode({ name: "a.txt" }).measure((node) => node.value.size).total).toThrow('{ "name": "a.txt" }');
});

test("no offset is beyond the total", () => {
  const root = TreeNode.from(0, (n) => (n < 3 ? [n + 1] : []));
  const sum = root.measure((node) => [0.1, 0.2, 0.3, 0][node.value]);
  expect(sum.offsetOf(root.at(-1))).toBe(sum.total);
});

test("an iterator of an outline knows its length whatever its loop toggles or marks", () => {
  const random = randomFrom(seed);
  const { between, pick, several } = random;
  for (let run = 0; run < numRuns * 5; run++) {
    const parents = several(1, 9, (_, index) => between(0, index));
    const options = { showRoot: pick([true, false]), filter: pick([undefined, (node) => node.value % 2 === 0]) };
    const changes = several(1, 5, () => [pick(["toggle", "mark"]), between(0, parents.length)]);
    /** Makes one change at each of the first `count` rows. Returns how many rows there were, and what `len` foretold. */
    function loop(count) {
      const nodes = [new TreeNode(0)];
      for (const parent of parents) nodes.push(nodes[parent].addChild(new TreeNode(nodes.length)));
      const rows = nodes[0].outline(options);
      const iterator = rows[Symbol.iterator]();
      let [seen, foretold] = [0, len(iterator)];
      for (const _ of iterator) {
        if (++seen > count) continue;
        const [kind, index] = changes[seen - 1];
        if (kind === "toggle") rows.toggle(nodes[index]);
        else nodes[index].markChanged().value++;
        foretold = seen + len(iterator);
      }
      return { seen, foretold };
    }
    for (let count = 1; count <= changes.length; count++) {
      const { seen, foretold } = loop(count);
      expect(foretold, JSON.stringify({ parents, changes, count })).toBe(seen);
    }
  }
});

// Visiting the children for each outline, or the remaining rows for each row, would not finish.
test("a new outline is cheap after another has toggled, and so is the length of a loop that marks each row", () => {
  const root = star(1e5);
  root.outline().collapse(root.firstChild);
  expect(new Set(upTo(1e5).map(() => len(root.outline())))).toEqual(new Set([100_001]));
  const rows = root.outline({ filter: () => true })[Symbol.iterator]();
  let sum = 0;
  for (const node of rows) sum += len(node.markChanged() && rows);
  expect(sum).toBe((1e5 * 100_001) / 2);
});
