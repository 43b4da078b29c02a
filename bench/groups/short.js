// Pipelines of ten items, built and run inside another loop, where fixed costs decide the time.
import { createRequire } from "node:module";
import {
  Bitmask,
  chain,
  FixedQueue,
  GeneratorLen,
  len,
  RingBuffer,
  range,
  ShoppingCart,
  seq,
  TreeNode,
  zip,
} from "lenkit";
import { table, time, times } from "../lib/format.js";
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
const CALLS = 100;

/** A contender that calls `work` many times with two arrays of `n` numbers. */
const repeated = (work) => (n) => {
  const [a, b] = [numbers(n), numbers(n)];
  return () => {
    let total = 0;
    for (let call = 0; call < CALLS; call++) total += work(a, b);
    return total;
  };
};

const pipeline = (load, finish) => (n) => {
  const start = load();
  runOtherPipelines(start, finish);
  return repeated((items) => finish(start(items).map(triple).filter(isEven)).length)(n);
};
const toArray = (items) => items.toArray();

const lenOf = (make) => (n) => {
  const subjects = [make(n), make(n)];
  let turn = 0;
  return repeated(() => len(subjects[turn++ & 1]))(n);
};

/** Each new object is kept for a moment, so that V8 cannot skip creating it. */
const constructing = (load) => (n) => {
  const [make, kept] = [load(), [{}]];
  return repeated(() => kept.fill(make()).length)(n);
};

export const races = {
  pipeline: {
    lenkit: pipeline(() => seq, toArray),
    iterare: pipeline(() => require("iterare").iterate, toArray),
    "array methods": pipeline(
      () => (items) => items,
      (items) => items,
    ),
    "lazy.js": pipeline(() => require("lazy.js"), toArray),
    "Immutable `Seq`": pipeline(() => require("immutable").Seq, toArray),
  },
  range: { lenkit: repeated((a) => sum(range(a.length))), peer: repeated((a) => sum(upTo(a.length))) },
  GeneratorLen: {
    lenkit: repeated((a) => sum(new GeneratorLen(upTo(a.length), a.length))),
    peer: repeated((a) => sum(upTo(a.length))),
  },
  chain: { lenkit: repeated((a, b) => sum(chain(a, b))), peer: repeated((a, b) => sum(chained(a, b))) },
  zip: { lenkit: repeated((a, b) => sumOfPairs(zip(a, b))), peer: repeated((a, b) => sumOfPairs(zipped(a, b))) },
  len: {
    RingBuffer: lenOf((n) => RingBuffer.from(range(n), n)),
    "a `GeneratorLen`": lenOf((n) => new GeneratorLen(upTo(n), n)),
    "a `Chain`": lenOf((n) => chain(numbers(n / 2), numbers(n / 2))),
    "five steps": lenOf((n) =>
      range(4 * n)
        .map(triple)
        .enumerate()
        .drop(2 * n)
        .chunks(2)
        .take(n),
    ),
  },
  construct: {
    ShoppingCart: constructing(() => () => new ShoppingCart()),
    "a `Map`": constructing(() => () => new Map()),
    RingBuffer: constructing(() => () => new RingBuffer(8)),
    denque: constructing(
      (Denque = require("denque")) =>
        () =>
          new Denque([], { capacity: 8 }),
    ),
    FixedQueue: constructing(() => () => new FixedQueue(10)),
    mnemonist: constructing(
      ({ CircularBuffer } = require("mnemonist")) =>
        () =>
          new CircularBuffer(Array, 10),
    ),
    Bitmask: constructing(() => () => new Bitmask(256)),
    typedfastbitset: constructing(
      ({ TypedFastBitSet } = require("typedfastbitset")) =>
        () =>
          new TypedFastBitSet(),
    ),
    TreeNode: constructing(() => () => new TreeNode({})),
    "tree-model": constructing(
      (model = new (require("tree-model"))()) =>
        () =>
          model.parse({}),
    ),
  },
};

export async function report({ race }) {
  async function timesOf(name, n, only) {
    const results = await race(name, [n], { only });
    return Object.entries(results).map(([contender, [{ ns }]]) => [contender, ns / CALLS]);
  }
  const rowOf = (work, ours, peer, theirs) => [work, time(ours), peer, time(theirs), times(ours / theirs)];
  const header = ["lenkit", "Beside", "Its time", "Cost"];

  const rows = [];
  for (const n of [10, 100, 10_000]) {
    const [[, ours], ...peers] = await timesOf("pipeline", n, n === 10 ? undefined : ["lenkit", "iterare"]);
    const work = `\`seq(array).map(f).filter(p).toArray()\`${n === 10 ? "" : `, ${n.toLocaleString("en-US")} items`}`;
    for (const [peer, theirs] of peers) rows.push(rowOf(work, ours, peer, theirs));
  }
  for (const [name, work, peer] of [
    ["range", "range(10)", "a generator"],
    ["GeneratorLen", "new GeneratorLen(generator, 10)", "the bare generator"],
    ["chain", "chain(a, b)", "a generator with two `yield*`"],
    ["zip", "zip(a, b)", "a generator that zips"],
  ]) {
    const [[, ours], [, theirs]] = await timesOf(name, 10);
    rows.push(rowOf(`\`for…of ${work}\``, ours, peer, theirs));
  }
  const [[, container], ...sequences] = await timesOf("len", 10);
  for (const [name, ours] of sequences)
    rows.push(rowOf(`\`len\` of ${name}`, ours, "`len` of a `RingBuffer`", container));

  const pairs = seq(await timesOf("construct", 0)).chunks(2);
  const constructors = pairs.map(([[name, ours], [peer, theirs]]) => rowOf(`\`${name}\``, ours, peer, theirs));
  return {
    blocks: [table(["Ten items", ...header], rows), table(["Constructing", ...header], constructors.toArray())],
  };
}
