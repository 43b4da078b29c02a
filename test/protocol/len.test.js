import { Readable } from "node:stream";
import { runInNewContext } from "node:vm";
import { List } from "immutable";
import {
  ASYNC_LEN,
  count,
  isEmpty,
  isIndexable,
  isSized,
  LargeDataset,
  LEN,
  LENGTH_HINT,
  len,
  lenAsync,
  lenByCounting,
  lengthBounds,
  lengthHint,
  permutations,
  RingBuffer,
  range,
  seq,
  tryLen,
} from "lenkit";
import { describe, expect, test, vi } from "vitest";
import { script } from "../helpers/process.js";
import { generate, thrownBy } from "../helpers/sources.js";

const hooked = (value) => ({ [LEN]: () => value });
const hinted = (value) => ({ [LENGTH_HINT]: () => value, *[Symbol.iterator]() {} });

test("the symbols are registered, and installed on Symbol", () => {
  expect([LEN, LENGTH_HINT, ASYNC_LEN].map(Symbol.keyFor)).toEqual([
    "Symbol.len",
    "Symbol.lengthHint",
    "Symbol.asyncLen",
  ]);
  expect([Symbol.len, Symbol.lengthHint, Symbol.asyncLen]).toEqual([LEN, LENGTH_HINT, ASYNC_LEN]);
});

test.each(["lenkit", "lenkit/node", "lenkit/progress", "lenkit/testing"])("%s installs the symbols", (entry) => {
  expect(script(`import "${entry}"; console.log(Symbol.len)`).stdout).toBe("Symbol(Symbol.len)\n");
});

test("the constants work where Symbol is frozen", () => {
  const code = `Object.freeze(Symbol); const { len, LEN } = await import("lenkit"); console.log(Symbol.len, len({ [LEN]: () => 4 }))`;
  expect(script(code).stdout).toBe("undefined 4\n");
});

describe("built-ins", () => {
  test.each([
    ["an array", [1, undefined, 3], 3],
    ["a typed array", new Float64Array(4), 4],
    ["a Map", new Map([[1, 2]]), 1],
    ["a Set", new Set("aab"), 2],
    ["an ArrayBuffer", new ArrayBuffer(9), 9],
    ["a DataView", new DataView(new ArrayBuffer(9), 2), 7],
    ["a string, in code points", "a😀", 2],
    ["lone surrogates", "\ude00\ud83d", 2],
    ["a boxed string", Object("a😀"), 2],
    ["a dictionary", { length: 9, [Symbol("hidden")]: 1 }, 1],
    ["a dictionary with no prototype", Object.assign(Object.create(null), { a: 1, b: 2 }), 2],
    ["URLSearchParams", new URLSearchParams("a=1&a=2"), 2],
    ["an Immutable.js list", List([1, 2, 3]), 3],
    ["an array with a hook", Object.assign([1], hooked(5)), 5],
  ])("%s", (_, value, length) => {
    expect(len(value)).toBe(length);
  });

  test("values from another realm", () => {
    const values = runInNewContext(
      "[[1], new Set([1]), new Map([[1, 1]]), new Uint8Array(1), new ArrayBuffer(1), { a: 1 }]",
    );
    expect(Array.from(values, len)).toEqual([1, 1, 1, 1, 1, 1]);
  });

  test.each([
    ["a function", (a) => a],
    ["a number", 42],
    ["null", null],
    ["undefined", undefined],
    ["a promise", Promise.resolve([])],
    ["a Blob", new Blob(["abc"])],
    ["a Node stream", Readable.from([1])],
    ["a web stream", new ReadableStream()],
    ["a generator", generate([1])],
    ["a plain iterator", { next() {} }],
    ["a plain iterable", { *[Symbol.iterator]() {} }],
    [
      "a vector",
      new (class Vector {
        length = 5;
      })(),
    ],
  ])("%s has none", (_, value) => {
    expect([tryLen(value), isSized(value)]).toEqual([undefined, false]);
    expect(() => len(value)).toThrow(TypeError);
  });
});

