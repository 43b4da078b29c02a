// What an iterator keeps alive. A WeakRef keeps its target until the event loop turns, so these tests measure the heap instead.

import { setFlagsFromString } from "node:v8";
import {
  asyncSeq,
  Bitmask,
  chain,
  FixedQueue,
  GeneratorLen,
  LargeDataset,
  len,
  RingBuffer,
  range,
  ShoppingCart,
  seq,
  TreeNode,
} from "lenkit";
import { describe, expect, test } from "vitest";
import { heapUsed } from "../../../bench/lib/heap.js";
import { script } from "../../helpers/process.js";

// V8's two optimising compilers work on other threads, and keep alive the objects that they are looking at.
setFlagsFromString("--no-opt");
setFlagsFromString("--no-maglev");

const HEAVY_BYTES = 2 ** 24;
const heavy = () => new ArrayBuffer(HEAVY_BYTES);

function heldBytes() {
  // The first collection finds the buffers that are dead, and the second waits until they have been freed.
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().arrayBuffers;
}

const held = new Set();

/** How many heavy values are alive while the result of `make` is. The event loop does not turn meanwhile. */
function heavyValuesHeldBy(make) {
  held.clear();
  const before = heldBytes();
  held.add(make());
  return Math.round((heldBytes() - before) / HEAVY_BYTES) + 0;
}

/** A tree of 2,002 nodes, in which the root and its first child are heavy. */
function heavyTree() {
  const root = new TreeNode(heavy());
  root.addChild(new TreeNode(heavy()));
  for (let n = 0; n < 2000; n++) root.addChild(new TreeNode(n));
  return root;
}

const WALKS = {
  preOrder: (root) => root.preOrder(),
  postOrder: (root) => root.postOrder(),
  breadthFirst: (root) => root.breadthFirst(),
  children: (root) => root.children[Symbol.iterator](),
  walk: (root) => root.walk(() => true),
  outline: (root) => root.outline()[Symbol.iterator](),
};

const ITERATORS = {
  ...Object.fromEntries(Object.entries(WALKS).map(([name, walkOf]) => [name, () => walkOf(heavyTree())])),
  ancestors: () => heavyTree().firstChild.addChild(new TreeNode(0)).ancestors(),
  RingBuffer: () => RingBuffer.from([1, heavy()], 4)[Symbol.iterator](),
  drain: () => RingBuffer.from([1, heavy()], 4).drain(),
  ShoppingCart: () => new ShoppingCart().addItem(1).addItem(heavy())[Symbol.iterator](),
  lines: () => new ShoppingCart().addItem(1).addItem(heavy()).lines()[Symbol.iterator](),
  Bitmask: () => Bitmask.from([1, 2], HEAVY_BYTES * 8)[Symbol.iterator](),
  pipeline: () =>
    seq([1, heavy()])
      .map((item) => item)
      .chunks(1)
      [Symbol.iterator](),
  chain: () => chain([1], new Set([heavy()]))[Symbol.iterator](),
  GeneratorLen: () => new GeneratorLen([1, heavy()], 2),
  dataset: () => new LargeDataset([1, heavy()])[Symbol.iterator](),
  FixedQueue() {
    const queue = new FixedQueue(3);
    for (const item of [1, heavy()]) queue.enqueue(item);
    return queue[Symbol.iterator]();
  },
};

const ENDINGS = {
  "run to its end": (iterator) => {
    while (!iterator.next().done);
  },
  closed: (iterator) => iterator.return(),
};

describe.each(Object.keys(ITERATORS))("an iterator of %s", (name) => {
  function started(end) {
    const iterator = ITERATORS[name]();
    iterator.next();
    end?.(iterator);
    return iterator;
  }

  test("holds its source while it is suspended", () => {
    expect(heavyValuesHeldBy(started)).toBeGreaterThan(0);
  });

  test.each(Object.keys(ENDINGS))("holds nothing once it is %s", (ending) => {
    expect(heavyValuesHeldBy(() => started(ENDINGS[ending]))).toBe(0);
  });
});

test("a finished async iterator holds nothing", async () => {
  held.clear();
  const before = heldBytes();
  const iterator = (() =>
    asyncSeq([heavy(), 1])
      .map(() => 0, { concurrency: 2 })
      [Symbol.asyncIterator]())();
  while (!(await iterator.next()).done);
  expect([heldBytes() - before < HEAVY_BYTES / 2, len(iterator)]).toEqual([true, 0]);
});

test.each([
  ["clone", (root) => root.clone()],
  ["fold", (root) => root.fold(() => 0)],
  ["JSON.stringify", (root) => JSON.stringify(root)],
])("%s leaves nothing behind", (_, use) => {
  expect(heavyValuesHeldBy(() => Boolean(use(heavyTree())))).toBe(0);
});

