import { asyncSeq, Chain, count, isIndexable, LEN, len, range, seq } from "lenkit";
import { expect, test } from "vitest";
import { generate, generateAsync, upTo } from "../../helpers/sources.js";

const orderOf = (n, seed) => range(n).shuffle({ seed }).toArray();

/** How many standard deviations the counts are from being even, by Pearson's test. */
function unevenness(counts, cells) {
  const expected = counts.reduce((sum, each) => sum + each, 0) / cells;
  const chiSquared = counts.reduce(
    (sum, each) => sum + (each - expected) ** 2 / expected,
    (cells - counts.length) * expected,
  );
  return Math.abs(chiSquared - (cells - 1)) / Math.sqrt(2 * (cells - 1));
}
function tally(keys) {
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts.values()];
}

test("it is a permutation on both sides of each power of two", () => {
  for (const n of upTo(19).flatMap((power) => [2 ** power - 1, 2 ** power, 2 ** power + 1])) {
    expect(
      Int32Array.from(orderOf(n, n))
        .sort()
        .findIndex((item, index) => item !== index),
    ).toBe(-1);
    expect(len(range(n).shuffle())).toBe(n);
  }
  for (const n of range(19, 54).flatMap((power) => [2 ** power - 1, Math.min(2 ** power + 1, 2 ** 53 - 1)])) {
    const shuffled = range(n).shuffle({ seed: 1 });
    const some = [...shuffled.take(200), ...shuffled.slice(-200)];
    expect(new Set(some.filter((item) => Number.isInteger(item) && item >= 0 && item < n)).size).toBe(400);
  }
});

test("all 120 orders of five items are equally likely, and neighbouring seeds are unrelated", () => {
  const orders = upTo(36_000).map((seed) => orderOf(5, seed));
  expect(unevenness(tally(orders.map(String)), 120)).toBeLessThan(4);
  expect(unevenness(tally(orders.slice(1).map((order, at) => `${order[0]} ${orders[at][0]}`)), 25)).toBeLessThan(4);
});

test.each([4096, 4097, 100_003, 1e15])("an order of %d shows no pattern between neighbours", (n) => {
  const seeds = upTo(Math.ceil(1e5 / n));
  const runs = seeds.map((seed) => range(n).shuffle({ seed }).take(1e5).toArray());
  const band = (item) => Math.floor((item / n) * 16);
  for (const gap of [1, 2, 64, 128, 512]) {
    const pairs = runs.flatMap((items) => items.slice(gap).map((item, at) => [item, items[at]]));
    expect(unevenness(tally(pairs.map(([a, b]) => band(a) * 16 + band(b))), 256)).toBeLessThan(4);
    expect(unevenness(tally(pairs.map(([a, b]) => (a % 16) * 16 + (b % 16))), 256)).toBeLessThan(4);
  }
});

test("over many seeds, a large order's first two items fall anywhere", () => {
  const starts = upTo(20_000).map((seed) => range(6400).shuffle({ seed }).take(2).toArray());
  expect(unevenness(tally(starts.map(([a, b]) => (b - a + 6400) % 640)), 640)).toBeLessThan(4);
  expect(unevenness(tally(starts.map(([a]) => Math.floor(a / 10))), 640)).toBeLessThan(4);
});

// A seed's order is a promise to users. These values must never change.
test.each([
  [5, 1, [0, 1, 2, 4, 3]],
  [10, 0, [1, 9, 2, 5, 4, 7, 6, 8, 0, 3]],
  [10, -1, [3, 6, 1, 7, 9, 0, 8, 2, 4, 5]],
  [4096, 42, [91, 2777, 79, 1863, 3187, 170]],
  [4097, 42, [3735, 3362, 2079, 2072, 178, 106]],
  [1000000, 9007199254740991, [758583, 263778, 163415, 725886, 719, 753894]],
  [1000000000000000, 7, [653353129136198, 186819938108298]],
])("the order of %d items from seed %d is fixed", (n, seed, first) => {
  expect(range(n).shuffle({ seed }).take(first.length).toArray()).toEqual(first);
});

test("the order is the same from any source, and on every pass", async () => {
  const order = orderOf(50, 3);
  for (const source of [upTo(50), new Set(upTo(50)), generate(upTo(50))]) {
    expect(seq(source).shuffle({ seed: 3 }).toArray()).toEqual(order);
  }
  expect(
    await asyncSeq(generateAsync(upTo(50)))
      .shuffle({ seed: 3 })
      .toArray(),
  ).toEqual(order);
  const unseeded = range(50).shuffle();
  expect(unseeded.toArray()).toEqual(unseeded.toArray());
  expect(unseeded.toArray()).not.toEqual(range(50).shuffle().toArray());
});

test("shard and slice read only their own items", () => {
  const read = [];
  const shuffled = range(1e15)
    .map((item) => read.push(item) && item)
    .shuffle({ seed: 1 });
  expect(isIndexable(shuffled)).toBe(true);
  expect([shuffled.at(7), ...shuffled.shard(3, 5e14), ...shuffled.slice(-2)]).toEqual(read);
  expect(read).toHaveLength(5);
});

test("a pass over a chain asks each part for its length a fixed number of times", () => {
  let asked = 0;
  const part = (n) => ({
    [LEN]: () => ++asked && 1,
    at: (index) => [n][index],
    [Symbol.iterator]: () => generate([n]),
  });
  expect(Chain.from(upTo(3000).map(part)).shuffle({ seed: 1 }).toArray()).toEqual(orderOf(3000, 1));
  expect(asked).toBeLessThan(3000 * 20);
});

test("it refuses an infinite source and a bad seed", () => {
  expect(() => count().shuffle()).toThrow(/shuffle.*infinite/);
  for (const seed of [1.5, NaN, "1", null])
    expect(() => range(3).shuffle({ seed })).toThrow("shuffle(): the seed must be");
  expect(() => range(3).shuffle(42)).toThrow("the options must be an object, not 42");
});
