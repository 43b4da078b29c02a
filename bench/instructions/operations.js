// The small operations whose machine instructions are counted. Each side of one is a function that sets the work up, and
// returns a function that does the work once. The two sides must give the same result.
import { createRequire } from "node:module";
import {
  chained,
  isEven,
  numbers,
  runOtherPipelines,
  sum,
  sumOfPairs,
  triple,
  upTo,
  zipped,
} from "../lib/small-work.js";

const require = createRequire(import.meta.url);
const { Bitmask, chain, GeneratorLen, len, RingBuffer, range, seq, TreeNode, zip } = require("lenkit");

const [TEN, OTHER_TEN] = [numbers(10), numbers(10)];

/** So many calls of a tiny operation are counted that what V8 still compiles meanwhile does not show. */
const TINY_CALLS = 1_000_000;

/** A loop over a large collection runs a thousand items for each call, and its figure is for one item. */
const LOOP_ITEMS = 1000;
const LOOP = { items: LOOP_ITEMS, calls: 500 };

/** A sum of a thousand numbers under a bar, which reports only at its start and its end. */
function sumUnderBar(source, add) {
  const { progress } = require("lenkit/progress");
  return () => add(progress(source, { reporter() {}, interval: 1e9 }));
}

function instantPool(map) {
  const items = numbers(LOOP_ITEMS);
  const options = { concurrency: 8, reporter() {}, interval: 1e9 };
  return async () => sum(await map(items, async (item) => item, options));
}

function sumOfValues(entries) {
  let total = 0;
  for (const entry of entries) total += entry[1];
  return total;
}

function sumOfNodes(nodes) {
  let total = 0;
  for (const node of nodes) total += node.value;
  return total;
}

/** A call site that sees seven types in turn. */
function overSevenTypes(lengthOf) {
  const ring = RingBuffer.from(TEN, 10);
  const map = new Map(TEN.entries());
  const values = [TEN, "abcdefghij", new Set(TEN), map, new Uint8Array(10), ring, Bitmask.from(TEN)];
  return (call) => lengthOf(values[call % 7]);
}

/** A root with four children, in lenkit and in symbol-tree. */
function smallTree() {
  return TreeNode.from(0, (value) => (value === 0 ? [1, 2, 3, 4] : []));
}

function smallSymbolTree() {
  const [tree, root] = [new (require("symbol-tree"))(), { value: 0 }];
  for (const value of [1, 2, 3, 4]) tree.appendChild(root, { value });
  return { tree, root };
}

function shortPipeline(start) {
  runOtherPipelines(start, (items) => items.toArray());
  return () => start(TEN).map(triple).filter(isEven).toArray().length;
}

const PLAIN_LENGTH = "`x.length ?? x.size`";

/** A loop over a collection of a thousand items, beside the same loop with nothing of lenkit around the collection. */
function loopOver(work, make, add, wrap) {
  return {
    work: `${work}, for each item`,
    peerName: "the bare loop",
    ...LOOP,
    lenkit: () => wrap(make(numbers(LOOP_ITEMS)), add),
    peer: () => add.bind(null, make(numbers(LOOP_ITEMS))),
  };
}

const inSeq = (source, add) => () => add(seq(source));
const setOf = (items) => new Set(items);
const mapOf = (items) => new Map(items.entries());

export const OPERATIONS = {
  pipeline: {
    work: "`seq(ten).map(f).filter(p).toArray()`",
    peerName: "iterare",
    lenkit: () => shortPipeline(seq),
    peer: () => shortPipeline(require("iterare").iterate),
  },
  GeneratorLen: {
    work: "`for…of` a new `GeneratorLen` of ten",
    peerName: "the bare generator",
    lenkit: () => afterOtherPipelines(() => sum(new GeneratorLen(upTo(10), 10))),
    peer: () => () => sum(upTo(10)),
  },
  range: {
    work: "`for…of range(10)`",
    peerName: "a generator",
    lenkit: () => afterOtherPipelines(() => sum(range(10))),
    peer: () => () => sum(upTo(10)),
  },
  zip: {
    work: "`for…of zip(ten, ten)`",
    peerName: "a generator that zips",
    lenkit: () => afterOtherPipelines(() => sumOfPairs(zip(TEN, OTHER_TEN))),
    peer: () => () => sumOfPairs(zipped(TEN, OTHER_TEN)),
  },
  chain: {
    work: "`for…of chain(ten, ten)`",
    peerName: "two `yield*`",
    lenkit: () => afterOtherPipelines(() => sum(chain(TEN, OTHER_TEN))),
    peer: () => () => sum(chained(TEN, OTHER_TEN)),
  },
  len: {
    work: "`len` at a call site that sees seven types",
    peerName: PLAIN_LENGTH,
    calls: TINY_CALLS,
    lenkit: () => overSevenTypes(len),
    peer: () => overSevenTypes((value) => value.length ?? value.size),
  },
  "len-of-chain": {
    work: "`len` of a chain of two arrays and a range",
    peerName: `${PLAIN_LENGTH}, over seven types`,
    calls: TINY_CALLS,
    lenkit() {
      const parts = chain(numbers(3), numbers(3), range(4));
      return afterOtherPipelines(() => len(parts));
    },
    peer: () => overSevenTypes((value) => value.length ?? value.size),
  },
  children: {
    work: "a loop over four children",
    peerName: "symbol-tree",
    lenkit(root = smallTree()) {
      return () => sumOfNodes(root.children);
    },
    peer({ tree, root } = smallSymbolTree()) {
      return () => sumOfNodes(tree.childrenIterator(root));
    },
  },
  walk: {
    work: "a walk of five nodes",
    peerName: "symbol-tree",
    lenkit(root = smallTree()) {
      return () => sumOfNodes(root);
    },
    peer({ tree, root } = smallSymbolTree()) {
      return () => sumOfNodes(tree.treeIterator(root));
    },
  },
  "seq-set": loopOver("`for…of seq(set)`", setOf, sum, inSeq),
  "seq-map": loopOver("`for…of seq(map)`", mapOf, sumOfValues, inSeq),
  "progress-array": loopOver("`for…of progress(array)`", (items) => items, sum, sumUnderBar),
  "progress-set": loopOver("`for…of progress(set)`", setOf, sum, sumUnderBar),
  "progress-map": loopOver("`for…of progress(map)`", mapOf, sumOfValues, sumUnderBar),
  "progress-mask": loopOver("`for…of progress(mask)`", Bitmask.from, sum, sumUnderBar),
  "progress-pool": {
    work: "`progress.map` of instant calls, eight at a time, for each item",
    peerName: "p-map, with no bar",
    items: LOOP_ITEMS,
    calls: 100,
    isAsync: true,
    lenkit: () => instantPool(require("lenkit/progress").progress.map),
    peer: () => instantPool(require("p-map").default),
  },
  mask: {
    work: "`for…of` a `Bitmask`, for each bit",
    peerName: "typedfastbitset",
    ...LOOP,
    lenkit: () => sum.bind(null, Bitmask.from(numbers(LOOP_ITEMS))),
    peer: () => sum.bind(null, new (require("typedfastbitset").TypedFastBitSet)(numbers(LOOP_ITEMS))),
  },
};

function afterOtherPipelines(work) {
  runOtherPipelines(seq, (items) => [...items]);
  return work;
}
