import { ASYNC_LEN, LEN, LENGTH_HINT } from "lenkit";
import { checkLengthLaws, checkLengthLawsAsync } from "lenkit/testing";
import { expect, test } from "vitest";
import { generate, generateAsync } from "../helpers/sources.js";

/** A lawful one-shot iterator over three items, with whatever `fault` returns laid over it. */
function iterator(fault = () => ({})) {
  const items = [1, 2, 3];
  return {
    next: () => (items.length > 0 ? { value: items.shift(), done: false } : { value: undefined, done: true }),
    return() {
      items.length = 0;
      return { value: undefined, done: true };
    },
    [LEN]: () => items.length,
    [Symbol.iterator]() {
      return this;
    },
    ...fault(items),
  };
}

const over = (hooks) => ({ [Symbol.iterator]: () => generate([1, 2, 3]), ...hooks });

const BROKEN = [
  ["too long a length", 1, () => over({ [LEN]: () => 4 })],
  ["too short a length", 1, () => over({ [LEN]: () => 2 })],
  ["too high a minimum", 2, () => over({ [LENGTH_HINT]: () => ({ min: 4, max: 9 }) })],
  ["too low a maximum", 2, () => over({ [LENGTH_HINT]: () => ({ min: 0, max: 2 }) })],
  ["a query that consumes", 3, () => iterator((items) => ({ [LEN]: () => items.splice(0).length }))],
  ["a query that reorders", 3, () => iterator((items) => ({ [LEN]: () => items.sort((a, b) => b - a).length }))],
  ["a remainder that stands still", 5, () => iterator((items) => ({ [LEN]: () => (items.length > 0 ? 3 : 0) }))],
  [
    "a length that outlives a one-shot pass",
    5,
    () => ({
      [LEN]: () => 3,
      items: generate([1, 2, 3]),
      [Symbol.iterator]() {
        return this.items;
      },
    }),
  ],
  ["items after return()", 6, () => iterator(() => ({ return: () => ({ done: true }) }))],
  [
    "items after the end",
    6,
    () =>
      iterator((items) => ({
        next: () => (items.length > 0 ? { value: items.shift() } : { done: items.push(9) > 0 }),
      })),
  ],
];

test("a lawful iterable passes", async () => {
  for (const make of [() => iterator(), () => [1, 2], () => new Set("ab"), () => "a😀", () => generate([1])]) {
    expect(() => checkLengthLaws(make)).not.toThrow();
    await expect(checkLengthLawsAsync(make)).resolves.toBeUndefined();
  }
});

test.each(BROKEN)("%s breaks law %i", async (_, law, make) => {
  expect(() => checkLengthLaws(make)).toThrow(`Length law ${law} `);
  await expect(checkLengthLawsAsync(make)).rejects.toThrow(`Length law ${law} `);
});

test("a wrong async length breaks law 1", async () => {
  const make = () => ({ [ASYNC_LEN]: async () => 2, [Symbol.asyncIterator]: () => generateAsync([1]) });
  await expect(checkLengthLawsAsync(make)).rejects.toThrow("law 1 (Exact or refused)");
});

test("an endless iterable is read only so far, and cannot claim a length", () => {
  const endless = (hooks) => () => ({ [Symbol.iterator]: () => ({ next: () => ({ value: 0 }) }), ...hooks });
  expect(() => checkLengthLaws(endless(), { maxItems: 50 })).not.toThrow();
  expect(() => checkLengthLaws(endless({ [LEN]: () => 10 }), { maxItems: 50 })).toThrow("law 1");
});

test("bad arguments are refused", () => {
  expect(() => checkLengthLaws([1])).toThrow("must be a function");
  expect(() => checkLengthLaws(() => 5)).toThrow("must be iterable");
});