describe.each(Object.keys(WALKS))("%s", (name) => {
  function suspendedOn(root) {
    const walk = WALKS[name](root);
    walk.next();
    return walk;
  }
  const smallTree = () => TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));
  const addAndDetach = (parent) => void parent.addChild(new TreeNode(heavy())).detach();

  test("holds nothing of another tree while it is suspended", () => {
    function make() {
      const walk = suspendedOn(smallTree());
      addAndDetach(smallTree());
      return walk;
    }
    expect(heavyValuesHeldBy(make)).toBe(0);
  });

  test("holds nothing of a tree that was split from its own before it began", () => {
    function make() {
      const root = smallTree();
      const other = root.firstChild.detach();
      const walks = [suspendedOn(root), suspendedOn(other)];
      addAndDetach(other);
      return walks[0];
    }
    expect(heavyValuesHeldBy(make)).toBe(0);
  });

  test("holds nothing that is edited in a tree to which a leaf has been moved", () => {
    function make() {
      const [root, other] = [smallTree(), smallTree()];
      const walk = suspendedOn(root);
      other.addChild(root.lastChild.lastChild);
      addAndDetach(other);
      return walk;
    }
    expect(heavyValuesHeldBy(make)).toBe(0);
  });

  test("that is dropped half way does not make its tree keep removed nodes", () => {
    function make() {
      const root = smallTree();
      suspendedOn(root);
      addAndDetach(root);
      return root;
    }
    expect(heavyValuesHeldBy(make)).toBe(0);
  });
});

test.each([
  ["fromRows", "TreeNode.fromRows(range(1e7 + 1), (id) => id, () => null)"],
  ["from", "TreeNode.from(-1, (n) => (n < 0 ? range(1e7 + 1) : []))"],
  ["from, in two levels", "TreeNode.from(-1, (n) => (n < 0 ? range(6e6) : n === 0 ? range(1, 6e6) : []))"],
])("%s throws for too many nodes before it has made them", (_, code) => {
  const program = `import { range, TreeNode } from "lenkit"; try { ${code}; } catch (error) { console.log(error.name); }`;
  expect(script(program, { flags: ["--max-old-space-size=128"] }).stdout).toBe("RangeError\n");
});

test("from does not take the size of the user's own iterable for a number of children", () => {
  const folder = { size: 5e9, [Symbol.iterator]: () => ["file"].values() };
  expect(len(TreeNode.from(folder, (entry) => (entry === folder ? folder : [])))).toBe(2);
});

test("from counts the items of an iterator that several nodes share only once", () => {
  const shared = range(1, 6000)[Symbol.iterator]();
  expect(len(TreeNode.from(0, () => shared))).toBe(6000);
});

test.each([
  ["a sequence", (shared) => seq(shared)],
  ["a chain", (shared) => chain([], shared)],
  ["the user's own class", (shared) => ({ [Symbol.len]: () => len(shared), [Symbol.iterator]: () => shared })],
])("from counts a shared iterator only once behind %s", (_, wrap) => {
  const shared = range(1, 6000)[Symbol.iterator]();
  expect(len(TreeNode.from(0, () => wrap(shared)))).toBe(6000);
});

/** The bytes that each of `count` calls of `use` leaves on the heap. */
function bytesKeptByEach(count, use) {
  const before = heapUsed();
  for (let index = 0; index < count; index++) use(index);
  return (heapUsed() - before) / count;
}

test("a subtree keeps nothing of the parents that it has had", () => {
  const menu = new TreeNode("menu");
  menu.addChild(new TreeNode("item")).addChild(new TreeNode("icon"));
  expect(bytesKeptByEach(300_000, () => new TreeNode("page").addChild(menu))).toBeLessThan(4);
  expect(len(menu.root)).toBe(4);
});

test("a loop over children leaves nothing with their parent", () => {
  const nodes = TreeNode.from(1, (n) => (n < 200_000 ? [2 * n, 2 * n + 1] : [])).toArray();
  expect(bytesKeptByEach(nodes.length, (index) => [...nodes[index].children])).toBeLessThan(4);
  expect(len(nodes[0])).toBe(nodes.length);
});

test("a suspended walk of a subtree that has left a deep tree keeps none of that tree's edits", () => {
  const [root, ...descendants] = TreeNode.from(0, (depth) => (depth < 200 ? [depth + 1] : [])).toArray();
  const addFolder = () => root.addChild(new TreeNode("folder")).addChild(new TreeNode("file")).parent;
  addFolder().detach();
  for (const _ of root) break;
  descendants.at(-1).addChild(new TreeNode("tip"));
  const folder = addFolder();
  folder.detach();
  const walk = folder.preOrder();
  walk.next();
  expect(bytesKeptByEach(100_000, () => root.addChild(new TreeNode(0)).detach())).toBeLessThan(4);
  expect(len(walk)).toBe(1);
});
