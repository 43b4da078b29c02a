import fc from "fast-check";
import {
  AsyncLargeDataset,
  asyncSeq,
  count,
  len,
  lenAsync,
  lengthBounds,
  lengthHint,
  repeat,
  seq,
  tryLen,
} from "lenkit";
import { progress } from "lenkit/progress";
import { checkLengthLaws, checkLengthLawsAsync } from "lenkit/testing";
import { expect, test } from "vitest";
import { claiming, collect, generateAsync, spy, upTo } from "../helpers/sources.js";
import { apply, SOURCES, STEPS, sizes, stepLists } from "./model.js";

const numRuns = fc.readConfigureGlobal().numRuns * 5;
const later =
  (callback) =>
  async (...args) =>
    callback(...args);
const ASYNC_SOURCES = {
  ...SOURCES,
  asyncOneShot: { sized: false, make: (n) => spy(upTo(n), { async: true }) },
  asyncDataset: { sized: true, make: (n) => new AsyncLargeDataset(() => generateAsync(upTo(n))) },
  asyncOneShotDataset: { sized: true, make: (n) => new AsyncLargeDataset(spy(upTo(n), { async: true })) },
  paged: {
    sized: true,
    make: (n) =>
      AsyncLargeDataset.paged({
        count: async () => n,
        page: (at, limit) => upTo(n).slice(at, at + limit),
        pageSize: 3,
      }),
  },
};
const namesOf = (sources) => fc.constantFrom(...Object.keys(sources));

test("a sync pipeline matches the model, obeys the laws, and jumps to the same items", () => {
  const property = fc.property(namesOf(SOURCES), sizes, stepLists, (name, n, steps) => {
    const build = () => apply(seq(SOURCES[name].make(n)), n, steps, SOURCES[name].sized);
    const make = () => build().sequence;
    const { items, sized } = build();
    expect([...make()]).toEqual(items);
    expect(make().toArray()).toEqual(items);
    expect(make().reduce((all, item) => all.concat([item]), [])).toEqual(items);
    if (sized) expect(len(make())).toBe(items.length);
    checkLengthLaws(make);
    for (let index = -items.length - 1; index <= items.length; index++)
      expect(make().at(index)).toEqual(items.at(index));
  });
  fc.assert(property, { numRuns });
});

test("an async pipeline does too", async () => {
  const property = fc.asyncProperty(
    namesOf(ASYNC_SOURCES),
    sizes,
    stepLists,
    fc.boolean(),
    async (name, n, steps, waits) => {
      const source = ASYNC_SOURCES[name];
      const build = () => apply(asyncSeq(source.make(n)), n, steps, source.sized, waits ? later : undefined);
      const make = () => build().sequence;
      const { items, sized } = build();
      expect(await collect(make())).toEqual(items);
      expect(await make().toArray()).toEqual(items);
      if (sized) expect(await lenAsync(make())).toBe(items.length);
      await checkLengthLawsAsync(make);
      for (const index of [0, 2, -1, -3]) expect(await make().at(index)).toEqual(items.at(index));
    },
  );
  await fc.assert(property, { numRuns });
});

test.each([seq, asyncSeq])(
  "a bar changes neither the items nor the remaining length of a pipeline (%o)",
  async (wrap) => {
    const sources = wrap === seq ? SOURCES : ASYNC_SOURCES;
    const key = wrap === seq ? Symbol.iterator : Symbol.asyncIterator;
    const withBar = (sequence) => progress(sequence, { interval: 0, reporter() {} });
    const property = fc.asyncProperty(namesOf(sources), sizes, stepLists, fc.nat(5), async (name, n, steps, cut) => {
      const { make, sized: startsSized } = sources[name];
      // The bar wraps the whole pipeline, or stands in the middle of it.
      const lower = apply(wrap(make(n)), n, steps.slice(0, cut), startsSized);
      const positions = wrap(withBar(lower.sequence)).map((item, index) => {
        expect(item).toEqual(lower.items[index]);
        return index;
      });
      const { sequence, items, sized } = apply(positions, lower.items.length, steps.slice(cut), lower.sized);
      const iterator = withBar(sequence)[key]();
      for (const [index, item] of items.entries()) {
        const remaining = items.length - index;
        if (sized) expect(await lenAsync(iterator)).toBe(remaining);
        const { min, max } = lengthBounds(iterator);
        expect(min <= remaining && remaining <= max).toBe(true);
        expect((await iterator.next()).value).toEqual(item);
      }
      expect((await iterator.next()).done).toBe(true);
    });
    await fc.assert(property, { numRuns });
  },
);

