// A source that is appended to during a pass gives every item.
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { asyncSeq, Chain, chain, LargeDataset, LengthMismatchError, RingBuffer, range, seq } from "lenkit";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { claiming, generate, spy, upTo } from "../../helpers/sources.js";

const quiet = { reporter() {} };
const turns = (count) => upTo(count).reduce((later) => later.then(), Promise.resolve());

/** Each makes a source that holds 0, and a function that appends to it. */
const SOURCES = {
  array: (list = [0]) => [list, (item) => list.push(item)],
  set: (set = new Set([0])) => [set, (item) => set.add(item)],
  drain: (ring = RingBuffer.from([0], 64)) => [ring.drain(), (item) => ring.push(item)],
  ring: (ring = RingBuffer.from([0], 64)) => [ring, (item) => ring.push(item)],
};

// A negative item is noise, which the filter discards and the callback ignores.
const STEPS = {
  map: (items) => items.map((item) => item),
  filter: (items) => items.filter((item) => item >= 0),
  unique: (items) => items.unique(),
  take: (items) => items.take(1000),
  flatMap: (items) => items.flatMap((item) => [item]),
  zip: (items) => items.zip(range(1000)).map(([item]) => item),
  "concat after": (items) => items.concat([-1]),
  "concat before": (items) => (Symbol.asyncIterator in items ? asyncSeq([-1]) : seq([-1])).concat(items),
  pool: (items) => asyncSeq(items).map((item) => item, { concurrency: 2 }),
};

const RUNNERS = {
  forEach: (items, work, concurrency) => asyncSeq(items).forEach(work, { concurrency }),
  ordered: (items, work, concurrency) => asyncSeq(items).map(work, { concurrency }).toArray(),
  unordered: (items, work, concurrency) => asyncSeq(items).map(work, { concurrency, ordered: false }).toArray(),
  "a bar after": (items, work, concurrency) => progress(asyncSeq(items).map(work, { concurrency }), quiet).run(),
  "a bar before": (items, work, concurrency) => asyncSeq(progress(items, quiet)).forEach(work, { concurrency }),
  "a function": (items, work, concurrency) => asyncSeq(() => items).forEach(work, { concurrency }),
  "progress.map": (items, work, concurrency) => progress.map(items, work, { concurrency, ...quiet }),
  async "the loop"(items, work, concurrency) {
    for await (const item of asyncSeq(items).map((each) => each, { concurrency, ordered: false })) await work(item);
  },
};

const nameIn = (table) => fc.constantFrom(...Object.keys(table));

test("a crawler visits every page once, behind any steps and in any pool", async () => {
  const crawls = fc.record({
    source: nameIn(SOURCES),
    isAsync: fc.boolean(),
    steps: fc.array(nameIn(STEPS), { maxLength: 3 }),
    runner: nameIn(RUNNERS),
    concurrency: fc.integer({ min: 2, max: 5 }),
    // Page `n + 1` is linked from an earlier page, which takes some turns to load.
    links: fc.array(fc.tuple(fc.nat(99), fc.nat(12)), { maxLength: 12 }),
  });
  const property = fc.asyncProperty(crawls, async ({ source, isAsync, steps, runner, concurrency, links }) => {
    const [pages, append] = SOURCES[source]();
    const items = steps.reduce((each, step) => STEPS[step](each), isAsync ? asyncSeq(pages) : seq(pages));
    const visited = [];
    async function visit(page) {
      if (page < 0) return;
      visited.push(page);
      for (const [index, [from, delay]] of links.entries()) {
        if (from % (index + 1) !== page) continue;
        await turns(delay);
        append(index + 1);
        append(-2 - index);
      }
    }
    await RUNNERS[runner](items, visit, concurrency);
    expect(visited.toSorted((a, b) => a - b)).toEqual(upTo(links.length + 1));
  });
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 10 });
});

test("the bar of a growing list ends on all of it", async () => {
  const { last, options } = recorder({ concurrency: 4 });
  const list = [1];
  async function visit(page) {
    await sleep(1);
    if (page < 4) list.push(2 * page, 2 * page + 1);
    return page;
  }
  expect([await progress.map(list, visit, options), last()]).toEqual([list, "7/7 finished"]);
});

