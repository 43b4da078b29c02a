// What every method that changes a container does under Vue.
import { Bitmask, FixedQueue, len, RingBuffer, ShoppingCart, TreeNode } from "lenkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { computed, effect, isReactive, reactive, readonly, toRaw } from "vue";

const other = Bitmask.from([1, 9]);
const KINDS = [
  [
    () => RingBuffer.from([1, 2, 3, 4], 6),
    (ring) => ring.push(7),
    { push: [5], unshift: [5], pop: [], shift: [], clear: [] },
  ],
  [
    () => FixedQueue.fromJSON({ type: "FixedQueue", version: 1, capacity: 4, count: 2, items: [1, 2] }),
    (queue) => queue.enqueue(7),
    { enqueue: [5], dequeue: [], clear: [] },
  ],
  [
    () => Bitmask.from([1, 2], 40),
    (mask) => mask.toggleBit(7),
    {
      ...{ setBit: [5], clearBit: [1], toggleBit: [1], setRange: [3, 5], clearRange: [0, 2], clear: [] },
      ...{ unionWith: [other], intersectWith: [other], subtract: [other] },
    },
  ],
  [
    () => new ShoppingCart({ key: (item) => item[0] }).addItem("tea", 3),
    (cart) => cart.addItem("tea"),
    {
      ...{ addItem: ["tea"], removeItem: ["tea"], setQuantity: ["tea", 9], replaceItem: ["toast"], clear: [] },
      merge: [new ShoppingCart().addItem("jam")],
      replaceLines: [new ShoppingCart().addItem("jam")],
    },
  ],
];
const ROWS = KINDS.flatMap(([make, disturb, methods]) =>
  Object.entries(methods).map(([name, args]) => [
    `${make().constructor.name}.${name}`,
    make,
    disturb,
    (each) => each[name](...args),
  ]),
);
const tree = () => TreeNode.from(0, (n) => (n === 0 ? [2, 1] : []));
const grow = (root) => root.addChild(new TreeNode(7));
ROWS.push(
  ["TreeNode.addChild", tree, grow, (root) => root.addChild(new TreeNode(5))],
  ["TreeNode.insertBefore", tree, grow, (root) => root.insertBefore(new TreeNode(5), toRaw(root).firstChild)],
  ["TreeNode.removeChild", tree, grow, (root) => root.removeChild(toRaw(root).firstChild)],
  ["TreeNode.sortChildren", tree, grow, (root) => root.sortChildren((a, b) => a.value - b.value)],
);

describe.each(ROWS)("%s", (_, make, disturb, change) => {
  test("does not make an effect depend on the container, and is heard by readers", () => {
    const [container, twin] = [reactive(make()), make()];
    const saved = computed(() => JSON.stringify(container));
    expect(saved.value).toBe(JSON.stringify(twin));
    let runs = 0;
    effect(() => change(container, runs++));
    change(twin);
    expect(saved.value).toBe(JSON.stringify(twin));
    disturb(container);
    expect(runs).toBe(1);
  });

  test("changes nothing behind readonly", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const container = make();
    for (const each of [readonly(container), readonly(reactive(container))]) change(each);
    expect([container.toJSON(), len(container)]).toEqual([make().toJSON(), len(make())]);
  });
});

test("a reactive ring stores plain items and gives reactive ones, as an array does", () => {
  const [ring, item] = [reactive(new RingBuffer(2)), { n: 1 }];
  ring.push(reactive(item));
  expect([toRaw(ring).at(0) === item, [ring.at(0), [...ring][0], ring.shift()].every(isReactive)]).toEqual([
    true,
    true,
  ]);
});

test("a cart's listener sees what Vue computes from the changed cart", () => {
  const cart = reactive(new ShoppingCart());
  const size = computed(() => len(cart));
  const seen = [size.value];
  cart.subscribe(() => seen.push(size.value));
  cart.addItem("tea", 2);
  expect(seen).toEqual([0, 2]);
});

