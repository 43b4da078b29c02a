import { asyncSeq, seq } from "lenkit";
import { checkLengthLaws, checkLengthLawsAsync } from "lenkit/testing";
import { expect, test } from "vitest";

test.each(["filter", "takeWhile", "dropWhile", "unique", "find", "some", "every"])(
  "%s of a sync sequence throws for an async function",
  (name) => {
    const call = () => seq([1, 2, 3])[name](async (n) => n > 2);
    expect(call).toThrow(TypeError);
    expect(call).toThrow(new RegExp(`${name}.*asyncSeq`));
  },
);

test.each(["map", "forEach"])("%s of a sync sequence throws for concurrency", (name) => {
  expect(() => seq([1])[name](String, { concurrency: 4 })).toThrow(new RegExp(`${name}.*asyncSeq`));
});

test("a sync map may still make promises, and an async sequence awaits its predicate", async () => {
  const promises = seq([1, 2, 3]).map(async (n) => n);
  expect(
    await asyncSeq(promises)
      .filter(async (n) => n > 2)
      .toArray(),
  ).toEqual([3]);
});

class Collection extends Map {
  at(index) {
    return [...this.values()].at(index);
  }
}
const collection = () => new Collection(Object.entries({ a: { n: 1 }, b: { n: 2 }, c: { n: 3 } }));

test("a class whose at means something else is iterated", () => {
  const [items, entries] = [seq(collection()), [...collection()]];
  expect([items.drop(1).toArray(), items.reversed().toArray(), items.at(-1)]).toEqual([
    entries.slice(1),
    entries.toReversed(),
    entries.at(-1),
  ]);
});

test("the law checkers compare at with iteration", async () => {
  const wrongAtTwo = () => ({ [Symbol.len]: () => 3, at: (n) => n % 2, [Symbol.iterator]: () => [0, 1, 2].values() });
  expect(() => checkLengthLaws(wrongAtTwo)).toThrow("law 8 (Seeking agrees with iterating) is broken: at(2) is 0");
  await expect(checkLengthLawsAsync(collection)).rejects.toThrow("law 8");
  let ids = 0;
  expect(() => checkLengthLaws(() => seq([1, 2]).map((n) => ({ n })))).not.toThrow();
  expect(() => checkLengthLaws(() => [{ id: ids++ }, { id: ids++ }])).not.toThrow();
});
