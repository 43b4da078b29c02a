// Random pipelines, and a model of each step on plain arrays.
import fc from "fast-check";
import { Bitmask, count, GeneratorLen, LargeDataset, RingBuffer, range, repeat, seq } from "lenkit";
import { generate, spy, upTo } from "../helpers/sources.js";

/** A number that depends on all of an item, however nested. */
const digest = (item) => (Array.isArray(item) ? item.reduce((sum, part) => (sum * 3 + digest(part)) % 1009, 1) : item);
const test = (k) => (item, index) => (digest(item) + index) % (k + 2) > 0;
const mapper = (k) => (item, index) => digest(item) * 2 + index + k;
const firstFailing = (items, k) => [...items.map(test(k)), false].indexOf(false);
const groups = (items, size, stride, last) =>
  upTo(Math.max(0, Math.ceil((last + 1) / stride))).map((n) => items.slice(n * stride, n * stride + size));

/** A user's step that yields each item `times` times, leaves its source after item `last`, and ends with a 0. */
function repeating(times, last) {
  function* sync(items, index = 0) {
    for (const item of items) {
      yield* Array(times).fill(item);
      if (index++ === last) break;
    }
    yield 0;
  }
  async function* async(items, index = 0) {
    for await (const item of items) {
      yield* Array(times).fill(item);
      if (index++ === last) break;
    }
    yield 0;
  }
  return (items) => (Symbol.asyncIterator in items ? async : sync)(items);
}

/** `build(sequence, a, b, wrap)` adds the step, passing any callback through `wrap`. `model(items, a, b)` is its truth. */
export const STEPS = {
  map: { build: (s, a, _, wrap) => s.map(wrap(mapper(a))), model: (items, a) => items.map(mapper(a)) },
  mapConcurrently: {
    build: (s, a, b, wrap) => s.map(wrap(mapper(a)), Symbol.asyncIterator in s ? { concurrency: b + 2 } : {}),
    model: (items, a) => items.map(mapper(a)),
  },
  enumerate: { build: (s, a) => s.enumerate(a), model: (items, a) => items.map((item, index) => [index + a, item]) },
  scan: {
    build: (s, a, _, wrap) =>
      s.scan(
        wrap((sum, item, index) => sum + digest(item) + index),
        a,
      ),
    model: (items, a) =>
      items.map((_, at) => items.slice(0, at + 1).reduce((sum, item, i) => sum + digest(item) + i, a)),
  },
  reversed: { build: (s) => s.reversed(), model: (items) => items.toReversed() },
  shuffle: {
    build: (s, a, b) => s.shuffle({ seed: a - b }),
    // The order depends on the seed and the length alone. shuffle.test.js checks the orders themselves.
    model: (items, a, b) => [...range(items.length).shuffle({ seed: a - b })].map((index) => items[index]),
  },
  fullChunks: {
    build: (s, a) => s.chunks(a + 1, "only-full"),
    model: (items, a) => groups(items, a + 1, a + 1, items.length - a - 1),
  },
  partialWindows: {
    build: (s, a) => s.windows(a + 1, "allow-partial"),
    model: (items, a) => groups(items, a + 1, 1, Math.max(items.length - a - 1, items.length > 0 ? 0 : -1)),
  },
  transform: {
    build: (s, a, b) => s.transform(repeating(a % 3, b * 3), { length: (n) => Math.min(n, b * 3 + 1) * (a % 3) + 1 }),
    model: (items, a, b) => [...items.slice(0, b * 3 + 1).flatMap((item) => Array(a % 3).fill(item)), 0],
  },
  transformWithNoRule: {
    loses: true,
    build: (s, a) => s.transform(repeating(a % 3, Infinity)),
    model: (items, a) => [...items.flatMap((item) => Array(a % 3).fill(item)), 0],
  },
  take: { build: (s, a, b) => s.take(a + b), model: (items, a, b) => items.slice(0, a + b) },
  drop: { build: (s, a) => s.drop(a), model: (items, a) => items.slice(a) },
  slice: { build: (s, a, b) => s.slice(a, b * 3), model: (items, a, b) => items.slice(a, b * 3) },
  sliceFromEnd: {
    needsLength: true,
    build: (s, a, b) => s.slice(a - 3, 2 - b || undefined),
    model: (items, a, b) => items.slice(a - 3, 2 - b || undefined),
  },
  stepBy: { build: (s, a) => s.stepBy(a + 1), model: (items, a) => items.filter((_, index) => index % (a + 1) === 0) },
  chunks: { build: (s, a) => s.chunks(a + 1), model: (items, a) => groups(items, a + 1, a + 1, items.length - 1) },
  windows: { build: (s, a) => s.windows(a + 1), model: (items, a) => groups(items, a + 1, 1, items.length - a - 1) },
  shard: {
    needsLength: true,
    build: (s, a, b) => s.shard(a % (b + 1), b + 1),
    model(items, a, b) {
      const sizes = upTo(b + 1).map((part) => items.filter((_, index) => index % (b + 1) === part).length);
      const start = sizes.slice(0, a % (b + 1)).reduce((sum, size) => sum + size, 0);
      return items.slice(start, start + sizes[a % (b + 1)]);
    },
  },
  concat: {
    build: (s, a, b) => s.concat(upTo(a), range(b)),
    model: (items, a, b) => [...items, ...upTo(a), ...upTo(b)],
  },
  zip: {
    build: (s, a, b) => s.zip(range(a + b * 2)),
    model: (items, a, b) => items.slice(0, a + b * 2).map((item, index) => [item, index]),
  },
  cycle: {
    build: (s, a, b) => s.cycle().take(a * b),
    model: (items, a, b) => (items.length > 0 ? upTo(a * b).map((index) => items[index % items.length]) : []),
  },
  withLengthHint: { build: (s, a) => s.withLengthHint(a), model: (items) => items },
  withLength: { declares: true, build: (s, _, __, ___, items) => s.withLength(items.length), model: (items) => items },
  filter: {
    loses: true,
    build: (s, a, _, wrap) => s.filter(wrap(test(a))),
    model: (items, a) => items.filter(test(a)),
  },
  takeWhile: {
    loses: true,
    build: (s, a, _, wrap) => s.takeWhile(wrap(test(a))),
    model: (items, a) => items.slice(0, firstFailing(items, a)),
  },
  dropWhile: {
    loses: true,
    build: (s, a, _, wrap) => s.dropWhile(wrap(test(a))),
    model: (items, a) => items.slice(firstFailing(items, a)),
  },
  unique: {
    loses: true,
    build: (s, a, _, wrap) => s.unique(wrap((item) => digest(item) % (a + 2))),
    model: (items, a) =>
      items.filter((item, at) => at === items.findIndex((other) => (digest(other) - digest(item)) % (a + 2) === 0)),
  },
  flatMap: {
    loses: true,
    build: (s, a, _, wrap) => s.flatMap(wrap((item, index) => generate(upTo((digest(item) + index + a) % 3)))),
    model: (items, a) => items.flatMap((item, index) => upTo((digest(item) + index + a) % 3)),
  },
};

