// Pipelines that nest every kind of source in every position of `chain`, `zip` and `flatMap`, under steps, and are read in
// every way. Each is generated together with the items that plain arrays say it has.

import { isDeepStrictEqual } from "node:util";
import { digest } from "../helpers.js";

/** In each of these, `ITEMS` stands for an array of ascending numbers. */
export const SYNC_SOURCES = [
  "ITEMS",
  "new Set(ITEMS)",
  "Uint16Array.from(ITEMS)",
  "ITEMS.values()",
  "new Map(ITEMS.map((n) => [n, n])).keys()",
  "seq(new Map(ITEMS.entries())).map(([, n]) => n)",
  "seq(new URLSearchParams(ITEMS.map((n) => [n, n]))).map(([n]) => Number(n))",
  "seq(String.fromCharCode(...ITEMS)).map((letter) => letter.charCodeAt(0))",
  "range(ITEMS.length).map((index) => ITEMS[index])",
  "generate(ITEMS)",
  "sized(ITEMS)",
  "indexable(ITEMS)",
  "unsized(ITEMS)",
  "hinted(ITEMS)",
  "missized(ITEMS)",
  "seq(new Set([0, ...ITEMS])).slice(-ITEMS.length || 1)",
  "seq(new Set([...ITEMS, 0])).slice(0, -1)",
  "seq(() => ITEMS)",
  "seq(() => generate(ITEMS))",
  "seq(unsized(ITEMS)).withLength(ITEMS.length)",
  "seq(ITEMS)[Symbol.iterator]()",
  "seq(ITEMS).filter(Boolean)[Symbol.iterator]()",
  "new GeneratorLen(generate(ITEMS), ITEMS.length)",
  "RingBuffer.from(ITEMS, 8)",
  "RingBuffer.from(ITEMS, 8).drain()",
  "ITEMS.reduce((queue, n) => (queue.enqueue(n), queue), new FixedQueue(8)).items()",
  "Bitmask.from(ITEMS, 9999)",
  "ITEMS.reduce((cart, n) => cart.addItem(n), new ShoppingCart())",
  "seq(TreeNode.from(0, (n) => (n ? [] : ITEMS))).drop(1).map((node) => node.value)",
  "seq(TreeNode.from(0, (n) => (n ? [] : ITEMS)).children).map((node) => node.value)",
  "new LargeDataset(ITEMS)",
  "new LargeDataset(generate(ITEMS))",
  "new LargeDataset(() => generate(ITEMS))",
  "new LargeDataset(unsized(ITEMS))",
  'jsonLines(fileOf(ITEMS.join("\\n")))',
  "progress(ITEMS, quiet)",
  "progress(generate(ITEMS), quiet)",
  "progress(seq(ITEMS).filter(Boolean), quiet)",
];

export const ASYNC_SOURCES = [
  "generateAsync(ITEMS)",
  "sizedAsync(ITEMS)",
  "Readable.from(ITEMS)",
  "ReadableStream.from(ITEMS)",
  "asyncSeq(ITEMS.map(pause))",
  "asyncSeq(async () => ITEMS)",
  "asyncSeq(ITEMS)[Symbol.asyncIterator]()",
  "asyncSeq(ITEMS).filter(pause)[Symbol.asyncIterator]()",
  "new AsyncLargeDataset(() => generateAsync(ITEMS))",
  "new AsyncLargeDataset(generateAsync(ITEMS))",
  "AsyncLargeDataset.paged({ count: () => ITEMS.length, page: (at, n) => ITEMS.slice(at, at + n), pageSize: 2 })",
  "paginate({ start: 0, page: (at) => ({ items: ITEMS.slice(at, at + 2), next: at < 4 ? at + 2 : null }) })",
  'jsonLinesAsync(fileOf(ITEMS.join("\\n")))',
  "progress(generateAsync(ITEMS), quiet)",
  "progress(asyncSeq(ITEMS).filter(pause), quiet)",
];

const same = (items) => items;
const upTo = (length) => Array.from({ length }, (_, index) => index);
const chunksOf = (items, size) =>
  upTo(Math.ceil(items.length / size)).map((index) => items.slice(index * size, (index + 1) * size));
const windowsOf = (items, size) => upTo(items.length - size + 1).map((index) => items.slice(index, index + size));

/** Each takes a number from 1 to 3, and gives a step's code and what the step does to an array. */
const STEPS = [
  (n) => [`.map((item) => digest(item) + ${n})`, (items) => items.map((item) => digest(item) + n)],
  (n) => [`.filter((item) => digest(item) % ${n + 1})`, (items) => items.filter((item) => digest(item) % (n + 1))],
  (n) => [`.take(${n + 1})`, (items) => items.slice(0, n + 1)],
  (n) => [`.drop(${n})`, (items) => items.slice(n)],
  (n) => [`.slice(1, ${n + 2})`, (items) => items.slice(1, n + 2)],
  (n) => [`.stepBy(${n})`, (items) => items.filter((_, index) => index % n === 0)],
  (n) => [`.chunks(${n + 1})`, (items) => chunksOf(items, n + 1)],
  (n) => [`.chunks(${n}, "only-full")`, (items) => chunksOf(items, n).filter((chunk) => chunk.length === n)],
  (n) => [`.windows(${n})`, (items) => windowsOf(items, n)],
  (n) => [`.windows(${n}, "allow-partial")`, (items) => windowsOf(items, Math.max(1, Math.min(n, items.length)))],
  (n) => [`.takeWhile((_, index) => index <= ${n})`, (items) => items.slice(0, n + 1)],
  (n) => [`.dropWhile((_, index) => index < ${n})`, (items) => items.slice(n)],
  (n) => [`.cycle().take(${2 * n})`, (items) => upTo(items.length && 2 * n).map((at) => items[at % items.length])],
  (n) => [`.withLengthHint(${n})`, same],
  () => [".enumerate()", (items) => [...items.entries()]],
  () => [".reversed()", (items) => items.toReversed()],
  () => [".transform((items) => items)", same],
  () => [".unique(digest)", (items) => items.filter((item, at) => items.map(digest).indexOf(digest(item)) === at)],
];

