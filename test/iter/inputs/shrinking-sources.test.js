// A loop may remove the item that it is on from a Set, a Map or a Bitmask.
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { asyncSeq, Bitmask, chain, len, seq } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";

const deleteItem = (set, item) => set.delete(item);

/** Each has a function that makes a collection of numbers, and one that removes an item as a loop gets it. */
const COLLECTIONS = {
  "a Set": [(numbers) => new Set(numbers), deleteItem],
  "a Set of another realm": [(numbers) => new (runInNewContext("Set"))(numbers), deleteItem],
  "a Map": [(numbers) => new Map(numbers.map((n) => [n, "value"])), (map, [key]) => map.delete(key)],
  "a Bitmask": [(numbers) => Bitmask.from(numbers, 300), (mask, bit) => mask.clearBit(bit)],
};

/** Each has a function that wraps a collection, and the number of items that the wrapper skips. */
const PASSES = [
  [(source) => seq(source), 0],
  [(source) => chain([], source).map((item) => item), 0],
  [(source) => seq(source).drop(2), 2],
  [(source) => progress(source, { reporter() {} }), 0],
];

describe.each(Object.keys(COLLECTIONS))("%s", (name) => {
  const [make, remove] = COLLECTIONS[name];

  test("has the length that remains, whichever of its items the loop removes and whenever it asks", () => {
    const steps = fc.uniqueArray(fc.tuple(fc.nat(299), fc.boolean(), fc.boolean()), { selector: ([n]) => n });
    fc.assert(
      fc.property(steps, fc.constantFrom(...PASSES), (steps, [wrap, skipped]) => {
        const source = make(steps.map(([number]) => number));
        const iterator = wrap(source)[Symbol.iterator]();
        let taken = skipped;
        for (const item of iterator) {
          const [, removes, asks] = steps[taken++];
          if (asks) expect(len(iterator)).toBe(steps.length - taken);
          if (removes) remove(source, item);
          if (asks) expect(len(iterator)).toBe(steps.length - taken);
        }
        expect(taken).toBe(Math.max(skipped, steps.length));
      }),
    );
  });

  test.each([
    ["itself", (source) => source],
    ["an async sequence", (source) => asyncSeq(source)],
  ])("keeps the total of a bar over %s", async (_, wrap) => {
    const source = make([1, 2, 3, 40, 50, 200]);
    const { seen, options } = recorder();
    for await (const item of progress(wrap(source), options)) remove(source, item);
    const lines = new Set(seen.map(({ done, total }) => `${done}/${total}`));
    expect([...lines].join(" ")).toBe("0/6 1/6 2/6 3/6 4/6 5/6 6/6");
  });

  test("still has the length that remains if the loop removes an item ahead", () => {
    const source = make([1, 2, 3, 40]);
    const [, , third] = source;
    const iterator = seq(source)[Symbol.iterator]();
    iterator.next();
    remove(source, third);
    expect([len(iterator), [...iterator].length]).toEqual([2, 2]);
  });
});

test("a collection that only resembles a Set is just iterated", () => {
  let sizeReads = 0;
  class SlowSize extends Set {
    get size() {
      sizeReads++;
      return super.size;
    }
  }
  function get(set, key, receiver) {
    const value = Reflect.get(set, key, receiver);
    return typeof value === "function" ? value.bind(set) : value;
  }
  const numbers = Array.from({ length: 100 }, (_, index) => index);
  const tagged = { [Symbol.toStringTag]: "Set", [Symbol.iterator]: () => new Set(numbers).values() };
  for (const source of [new SlowSize(numbers), new Proxy(new Set(numbers), { get }), tagged]) {
    expect([...seq(source)]).toEqual(numbers);
  }
  expect(sizeReads).toBeLessThan(5);
});

test("removals under chunks, which are not supported, do not cut a chunk short", () => {
  const set = new Set([0, 1, 2, 3, 4]);
  const chunks = [];
  for (const chunk of seq(set).chunks(2)) {
    if (chunks.push(chunk.join()) !== 2) continue;
    for (const item of chunk) set.delete(item);
    set.add(10);
  }
  expect(chunks).toEqual(["0,1", "2,3", "4,10"]);
});