/** Each yields `0 … n - 1`. */
export const SOURCES = {
  array: { sized: true, make: upTo },
  typedArray: { sized: true, make: (n) => Int32Array.from(upTo(n)) },
  range: { sized: true, make: range },
  set: { sized: true, make: (n) => new Set(upTo(n)) },
  ring: { sized: true, make: (n) => RingBuffer.from(upTo(n), 20) },
  bitmask: { sized: true, make: (n) => Bitmask.from(upTo(n)) },
  chain: { sized: true, make: (n) => range(n >> 1).concat([], range(n >> 1, n)) },
  dataset: { sized: true, make: (n) => new LargeDataset(() => generate(upTo(n))) },
  indexedDataset: { sized: true, make: (n) => new LargeDataset(upTo(n)) },
  // Counting gives this a reach that it did not have when its pass was opened.
  datasets: {
    sized: true,
    make: (n) => new LargeDataset(range(n >> 1), { count: () => n >> 1 }).concat(new LargeDataset(range(n >> 1, n))),
  },
  oneShotDataset: { sized: true, make: (n) => new LargeDataset(spy(upTo(n))) },
  declared: { sized: true, make: (n) => new GeneratorLen(spy(upTo(n)), n) },
  infiniteOneShot: {
    sized: true,
    make: (n) =>
      count()
        .map((_, index) => index)
        .take(n),
  },
  infiniteIndexed: {
    sized: true,
    make: (n) =>
      repeat(0)
        .map((_, index) => index)
        .take(n),
  },
  oneShot: { sized: false, make: (n) => spy(upTo(n)) },
  unsized: { sized: false, make: (n) => seq(() => generate(upTo(n))) },
};

const small = fc.nat(5);
export const sizes = fc.nat(14);
export const stepLists = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), small, small), { maxLength: 5 });

/** Adds `steps` to a sequence of `0 … n - 1`, leaving out any that needs a length where there is none. */
export function apply(start, n, steps, startsSized, wrap = (callback) => callback) {
  let [sequence, items, sized] = [start, upTo(n), startsSized];
  for (const [name, a, b] of steps) {
    const step = STEPS[name];
    if (step.needsLength && !sized) continue;
    sequence = step.build(sequence, a, b, wrap, items);
    items = step.model(items, a, b);
    sized = step.declares || (sized && !step.loses);
  }
  return { sequence, items, sized };
}