test.each([
  ["of a reactive tree", (root) => reactive(root).outline()],
  ["that is reactive itself", (root) => reactive(root.outline())],
])("Vue follows an outline %s", (_, outlineOf) => {
  const root = tree();
  const rows = outlineOf(root);
  const last = root.lastChild;
  const readers = [
    () => len(rows),
    () => rows.at(-1).value,
    () => rows.indexOf(last),
    () => rows.isCollapsed(root),
    () => [...rows].length,
  ];
  const all = readers.map((read) => computed(read));
  const seen = () => all.map(({ value }) => value);
  expect(seen()).toEqual([3, 1, 2, false, 3]);
  reactive(root).firstChild.addChild(new TreeNode(5));
  expect(seen()).toEqual([4, 1, 3, false, 4]);
  rows.collapse(root);
  expect(seen()).toEqual([1, 0, -1, true, 1]);
  expect([rows.reveal(last), seen()]).toEqual([3, [4, 1, 3, false, 4]]);
});

test("Vue follows the positions of a tree and of a mask", () => {
  const [root, mask] = [reactive(tree()), reactive(Bitmask.from([5], 64))];
  const last = root.lastChild;
  const readers = [
    () => root.at(1).value,
    () => root.indexOf(last),
    () => root.children.at(0).value,
    () => readonly(mask).at(0),
  ];
  const all = readers.map((read) => computed(read));
  expect(all.map(({ value }) => value)).toEqual([2, 2, 2, 5]);
  root.firstChild.detach();
  mask.setBit(2);
  expect(all.map(({ value }) => value)).toEqual([1, 1, 1, 2]);
});

test("a drain behind readonly yields each item once, and removes nothing", () => {
  const ring = RingBuffer.from([1, 2, 3], 4);
  for (const view of [readonly(reactive(ring)), readonly(ring)]) {
    const items = view.drain();
    expect(Array.from({ length: 4 }, () => items.next().value)).toEqual([1, 2, 3, undefined]);
  }
  expect(ring.toArray()).toEqual([1, 2, 3]);
});

test("Vue follows calls on the plain child that addChild returns", () => {
  const root = reactive(new TreeNode("root"));
  const size = computed(() => len(root));
  const seen = [];
  effect(() => seen.push(size.value));
  const last = root.addChild(new TreeNode("a")).addChild(new TreeNode("b")).insertBefore(new TreeNode("c"), undefined);
  last.detach();
  expect(seen).toEqual([1, 2, 3, 4, 3]);
});

test("Vue follows an outline of a readonly tree", () => {
  const root = readonly(reactive(tree()));
  const rows = root.outline({ collapsed: true });
  const size = computed(() => len(rows));
  expect(size.value).toBe(1);
  rows.expand(root);
  expect(size.value).toBe(3);
});

const weigh = (node) => node.value;

test.each([
  ["of a reactive tree", (root) => reactive(root).measure(weigh)],
  ["that is reactive itself", (root) => reactive(root.measure(weigh))],
  ["of a readonly tree", (root) => readonly(reactive(root)).measure(weigh)],
  ["of the outline of a reactive tree", (root) => reactive(root).outline().measure(weigh)],
  ["of a reactive outline", (root) => reactive(root.outline()).measure(weigh)],
  ["of an outline, that is reactive itself", (root) => reactive(root.outline().measure(weigh))],
])("Vue follows a measure %s", (_, measureOf) => {
  const root = tree();
  const [sum, first, last] = [measureOf(root), reactive(root).firstChild, root.lastChild];
  const readers = [() => sum.total, () => sum.totalOf(first), () => sum.offsetOf(last), () => sum.nodeAt(2.5).value];
  const all = readers.map((read) => computed(read));
  const seen = () => all.map(({ value }) => value);
  expect(seen()).toEqual([3, 2, 2, 1]);
  first.addChild(new TreeNode(5));
  expect(seen()).toEqual([8, 7, 7, 5]);
  first.value = 3;
  first.markChanged();
  expect([seen(), isReactive(sum.nodeAt(0))]).toEqual([[9, 8, 8, 3], true]);
});

test("Vue follows a filter, and the measure of its rows", () => {
  const root = reactive(tree());
  const rows = root.outline({ filter: (node) => node.value === 1 });
  const pixels = rows.measure(() => 10);
  const seen = [];
  effect(() => seen.push(`${len(rows)} ${pixels.total}`));
  const total = computed(() => pixels.total);
  expect(total.value).toBe(20);
  root.firstChild.value = 1;
  root.firstChild.markChanged();
  rows.collapse(root);
  expect([seen, total.value]).toEqual([["2 20", "3 30", "1 10"], 10]);
});