const POOL_STEPS = [
  (n) => [`.map(pause, { concurrency: ${n + 1} })`, same],
  (n) => [`.map(pause, { concurrency: ${n}, backpressure: 5 })`, same],
];

const rowsOf = (length, first, second) => upTo(length).map((index) => [first[index], second[index]]);

/** Each gives the code that joins two parts, and the items of the result. `start` makes a sequence of a part. */
export const JOINS = {
  concat: (a, b, start) => [`${start}(${a.code}).concat(${b.code})`, [...a.items, ...b.items]],
  zip: (a, b, start) => [
    `${start}(${a.code}).zip(${b.code})`,
    rowsOf(Math.min(a.items.length, b.items.length), a.items, b.items),
  ],
  flatMap: (a, b, start) => [`${start}(${a.code}).flatMap(() => ${b.code})`, a.items.flatMap(() => b.items)],
};

const SYNC_JOINS = {
  ...JOINS,
  chain: (a, b) => [`chain(${a.code}, ${b.code})`, [...a.items, ...b.items]],
  zipLongest: (a, b) => [
    `zipLongest(${a.code}, ${b.code})`,
    rowsOf(Math.max(a.items.length, b.items.length), a.items, b.items),
  ],
};

/** Each reads `source` into an array. */
export const SYNC_READERS = [
  "[...source]",
  "source.toArray()",
  "source.reduce((all, item) => [...all, item], [])",
  "[...source.chunks(2)].flat()",
  "[...progress(source, quiet)]",
];

export const ASYNC_READERS = [
  "await collect(asyncSeq(source))",
  "await asyncSeq(source).toArray()",
  "(await asyncSeq(source).chunks(2).toArray()).flat()",
  "await collect(progress(asyncSeq(source), quiet))",
  "await asyncSeq(source).map(pause, { concurrency: 3 }).toArray()",
  "await asyncSeq(progress(source, quiet)).map(pause, { concurrency: 2 }).toArray()",
  "await collect(progress(asyncSeq(source).map(pause, { concurrency: 2, backpressure: 4 }), quiet))",
  "(await asyncSeq(source).map(async (item, at) => [at, await pause(item)], { concurrency: 3, ordered: false }).toArray()).sort(([a], [b]) => a - b).map(([, item]) => item)",
  "(await asyncSeq(source).forEach(async (item, at) => { seen[at] = await pause(item); }, { concurrency: 3 }), seen)",
  "await progress.map(source, pause, { concurrency: 2, ...quiet })",
];

/** One of the sources, with `items` in it. */
export function partOf(source, items) {
  return { code: source.replaceAll("ITEMS", JSON.stringify(items)), items };
}

/** The program that reads a pipeline. With `asksLength`, it first asks for the length, which must not change the items. */
export function programOf({ code, items }, reader, asksLength) {
  const expected = JSON.parse(JSON.stringify(items));
  // The `size` of a missized source is wrong, and so is any length that follows from it.
  const checksLength = asksLength && !code.includes("missized");
  const lines = [
    `const source = ${code};`,
    ...(reader.includes("seen") ? ["const seen = [];"] : []),
    ...(checksLength ? ["const length = tryLen(source);"] : []),
    `return { items: ${reader}, ${checksLength ? "length, " : ""}open: openGenerators() };`,
  ];
  return {
    code: lines.join("\n"),
    isRight: (result) =>
      isDeepStrictEqual(result.items, expected) &&
      result.open === 0 &&
      (result.length ?? items.length) === items.length,
  };
}

function randomPipeline({ between, pick }, isAsync) {
  let lastItem = 0;
  function source(mayBeAsync) {
    const items = upTo(between(0, 4)).map(() => ++lastItem);
    return partOf(pick(mayBeAsync && between(0, 1) ? ASYNC_SOURCES : SYNC_SOURCES), items);
  }
  function sequence(isAsync, depth) {
    const start = isAsync ? "asyncSeq" : "seq";
    const part = () => (depth > 0 && between(0, 1) ? sequence(isAsync && between(0, 1), depth - 1) : source(isAsync));
    const first = part();
    const join = pick(Object.values(isAsync ? JOINS : SYNC_JOINS));
    let [code, items] = between(0, 2) ? join(first, part(), start) : [`${start}(${first.code})`, first.items];
    for (let count = between(0, 2); count > 0; count--) {
      const [step, apply] = pick(isAsync && between(0, 3) === 0 ? POOL_STEPS : STEPS)(between(1, 3));
      code += step;
      items = apply(items);
    }
    return { code, items };
  }
  return sequence(isAsync, between(0, 2));
}

export function randomProgram(random) {
  const { between, pick } = random;
  const isAsync = between(0, 2) === 0;
  const pipeline = randomPipeline(random, isAsync);
  if (pipeline.items.length > 200) return randomProgram(random);
  return programOf(pipeline, pick(isAsync || between(0, 1) ? ASYNC_READERS : SYNC_READERS), between(0, 2) === 0);
}

export function generate(random, scale) {
  return upTo(20_000 * scale).map(() => [randomProgram(random)]);
}