describe("errors say what to do", () => {
  test.each([
    [
      generate([]),
      "Cannot take len() of a Generator: its length is unknown. Declare it with GeneratorLen, or use lenByCounting()",
    ],
    [count(), "it is infinite. Limit it with take()"],
    [range(3).filter(Boolean), "Declare it with withLength()"],
    [{ [Symbol.iterator]: () => generate([]) }, "seq(x).withLength(n)"],
    [{ [Symbol.asyncIterator]() {} }, "asyncSeq(x).withLength(n)"],
    [new Map().keys(), "Use the collection itself"],
    [[].entries(), "Use the collection itself"],
    [42, "Cannot take len() of 42"],
    [
      new (class Early {
        undefined() {}
      })(),
      "Import lenkit before",
    ],
  ])("%#", (value, message) => {
    expect(() => len(value)).toThrow(message);
  });

  test.each([
    ["foo", TypeError, '"foo"'],
    [1.5, TypeError, "1.5"],
    [NaN, TypeError, "NaN"],
    [3n, TypeError, "3n"],
    [null, TypeError, "null"],
    [-1, RangeError, "-1"],
    [2 ** 53, RangeError, "9007199254740992"],
  ])("a hook that returns %s", (value, Failure, shown) => {
    for (const ask of [len, tryLen, lengthHint, lengthBounds, isSized, isEmpty]) {
      const error = thrownBy(() => ask(hooked(value)));
      expect(error).toBeInstanceOf(Failure);
      expect(error.message).toContain(`Symbol.len returned ${shown}`);
    }
  });

  test("a pipeline too long to state", () => {
    expect(tryLen(permutations(range(30)))).toBeUndefined();
    expect(() => len(permutations(range(30)))).toThrow(RangeError);
    expect(lengthBounds(permutations(range(30)))).toEqual({ min: Number.MAX_SAFE_INTEGER, max: Infinity });
  });
});

describe("hints", () => {
  test("an estimate is never passed off as exact", () => {
    expect([tryLen(hinted(7)), lengthHint(hinted(7))]).toEqual([undefined, 7]);
    expect(lengthBounds(hinted(7))).toEqual({ min: 0, max: Infinity });
  });

  test("the estimate and the fallback are held within the bounds", () => {
    expect(lengthHint(hinted({ min: 2, max: 5, estimate: 9 }))).toBe(5);
    expect(lengthHint(hinted({ min: 2, max: 5 }))).toBe(2);
    expect(lengthHint(generate([]), 8)).toBe(8);
    expect(lengthHint(count(), 8)).toBe(8);
    expect(lengthBounds(count())).toEqual({ min: Infinity, max: Infinity });
  });

  test("the object form spares the call to Symbol.len", () => {
    const value = { ...hinted({ min: 1, max: 4 }), [LEN]: vi.fn() };
    expect([lengthBounds(value), lengthHint(value)]).toEqual([{ min: 1, max: 4 }, 1]);
    expect(value[LEN]).not.toHaveBeenCalled();
  });

  test.each(["3", -1, NaN, { min: 3, max: 2 }, { min: 0 }, { min: 0, max: 1, estimate: "x" }])(
    "%j is refused",
    (hint) => {
      expect(() => lengthBounds(hinted(hint))).toThrow("Symbol.lengthHint returned");
    },
  );
});

test("lenAsync waits on the hook, checks its answer, and falls back on len", async () => {
  expect(await lenAsync({ [ASYNC_LEN]: async () => 3 })).toBe(3);
  expect(await lenAsync([1, 2])).toBe(2);
  await expect(lenAsync({ [ASYNC_LEN]: async () => -3 })).rejects.toThrow(RangeError);
  await expect(lenAsync(generate([]))).rejects.toThrow("Cannot take lenAsync()");
});

test("lenByCounting consumes, and refuses what is infinite or not iterable", () => {
  expect(lenByCounting(generate([1, 2, 3]))).toBe(3);
  expect(() => lenByCounting(count().map(String))).toThrow("infinite");
  expect(() => lenByCounting(5)).toThrow("not 5");
});

test("isEmpty answers wherever the bounds settle it", () => {
  const values = [[], [0], count(), seq([]).filter(Boolean), seq([1]).concat(generate([])), new LargeDataset(() => [])];
  expect(values.map(isEmpty)).toEqual([true, false, false, true, false, true]);
  expect(() => isEmpty(seq([1]).filter(Boolean))).toThrow(TypeError);
});

test("isIndexable", () => {
  const yes = [[], new Uint8Array(1), range(3), range(3).map(String), new RingBuffer(1), { ...hooked(1), at() {} }];
  const no = [new Map(), new Set(), "abc", seq(new Set([1])), range(3).filter(Boolean), count(), { at() {} }, null];
  expect(yes.map(isIndexable)).toEqual(yes.map(() => true));
  expect(no.map(isIndexable)).toEqual(no.map(() => false));
});

test("a FormData and a Headers have as many items as iterating yields", () => {
  for (const entries of [new FormData(), new Headers()]) {
    expect(len(entries)).toBe(0);
    for (const name of ["a", "a", "set-cookie", "set-cookie"]) entries.append(name, "1");
    expect(len(entries)).toBe(entries instanceof Headers ? 3 : 4);
  }
});
