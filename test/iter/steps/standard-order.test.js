// The order of pulls, callbacks and closing, as ECMAScript 2025 gives it for the iterator helpers.
// Where the runtime has those helpers, the same table is checked against them too.
import { asyncSeq, Bitmask, count, GeneratorLen, RingBuffer, range, seq, TreeNode } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { collect, spy } from "../../helpers/sources.js";
import { skipUnless } from "../../helpers/systems.js";

const hasHelpers = typeof [].values().map === "function";
const fail = () => {
  throw new Error("callback failed");
};

// The source yields 1, 2, 3. `f(callback)` logs each call as its arguments; "^" is a pull and "x" a close.
const ORDERS = [
  ["map", (s, f) => s.map(f(String)), "^ 1,0 ^ 2,1 ^ 3,2 ^"],
  ["filter", (s, f) => s.filter(f((n) => n > 1)).take(1), "^ 1,0 ^ 2,1 x"],
  ["take", (s) => s.take(2), "^ ^ x"],
  ["take of all", (s) => s.take(3), "^ ^ ^ x"],
  ["take of none", (s) => s.take(0), "x"],
  ["take of more", (s) => s.take(9), "^ ^ ^ ^"],
  ["drop", (s, f) => s.map(f(Number)).drop(2).map(f(Number)), "^ 1,0 ^ 2,1 ^ 3,2 3,0 ^"],
  [
    "flatMap",
    (s, f, log) => s.flatMap(f(() => spy([7, 8], { log, name: "inner" }))).take(3),
    "^ 1,0 inner^ inner^ inner^ ^ 2,1 inner^ innerx x",
  ],
  ["a throwing callback", (s, f) => s.map(f(fail)), "^ 1,0 x callback failed"],
  ["forEach", (s, f) => s.forEach(f(String)), "^ 1,0 ^ 2,1 ^ 3,2 ^"],
  ["a throwing forEach", (s, f) => s.forEach(f(fail)), "^ 1,0 x callback failed"],
  ["reduce", (s, f) => s.reduce(f((a, b) => a + b)), "^ ^ 1,2,1 ^ 3,3,2 ^"],
  [
    "reduce from a value",
    (s, f) =>
      s.reduce(
        f((a, b) => a + b),
        5,
      ),
    "^ 5,1,0 ^ 6,2,1 ^ 8,3,2 ^",
  ],
  ["find", (s, f) => s.find(f((n) => n === 2)), "^ 1,0 ^ 2,1 x"],
  ["some", (s, f) => s.some(f((n) => n === 3)), "^ 1,0 ^ 2,1 ^ 3,2 x"],
  ["every", (s, f) => s.every(f((n) => n === 1)), "^ 1,0 ^ 2,1 x"],
];

const standard = (source) => Object.setPrototypeOf(source, Iterator.prototype);

describe.each([seq, asyncSeq, ...(hasHelpers ? [standard] : [])])("%o", (wrap) => {
  test.each(ORDERS)("%s", async (_, run, order) => {
    const log = [];
    const logged =
      (callback) =>
      (...args) =>
        log.push(args.join()) && callback(...args);
    try {
      const result = await run(wrap(spy([1, 2, 3], { log, name: "" })), logged, log);
      if (typeof result === "object") await collect(result);
    } catch (error) {
      log.push(error.message);
    }
    expect(log.join(" ").replaceAll(".next", "^").replaceAll(".return", "x")).toBe(order);
  });
});

test("the standard helpers work on our iterators", () => {
  skipUnless(hasHelpers, "this Node has no iterator helpers");
  const sources = [
    range(2),
    count(),
    new GeneratorLen([0, 1], 2),
    RingBuffer.from([0, 1], 2),
    Bitmask.from([0, 1]),
    progress([0, 1], { reporter() {} }),
  ];
  for (const source of sources) expect(source[Symbol.iterator]().take(2).map(String).toArray()).toEqual(["0", "1"]);
  expect(Iterator.from(count()).drop(1).next().value).toBe(1);
  expect(
    new TreeNode(1)
      .postOrder()
      .map((node) => node.value)
      .toArray(),
  ).toEqual([1]);
});
