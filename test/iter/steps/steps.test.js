import {
  asyncSeq,
  chain,
  combinations,
  count,
  GeneratorLen,
  isIndexable,
  LargeDataset,
  len,
  lengthBounds,
  lengthHint,
  permutations,
  product,
  range,
  repeat,
  seq,
  sharedCount,
  zip,
} from "lenkit";
import { describe, expect, test, vi } from "vitest";
import { generate, spy, thrownBy, upTo } from "../../helpers/sources.js";

test("an iterator of 5 items has 3 after 2 pulls", () => {
  const iterator = seq(upTo(5)).map(String)[Symbol.iterator]();
  iterator.next();
  iterator.next();
  expect(len(iterator)).toBe(3);
});

test("11 items make 3 chunks of 4", () => {
  expect(len(range(11).chunks(4))).toBe(3);
});

test("take(2) pulls twice, and the generator's cleanup runs once", () => {
  const log = [];
  function* numbers() {
    try {
      for (;;) yield log.push("pull");
    } finally {
      log.push("cleanup");
    }
  }
  expect([...seq(numbers()).take(2)]).toEqual([1, 2]);
  expect(log).toEqual(["pull", "pull", "cleanup"]);
});

test("a length that is divided is exact up to 2^53", () => {
  const n = Number.MAX_SAFE_INTEGER;
  for (const size of [2, 3, 6361, 94906265, n - 1]) {
    const groups = Number((BigInt(n) + BigInt(size) - 1n) / BigInt(size));
    expect([len(range(n).chunks(size)), len(range(n).stepBy(size))]).toEqual([groups, groups]);
  }
});

test("an estimate flows through steps but is never exact", () => {
  const guessed = seq(generate([])).withLengthHint(100).drop(10).chunks(9);
  expect([lengthHint(guessed), lengthBounds(guessed)]).toEqual([10, { min: 0, max: Infinity }]);
});

test("more items than a page are collected whole", () => {
  const rows = upTo(20_000).map((n) => [n]);
  expect(seq(generate(rows)).toArray()).toEqual(rows);
  expect(seq(generate(rows)).reversed().toArray()).toEqual(rows.toReversed());
});

test("a pass sees items appended to its source", () => {
  const work = [1];
  for (const item of seq(work).map((n) => n + 1)) if (item < 5) work.push(item);
  expect(work).toEqual([1, 2, 3, 4]);
});

describe("jumping", () => {
  test.each([
    ["at", (s) => [s.at(1e14)], [1e14]],
    ["slice", (s) => s.slice(-2), [1e15 - 2, 1e15 - 1]],
    ["shard", (s) => s.shard(7, 5e14), [14, 15]],
    ["reversed", (s) => s.reversed().take(1), [1e15 - 1]],
  ])("%s runs the callback only for the items that it yields", (_, jump, items) => {
    const callback = vi.fn((_, index) => index);
    expect([...jump(range(1e15).map(callback))]).toEqual(items);
    expect(callback).toHaveBeenCalledTimes(items.length);
  });

  test("drop runs callbacks, and jumps where there are none", () => {
    const callback = vi.fn();
    range(5).map(callback).drop(3).toArray();
    expect(callback).toHaveBeenCalledTimes(5);
    expect([
      ...range(1e15)
        .enumerate()
        .drop(1e15 - 1),
    ]).toEqual([[1e15 - 1, 1e15 - 1]]);
  });

  test("a count that lets a source seek does not upset a pass that was already open", () => {
    const part = (from) => new LargeDataset(range(from, from + 3), { count: () => 3 });
    expect([...chain(part(0), part(3)).slice(0, -1).map(Number).shard(1, 2)]).toEqual([3, 4]);
  });

  test("a Seq is indexable only if all its parts can jump", () => {
    const each = [chain([1], range(3)), zip([1], range(3)), chain([1], new Set()), range(3).filter(Boolean)];
    expect(each.map(isIndexable)).toEqual([true, true, false, false]);
  });
});

describe.each([seq, asyncSeq])("bad input to %o", (wrap) => {
  const sizes = ["take", "drop", "stepBy", "chunks", "windows", "withLength"];
  const callbacks = ["map", "scan", "filter", "takeWhile", "dropWhile", "unique", "flatMap"];
  const cases = [
    ...sizes.flatMap((step) => [-1, 1.5, NaN, "2"].map((size) => [step, [size], size])),
    ...callbacks.map((step) => [step, [42], 42]),
    ...["concat", "zip"].map((step) => [step, [[], 42], 42]),
    ...["chunks", "windows", "stepBy"].map((step) => [step, [0], 0]),
    ["slice", [0.5], 0.5],
    ["slice", [0, NaN], NaN],
    ["shard", [3, 3], 3],
    ["shard", [0, 0], 0],
    ["enumerate", [NaN], NaN],
    ["withLengthHint", [-1], -1],
  ];

  test.each(cases)("%s(%j) is refused as it is built", (step, args, value) => {
    const source = spy([1]);
    const error = thrownBy(() => wrap(source)[step](...args));
    expect(["TypeError", "RangeError"]).toContain(error.name);
    expect(error.message).toMatch(new RegExp(`^Cannot call ${step}\\(\\).*not "?${value}"?$`));
    expect(source.log).toEqual([]);
  });

  test.each([
    ["toArray"],
    ["forEach", String],
    ["reduce", String],
    ["at", -1],
    ["reversed"],
    ["slice", -1],
    ["shard", 0, 2],
  ])("%s refuses an infinite sequence", async (call, ...args) => {
    await expect(async () =>
      wrap(count())
        .map(String)
        [call](...args),
    ).rejects.toThrow(`Cannot call ${call}() on an infinite`);
  });

  test("a step that needs the length refuses a sequence that has none", () => {
    expect(() => wrap(generate([])).shard(0, 2)).toThrow("unknown length");
    expect(() => wrap([1]).filter(Boolean).slice(-1)).toThrow("unknown length");
  });

  test("what is past a limit is refused at once", async () => {
    await expect(async () => wrap(range(1e9)).toArray()).rejects.toThrow("to 100000000, not 1000000000");
    expect(() => upTo(1001).reduce((deep) => deep.map(String), wrap([]))).toThrow("at most 1000 steps");
  });

  test("the ends agree with an array's", async () => {
    const items = [3, NaN, 0, 8];
    const big = (item) => item > 5;
    const calls = [
      ["find", big],
      ["some", big],
      ["every", big],
      ["includes", NaN],
      ["includes", -0],
      ["includes", 1],
      ["reduce", (a, b, i) => `${a},${b}@${i}`],
    ];
    for (const [end, argument] of calls)
      expect(await wrap(generate(items))[end](argument)).toEqual(items[end](argument));
    await expect(async () => wrap([]).reduce(String)).rejects.toThrow(TypeError);
  });
});

test.each([
  ["seq", () => seq(42)],
  ["asyncSeq", () => asyncSeq(null)],
  ["chain", () => chain([], {})],
  ["zip", () => zip(asyncSeq([]))],
  ["range", () => range(Infinity)],
  ["range", () => range("3")],
  ["repeat", () => repeat(0, -1)],
  ["count", () => count(NaN)],
  ["count", () => count(1n, 1)],
  ["sharedCount", () => sharedCount(new SharedArrayBuffer(16))],
  ["new GeneratorLen", () => new GeneratorLen(generate([]), 1.5)],
  ["product", () => product(count())],
  ["combinations", () => combinations([], -1)],
  ["permutations", () => permutations(5)],
])("%s refuses bad input by name", (call, make) => {
  expect(make).toThrow(`Cannot call ${call}()`);
});