test("an item on its way through a bar to a pool still counts", async () => {
  const items = asyncSeq(progress(asyncSeq(upTo(10)), { reporter() {} })).map(later(String), { concurrency: 3 });
  const iterator = items[Symbol.asyncIterator]();
  await iterator.next();
  for (const _ of upTo(20)) expect(await len(iterator)).toBe(9);
});

test("building and asking pull nothing and run no callback", () => {
  const property = fc.property(sizes, stepLists, (n, steps) => {
    const source = spy(upTo(n));
    const calls = [];
    const { sequence } = apply(seq(source).withLength(n), n, steps, true, () => () => calls.push(1));
    for (const ask of [tryLen, lengthBounds, lengthHint]) ask(sequence);
    expect([source.log, calls]).toEqual([[], []]);
  });
  fc.assert(property, { numRuns });
});

test.each([false, true])("a source is closed exactly once, however the loop ends (async: %s)", async (async) => {
  const maybe = fc.option(fc.nat(8), { nil: undefined });
  const property = fc.asyncProperty(
    sizes,
    stepLists,
    maybe,
    maybe,
    maybe,
    async (n, steps, failAt, breakAt, throwAt) => {
      const source = spy(upTo(n), { failAt, async });
      let calls = 0;
      const failing =
        (callback) =>
        (...args) => {
          if (calls++ === throwAt) throw new Error("callback failed");
          return callback(...args);
        };
      const { sequence, items } = apply(async ? asyncSeq(source) : seq(source), n, steps, false, failing);
      const seen = [];
      try {
        for await (const item of sequence) if (seen.push(item) > breakAt) break;
      } catch (error) {
        expect(error.message).toMatch(/^(source|callback) failed$/);
      }
      expect(seen).toEqual(items.slice(0, seen.length));
      expect(source.latePulls).toBe(0);
      // A read ahead that is under way may end the source just as it is being closed.
      const readsAhead = async && steps.some(([name]) => name === "mapConcurrently");
      expect(readsAhead && source.ended ? [0, 1] : [source.ended ? 0 : 1]).toContain(source.closes);
    },
  );
  await fc.assert(property, { numRuns });
});

test("steps over an infinite source keep true bounds", () => {
  const names = ["map", "enumerate", "scan", "drop", "stepBy", "chunks", "windows", "concat", "withLengthHint"];
  const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.nat(2), fc.nat(2)), { maxLength: 5 });
  const property = fc.property(steps, fc.boolean(), (list, oneShot) => {
    const build = () => apply(oneShot ? count() : repeat(0).map((_, index) => index), 1300, list, false);
    const { sequence, items } = build();
    expect(lengthBounds(sequence)).toEqual({ min: Infinity, max: Infinity });
    expect(len(sequence.take(2))).toBe(2);
    expect(sequence.take(2).toArray()).toEqual(items.slice(0, 2));
  });
  fc.assert(property, { numRuns: 60 });
});

test("a source that lies about its length causes no invented or lost item", () => {
  const steps = stepLists.map((list) => list.filter(([name]) => name !== "shard"));
  const property = fc.property(sizes, sizes, steps, (n, claimed, list) => {
    const { sequence, items } = apply(seq(claiming(claimed, upTo(n))), n, list, true);
    expect(sequence.toArray()).toEqual(items);
    expect(sequence.at(-1)).toEqual(items.at(-1));
    const shards = upTo(3).flatMap((index) =>
      seq(claiming(claimed, upTo(n)))
        .shard(index, 3)
        .toArray(),
    );
    expect(shards).toEqual(upTo(n));
  });
  fc.assert(property, { numRuns });
});

test("the model covers every step", () => {
  const ends = ["constructor", "toArray", "forEach", "reduce", "find", "some", "every", "includes", "join", "at"];
  const methods = (sequence) => Object.getOwnPropertyNames(Object.getPrototypeOf(sequence));
  expect(methods(asyncSeq([]))).toEqual(methods(seq([])));
  expect(methods(seq([])).filter((name) => !ends.includes(name) && !(name in STEPS))).toEqual([]);
});
