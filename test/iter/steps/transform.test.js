import { on } from "node:events";
import { PassThrough } from "node:stream";
import { asyncSeq, count, LargeDataset, LengthMismatchError, len, lengthBounds, range, seq, tryLen } from "lenkit";
import { expect, test } from "vitest";
import { collect, generate, spy, upTo } from "../../helpers/sources.js";

function* pairs(items) {
  let [previous, isFirst] = [undefined, true];
  for (const item of items) {
    if (!isFirst) yield [previous, item];
    [previous, isFirst] = [item, false];
  }
}
const length = (n) => Math.max(0, n - 1);

test("the rule is live, and needs an exact length", () => {
  const items = [1, 2, 3];
  const paired = seq(items).transform(pairs, { length });
  expect(len(paired)).toBe(2);
  items.push(4);
  expect([len(paired), paired.toArray().length]).toEqual([3, 3]);
  for (const unknown of [
    range(3).transform(pairs),
    range(3).filter(Boolean).transform(pairs, { length }),
    count().transform(pairs, { length }),
  ]) {
    expect([tryLen(unknown), lengthBounds(unknown)]).toEqual([undefined, { min: 0, max: Infinity }]);
  }
});

test("the rule is only given real lengths", () => {
  const asked = [];
  const halves = new LargeDataset(() => generate(upTo(8))).transform((items) => seq(items).stepBy(2), {
    length: (n) => asked.push(n) && n / 2,
  });
  expect(halves.shard(1, 2).toArray()).toEqual([4, 6]);
  expect(new Set(asked)).toEqual(new Set([8]));
});

test("a wrong rule is an error where it shows, and nothing is read ahead", () => {
  for (const [rule, actual, delivered] of [
    [2, 3, 2],
    [9, 4, 4],
  ]) {
    const source = spy(upTo(5));
    const seen = [];
    const run = () => {
      for (const pair of seq(source)
        .withLength(5)
        .transform(pairs, { length: () => rule })) {
        expect(source.pulls).toBe(seen.push(pair) + 1);
      }
    };
    expect(run).toThrow(new LengthMismatchError(rule, actual));
    expect([seen.length, source.ended || source.closes === 1]).toEqual([delivered, true]);
  }
  expect(() => len(range(3).transform(pairs, { length: (n) => n / 2 }))).toThrow(
    "what length(3) returns must be an integer",
  );
  expect(() => range(3).transform(pairs, { length: 2 })).toThrow("length must be a function, not 2");
  expect(() =>
    range(3)
      .transform(() => 5)
      .toArray(),
  ).toThrow(/transform.*iterable, not 5/);
});

const fail = () => {
  throw new Error("step failed");
};
test.each([
  ["never reads it", () => []],
  ["throws at once", fail],
  ["reads one item by hand", (items) => [items.next()]],
  ["is left by its loop", (items) => items],
  ["is never started", (items) => items, 0],
])("the source is closed once by a step that %s", async (_, step, most = 2) => {
  for (const async of [false, true]) {
    const source = spy(upTo(5), { async });
    await collect((async ? asyncSeq : seq)(source).transform(step).take(most)).catch((error) =>
      expect(error.message).toBe("step failed"),
    );
    expect(source.closes).toBe(1);
  }
});

test("leaving does not wait for a quiet source, and the step's cleanup runs", async () => {
  const emitter = new PassThrough();
  const log = [];
  const iterator = asyncSeq(on(emitter, "tick"))
    .transform(async function* (items) {
      try {
        yield* items;
      } finally {
        log.push("cleaned");
      }
    })
    [Symbol.asyncIterator]();
  const pending = iterator.next();
  await iterator.return();
  expect(await pending).toMatchObject({ done: true });
  await expect.poll(() => [log, emitter.listenerCount("tick")]).toEqual([["cleaned"], 0]);
});

test("chunks and windows say what to do with a short group", () => {
  expect(range(5).chunks(2, "only-full").toArray()).toEqual([
    [0, 1],
    [2, 3],
  ]);
  expect([0, 2, 4].map((n) => range(n).windows(3, "allow-partial").toArray())).toEqual([
    [],
    [[0, 1]],
    [
      [0, 1, 2],
      [1, 2, 3],
    ],
  ]);
  expect(() => range(5).chunks(2, "full")).toThrow('must be "only-full" or "allow-partial", not "full"');
});

test("join and includes agree with an array's", async () => {
  const items = [1, null, [2, 3], undefined, NaN, "a", 1];
  for (const wrap of [seq, asyncSeq]) {
    for (const separator of [undefined, "", " - "])
      expect(await wrap(items).join(separator)).toBe(items.join(separator));
    expect(await wrap([]).join()).toBe("");
    for (const skip of [undefined, 0, 1, 5, 7, Infinity]) {
      for (const item of [1, NaN, "b"]) expect(await wrap(items).includes(item, skip)).toBe(items.includes(item, skip));
    }
    await expect(async () => wrap(count()).join()).rejects.toThrow(/join.*infinite/);
    await expect(async () => wrap(items).includes(1, -1)).rejects.toThrow("includes(): skip must be");
  }
  expect([3, 4, Infinity].map((skip) => range(1e15).includes(3, skip))).toEqual([true, false, false]);
});