test.each(Object.keys(SOURCES))("the loop over a short last chunk may append to a source that is a %s", (name) => {
  const [source, append] = SOURCES[name]();
  const chunks = [];
  for (const chunk of seq(source).chunks(2)) if (chunks.push(chunk) === 1) for (const item of [1, 2, 3]) append(item);
  expect(chunks).toEqual([[0], [1, 2], [3]]);
});

test.each([
  ["a chain", () => chain([1, 2], new Set([3]), [4])],
  ["flatMap", () => seq([1, 2]).flatMap((n) => [n, -n])],
  ["a short last chunk", () => seq(upTo(7)).chunks(2)],
  ["cycle", () => seq([1]).cycle().take(4)],
])("a pool over %s starts all its items without waiting at an end", async (_, make) => {
  let started = 0;
  const startedAtFirstEnd = await asyncSeq(make())
    .map(() => sleep(5, started++).then(() => started), { concurrency: 8 })
    .toArray();
  expect(startedAtFirstEnd).toEqual([4, 4, 4, 4]);
});

test("a pool reads no further ahead than its concurrency", async () => {
  const source = spy(upTo(20));
  const ahead = [];
  await asyncSeq(source).forEach((item) => turns(3).then(() => ahead.push(source.pulls - item)), { concurrency: 3 });
  expect([Math.max(...ahead), source.latePulls]).toEqual([3, 0]);
});

test("a pool over a chain of many short arrays fills every free place at once", async () => {
  const parts = upTo(200).map((n) => upTo(n % 3));
  const running = [];
  let started = 0;
  const work = () => new Promise((finish) => running.push(finish) && started++);
  const pool = asyncSeq(Chain.from(parts)).forEach(work, { concurrency: 8 });
  for (let left = parts.flat().length; left > 0; left--) {
    await turns(20);
    expect(running.length).toBe(Math.min(8, left));
    running.shift()();
  }
  await pool;
  expect(started).toBe(parts.flat().length);
});

test.each([
  ["a user's sized class", (list) => ({ [Symbol.len]: () => list.length, [Symbol.iterator]: () => generate(list) })],
  ["a dataset", (list) => new LargeDataset(list)],
  ["a function", (list) => seq(() => list)],
  ["a sync iterator", (list) => seq(list).filter(Boolean)[Symbol.iterator]()],
  [
    "an async iterator",
    (list) =>
      asyncSeq(list)
        .filter(() => sleep(0, true))
        [Symbol.asyncIterator](),
  ],
  [
    "an async bar",
    (list) =>
      progress(
        asyncSeq(list).filter(() => sleep(0, true)),
        quiet,
      ),
  ],
  [
    "the chunks of an async bar",
    (list) =>
      asyncSeq(progress(asyncSeq(list), quiet))
        .chunks(1)
        .map(([n]) => n),
  ],
])("a pool sees what is appended behind %s", async (_, sourceOf) => {
  const list = [1];
  async function visit(page) {
    await sleep(1);
    if (page < 4) list.push(2 * page, 2 * page + 1);
    return page;
  }
  const visited = await asyncSeq(sourceOf(list)).map(visit, { concurrency: 3 }).toArray();
  expect(visited.toSorted()).toEqual([1, 2, 3, 4, 5, 6, 7]);
});

test("a chain checks a declared length before it goes on to its next part", () => {
  const declared = seq(claiming(1, [1, 2, 3])).withLength(1);
  expect(() => chain(declared, [7, 8]).chunks(3).at(0)).toThrow(LengthMismatchError);
});

test("a pool comes back to a part of a chain that is a function", async () => {
  const list = [1];
  async function visit(page) {
    await turns(3);
    if (page === 0) list.push(2);
    return page;
  }
  const pages = chain(
    seq(() => list),
    [0],
  );
  expect(await asyncSeq(pages).map(visit, { concurrency: 3 }).toArray()).toEqual([1, 0, 2]);
});
