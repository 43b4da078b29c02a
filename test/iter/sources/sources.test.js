import { once } from "node:events";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import {
  Chain,
  chain,
  combinations,
  count,
  GeneratorLen,
  LengthMismatchError,
  len,
  lengthBounds,
  permutations,
  product,
  range,
  repeat,
  seq,
  sharedCount,
  tryLen,
  zip,
  zipLongest,
  zipStrict,
} from "lenkit";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../helpers/process.js";
import { generate, spy, thrownBy, upTo } from "../../helpers/sources.js";

const MAX = Number.MAX_SAFE_INTEGER;

describe("range", () => {
  test("counts as Python's does", () => {
    expect([len(range(9, 2)), len(range(9, 2, -3))]).toEqual([0, 3]);
    for (const step of [0, NaN]) expect(() => range(9, 2, step)).toThrow(RangeError);
  });

  test("with fractions, no item reaches the stop", () => {
    expect([len(range(1, 1.3, 0.1)), [...range(1, 1.3, 0.1)].length]).toEqual([3, 3]);
    const tenths = fc.integer({ min: -60, max: 60 }).map((n) => n / 10);
    const property = fc.property(tenths, tenths, tenths.filter(Boolean), (start, stop, step) => {
      const items = upTo(130)
        .map((i) => start + i * step)
        .filter((item) => (step > 0 ? item < stop : item > stop));
      const actual = range(start, stop, step);
      expect([len(actual), [...actual]]).toEqual([items.length, items]);
      expect(items.map((item) => actual.indexOf(item))).toEqual(upTo(items.length));
      expect([actual.includes(stop), actual.includes(start + step / 2), actual.includes(NaN)]).toEqual([
        false,
        false,
        false,
      ]);
    });
    fc.assert(property);
  });

  test("is exact across all the safe integers", () => {
    const wide = range(-MAX, MAX, 3);
    expect([len(wide), wide.at(-1), wide.indexOf(MAX - 2)]).toEqual([6004799503160661, MAX - 2, 6004799503160660]);
  });
});

describe("a length past 2^53", () => {
  const long = chain(range(MAX), range(6));

  test("is refused, not rounded", () => {
    expect(() => len(long)).toThrow(RangeError);
    expect([tryLen(long), lengthBounds(long)]).toEqual([undefined, { min: MAX, max: Infinity }]);
    expect([undefined, 6]).toContain(tryLen(long.drop(MAX)));
    expect(long.drop(MAX).toArray()).toEqual(upTo(6));
  });

  test("becomes exact again under take", () => {
    expect(len(permutations(range(30)).take(5))).toBe(5);
  });
});

describe("count", () => {
  test("tells its current and next values, and outlives a break", () => {
    const ids = count(10, 5);
    expect([ids.current, ids.peek()]).toEqual([5, 10]);
    for (const id of ids) if (id === 15) break;
    expect([ids.current, ids.peek(), ids.next().value]).toEqual([15, 20, 20]);
  });

  test("does not drift, and takes bigints", () => {
    expect(count(0, 0.1).at(1000)).toBe(100);
    expect(
      count(2n ** 64n)
        .take(2)
        .toArray(),
    ).toEqual([2n ** 64n, 2n ** 64n + 1n]);
  });

  test("throws rather than repeat an integer", () => {
    const ids = count(MAX);
    expect(ids.next().value).toBe(MAX);
    expect(() => ids.next()).toThrow(RangeError);
    expect(ids.current).toBe(MAX);
  });

  test("gives an exact length to zip and take", () => {
    expect([len(zip(count(), [1, 2])), len(count().take(5))]).toEqual([2, 5]);
  });
});

test("sharedCount hands no value to two threads", async () => {
  const ids = sharedCount(7);
  const ready = new Int32Array(new SharedArrayBuffer(4));
  const code = `
    const { parentPort, workerData: { root, buffer, ready } } = require("node:worker_threads");
    const ids = require("node:module").createRequire(root)("lenkit").sharedCount(buffer);
    Atomics.add(ready, 0, 1);
    while (Atomics.load(ready, 0) < 3);
    parentPort.postMessage(ids.take(200000).toArray());`;
  const workerData = { root: `${ROOT}package.json`, buffer: ids.buffer, ready };
  const answers = await Promise.all(
    upTo(3).map(() => once(new Worker(code, { eval: true, execArgv: [], workerData }), "message")),
  );
  const values = Float64Array.from(answers.flat(2)).sort();
  expect([values.length, values.findIndex((value, index) => value !== index + 7), ids.peek()]).toEqual([
    600_000, -1, 600_007,
  ]);
});

describe("GeneratorLen", () => {
  test("reports what remains, and takes a new total", () => {
    const sized = new GeneratorLen(generate(upTo(7)), 5);
    sized.next();
    sized.next();
    expect([len(sized), sized.total, sized.consumed]).toEqual([3, 5, 2]);
    expect(() => sized.setTotal(1)).toThrow(RangeError);
    sized.setTotal(7);
    expect([len(sized), [...sized]]).toEqual([5, [2, 3, 4, 5, 6]]);
  });

  test.each([
    [2, 2],
    [9, 4],
  ])("a source of %i items declared as 3 is a mismatch", (n, actual) => {
    const source = spy(upTo(n));
    for (const declared of [new GeneratorLen(source, 3), seq(() => upTo(n)).withLength(3)]) {
      const error = thrownBy(() => [...declared]);
      expect(error).toBeInstanceOf(LengthMismatchError);
      expect(error).toMatchObject({ expected: 3, actual, message: expect.stringContaining("withLengthHint") });
    }
    expect(source.closes).toBe(n > 3 ? 1 : 0);
  });

  test("return closes the source once", () => {
    const source = spy(upTo(5));
    const sized = new GeneratorLen(source, 5);
    sized.return();
    sized.return();
    expect([source.closes, len(sized), sized.next().done]).toEqual([1, 0, true]);
  });
});

