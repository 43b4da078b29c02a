// Loops that have no reason to keep any memory. measures.js says what a loop is.

import { EVERY_CHANGE, STEPS } from "./sequence-loops.js";
import { nodesOf } from "./tree-loops.js";

const same = (item) => item;

function finish(iterable) {
  for (const _item of iterable);
}

/** A node with a child and a grandchild. */
function branchOf(lenkit) {
  return nodesOf(lenkit, "deep", 3)[0];
}

/** A tree that is large enough to store its totals, and to group its children. */
function wideTreeOf(lenkit) {
  return nodesOf(lenkit, "wide", 100)[0];
}

/** Replaces the oldest child of `root` with a new one, and returns the new one. */
function replaceChild({ TreeNode }, root) {
  root.firstChild.detach();
  return root.addChild(new TreeNode(0));
}

/** Each returns a function that is called many times, with the number of the call. That function may be async. */
const REPEATS = {
  "a branch moves to a new parent"(lenkit) {
    const branch = branchOf(lenkit);
    return () => new lenkit.TreeNode("page").addChild(branch);
  },
  "a branch moves to a new parent, which is walked"(lenkit) {
    const branch = branchOf(lenkit);
    return () => finish(new lenkit.TreeNode("page").addChild(branch).parent);
  },
  "a branch moves between two trees"(lenkit) {
    const [branch, ...trees] = [branchOf(lenkit), branchOf(lenkit), branchOf(lenkit)];
    return (index) => finish(trees[index % 2].addChild(branch));
  },
  "a new branch is added and detached"(lenkit) {
    const root = branchOf(lenkit);
    return () => root.addChild(branchOf(lenkit)).detach();
  },
  "a walk is abandoned"(lenkit) {
    const root = branchOf(lenkit);
    return () => root.preOrder().next();
  },
  "a loop over children is abandoned"(lenkit) {
    const root = branchOf(lenkit);
    return () => root.children[Symbol.iterator]().next();
  },
  "a tree is edited after a walk was abandoned"(lenkit) {
    const root = wideTreeOf(lenkit);
    root.preOrder().next();
    root.children[Symbol.iterator]().next();
    return () => replaceChild(lenkit, root);
  },
  "a child is replaced, and its position is asked for"(lenkit) {
    const root = wideTreeOf(lenkit);
    return () => root.indexOf(replaceChild(lenkit, root));
  },
  "a child is replaced and collapsed in an outline"(lenkit) {
    const root = wideTreeOf(lenkit);
    const rows = root.outline();
    return (index) => {
      // The table of a weak collection grows until the next full collection, and does not shrink again.
      if (index % 2000 === 0) globalThis.gc();
      rows.collapse(replaceChild(lenkit, root));
      return rows.size;
    };
  },
  "a child is replaced under a measure"(lenkit) {
    const root = wideTreeOf(lenkit);
    const measure = root.measure(() => 1);
    return () => measure.offsetOf(replaceChild(lenkit, root));
  },
  "a new measure and a new outline are dropped"(lenkit) {
    const root = branchOf(lenkit);
    return () => root.measure(() => 1).total + root.outline({ filter: same }).size;
  },
  "an item goes through a RingBuffer and a FixedQueue"({ RingBuffer, FixedQueue }) {
    const [ring, queue] = [new RingBuffer(8), new FixedQueue(8)];
    return (index) => queue.enqueue(ring.push({ index }));
  },
  "a loop over a RingBuffer is abandoned"({ RingBuffer }) {
    const ring = RingBuffer.from([1, 2], 2);
    return (index) => ring.push(ring[Symbol.iterator]().next().value + index);
  },
  "a line and a listener come and go in a cart"({ ShoppingCart }) {
    const cart = new ShoppingCart();
    return (index) => {
      const unsubscribe = cart.subscribe(same);
      cart.addItem(index).removeItem(index);
      unsubscribe();
    };
  },
  "a pipeline is measured and run again"({ seq, len }) {
    const items = seq(new Set([1, 2, 3])).map(same);
    return () => len(items) + items.toArray().length;
  },
  "a pool runs with the same signal"({ asyncSeq }) {
    const { signal } = new AbortController();
    return () => asyncSeq([1, 2]).forEach(same, { concurrency: 2, signal });
  },
  "a bar advances, and gets new fields"({ progressBar }) {
    const bar = progressBar({ ...EVERY_CHANGE, total: 1e9 });
    return (index) => {
      bar.advance();
      bar.setFields({ index });
    };
  },
  "a short bar runs"({ progress }) {
    return () => finish(progress([1], EVERY_CHANGE));
  },
};

/** Each returns an endless iterator, sync or async, which is left unfinished. */
const PASSES = {
  "a GeneratorLen": ({ GeneratorLen, count }) => new GeneratorLen(count()[Symbol.iterator](), 1e9),
  "a zip": ({ zip, count }) => zip(count(), count()),
  "a bar": ({ progress, count }) => progress(count(), EVERY_CHANGE),
  "a bar with weights": ({ progress, range }) => progress(range(1e9), { ...EVERY_CHANGE, weight: same, total: 1e15 }),
  "an async bar": ({ progress, asyncSeq, count }) => progress(asyncSeq(count()), EVERY_CHANGE),
  "an ordered pool": ({ asyncSeq, count }) => asyncSeq(count()).map(async (item) => [item], { concurrency: 4 }),
  "progress.stream": ({ progress, count }) =>
    progress.stream(count(), async (item) => [item], { ...EVERY_CHANGE, concurrency: 4, ordered: false }),
  "a drained RingBuffer that its loop refills"({ RingBuffer, seq }) {
    const queue = RingBuffer.from([1, 2], 4);
    return seq(queue.drain()).map((item) => queue.push(item));
  },
};
for (const [name, step] of Object.entries(STEPS)) {
  PASSES[name] = ({ count }) => step(count());
  PASSES[`async ${name}`] = ({ asyncSeq, count }) => step(asyncSeq(count()));
}

/** Each is called once for each node of a tree. */
const VISITS = {
  "a loop over the children": (node) => finish(node.children),
  "the first child, by a loop"(node) {
    const [first] = node.children;
    return first;
  },
  "a walk of the subtree": (node) => finish(node),
  "the size of the subtree": (node) => node.size,
};

function repeated(callOf) {
  return (lenkit, size) => {
    const call = callOf(lenkit, size);
    return async () => {
      for (let index = 0; index < size; index++) await call(index);
    };
  };
}

export const MEMORY_LOOPS = {};
for (const [name, callOf] of Object.entries(REPEATS)) MEMORY_LOOPS[name] = repeated(callOf);
for (const [name, iterableOf] of Object.entries(PASSES)) {
  MEMORY_LOOPS[`an unfinished pass over ${name}`] = repeated((lenkit) => {
    const iterable = iterableOf(lenkit);
    const iterator = iterable[Symbol.iterator]?.() ?? iterable[Symbol.asyncIterator]();
    return () => iterator.next();
  });
}
for (const [name, visit] of Object.entries(VISITS)) {
  MEMORY_LOOPS[`${name}, for every node`] = repeated((lenkit, size) => {
    const nodes = nodesOf(lenkit, "bushy", size);
    return (index) => visit(nodes[index]);
  });
}