describe("chain", () => {
  test("follows its parts as they grow", () => {
    const part = [1];
    const all = new Chain(part, "ab").map(String);
    part.push(2);
    expect([len(all), ...all]).toEqual([4, "1", "2", "a", "b"]);
  });

  test("takes more parts than can be spread", () => {
    expect(len(Chain.from(upTo(200_000).map((n) => [n])))).toBe(200_000);
  });

  test("can be grown by 30,000 calls of concat, from either end", () => {
    let [appended, prepended] = [seq([]), seq([])];
    for (const n of range(30_000)) [appended, prepended] = [appended.concat([n]), chain([n], prepended)];
    expect([len(appended), len(prepended)]).toEqual([30_000, 30_000]);
    expect(appended.toArray()).toEqual(upTo(30_000));
    expect(prepended.reversed().toArray()).toEqual(upTo(30_000));
  });
});

describe("zips", () => {
  test("take the least, the most, or refuse", () => {
    expect([len(zip("abcde", [1, 2, 3])), len(zipLongest("abcde", [1, 2, 3]))]).toEqual([3, 5]);
    expect([...zipLongest("ab", [1])]).toEqual([
      ["a", 1],
      ["b", undefined],
    ]);
    expect(thrownBy(() => len(zipStrict("abc", [1])))).toMatchObject({
      name: "LengthMismatchError",
      expected: 3,
      actual: 1,
    });
    expect(() => [...zipStrict(generate("ab"), generate("abc"))]).toThrow(LengthMismatchError);
  });

  test("one iterator that feeds a pipeline twice has no length, and is closed once", () => {
    const source = spy(upTo(6));
    const sized = new GeneratorLen(source, 6);
    for (const twice of [zip(sized, sized), chain(sized, sized.map(String))]) expect(tryLen(twice)).toBeUndefined();
    expect(zip(sized, sized).take(2).toArray()).toEqual([
      [0, 1],
      [2, 3],
    ]);
    expect(source.closes).toBe(1);
  });
});

describe("combinatorics", () => {
  const tuples = (pools) => pools.reduce((all, pool) => all.flatMap((row) => pool.map((item) => [...row, item])), [[]]);

  test("start at once on a large pool", () => {
    expect(permutations(range(200_000)).at(1).slice(-2)).toEqual([199_999, 199_998]);
    expect(combinations(range(1e15), 2).at(3)).toEqual([0, 4]);
  });

  test("have closed-form lengths", () => {
    expect(len(combinations(range(44), 22))).toBe(2104098963720);
    expect([len(permutations(range(18))), len(product(range(1e7), range(1e7)))]).toEqual([6402373705728000, 1e14]);
  });

  test.each([upTo, (n) => generate(upTo(n))])("match brute force, in Python's order", (make) => {
    for (const [n, k] of tuples([upTo(5), upTo(6)])) {
      const all = tuples(upTo(k).map(() => upTo(n)));
      const distinct = all.filter((row) => new Set(row).size === k);
      const rising = all.filter((row) => row.every((item, at) => at === 0 || row[at - 1] < item));
      expect([...product(...upTo(k).map(() => make(n)))]).toEqual(all);
      expect([...permutations(make(n), k)]).toEqual(distinct);
      expect([...combinations(make(n), k)]).toEqual(rising);
      expect([len(permutations(range(n), k)), len(combinations(range(n), k))]).toEqual([
        distinct.length,
        rising.length,
      ]);
    }
  });
});

test("console.log shows the length, and items only where that has no effect", () => {
  const source = spy([1]);
  const shown = [
    range(3),
    repeat("a"),
    seq([1]).map(() => source.next()),
    seq(source),
    range(5).filter(Boolean),
    count(),
  ];
  expect(shown.map((each) => inspect(each).replace(/\s+/g, " "))).toEqual([
    "Range(3) [ 0, 1, 2 ]",
    `Seq(Infinity) [ ${"'a', ".repeat(10)}... ]`,
    "Seq(1)",
    "Seq(unknown)",
    "Seq(0..5)",
    "Count(Infinity)",
  ]);
  expect(source.pulls).toBe(0);
});

test.each([Uint8Array, Array])("a subclass of %o with an iterator of its own is read as for…of reads it", (Base) => {
  class Doubled extends Base {
    *[Symbol.iterator]() {
      for (let index = 0; index < this.length; index++) yield 2 * this[index];
    }
  }
  const items = seq(Doubled.of(0, 1, 2));
  expect([items.toArray(), items.drop(1).toArray(), items.reversed().toArray(), items.at(2)]).toEqual([
    [0, 2, 4],
    [2, 4],
    [4, 2, 0],
    4,
  ]);
});
