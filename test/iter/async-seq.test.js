import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { AsyncLargeDataset, asyncSeq, len, lenAsync, range } from "lenkit";
import { describe, expect, test } from "vitest";
import { collect, generateAsync, spy, upTo } from "../helpers/sources.js";

describe("map with concurrency", () => {
  test("keeps the order, and holds just that many in flight", async () => {
    let [started, handed, most] = [0, 0, 0];
    const mapped = asyncSeq(range(20)).map(
      (n) => {
        most = Math.max(most, ++started - handed);
        return sleep((n * 7) % 4, n);
      },
      { concurrency: 3 },
    );
    for await (const item of mapped) expect(item).toBe(handed++);
    expect([handed, most]).toEqual([20, 3]);
  });

  test("a failure waits its turn, closes the source and leaves no unhandled rejection", async () => {
    const source = spy(upTo(9), { async: true });
    const seen = [];
    const work = async (n) => {
      await sleep(n === 0 ? 10 : n);
      if (n > 0) throw new Error(`item ${n}`);
      return n;
    };
    await expect(
      asyncSeq(source)
        .map(work, { concurrency: 4 })
        .forEach((n) => void seen.push(n)),
    ).rejects.toThrow("item 1");
    // Vitest fails the run on an unhandled rejection.
    await sleep(20);
    expect([seen, source.closes]).toEqual([[0], 1]);
  });

  test("hands on a finished item while the source is stalled", async () => {
    const stream = new PassThrough({ objectMode: true });
    stream.write(1);
    expect(await asyncSeq(stream).map(String, { concurrency: 4 }).take(1).toArray()).toEqual(["1"]);
    expect(stream.destroyed).toBe(true);
  });

  test.each([0, 1.5, NaN, "2"])("refuses %j", (concurrency) => {
    expect(() => asyncSeq([]).map(String, { concurrency })).toThrow("Cannot call map(): concurrency must be");
  });
});

describe("streams", () => {
  test.each([0, 1])("are closed by take(%i)", async (taken) => {
    const node = Readable.from(upTo(5));
    let cancels = 0;
    const web = new ReadableStream({ pull: (controller) => controller.enqueue(0), cancel: () => void cancels++ });
    for (const stream of [node, web]) expect(await asyncSeq(stream).take(taken).toArray()).toEqual(upTo(taken));
    expect([node.destroyed, cancels, web.locked]).toEqual([true, 1, false]);
  });

  test("are read to the end, and pass on their errors", async () => {
    for (const convert of [(stream) => stream, Readable.toWeb]) {
      expect(await asyncSeq(() => convert(Readable.from(upTo(3)))).toArray()).toEqual(upTo(3));
      await expect(asyncSeq(convert(Readable.from(spy([1], { failAt: 1 })))).toArray()).rejects.toThrow(
        "source failed",
      );
    }
  });
});

test("overlapping calls are answered in order", async () => {
  const iterator = asyncSeq(generateAsync(upTo(5)))
    .map((n) => sleep(3 - n, n))
    [Symbol.asyncIterator]();
  const results = await Promise.all([iterator.next(), iterator.next(), iterator.return(), iterator.next()]);
  expect(results.map(({ value, done }) => done || value)).toEqual([0, 1, true, true]);
});

test("any number of calls may overlap, also from inside a callback", async () => {
  let inner;
  const iterator = asyncSeq(generateAsync(upTo(50_001)))
    .map((n) => {
      inner ??= iterator.next();
      return n;
    })
    [Symbol.asyncIterator]();
  const results = await Promise.all(upTo(50_000).map(() => iterator.next()));
  expect([...results, await inner].map(({ value }) => value)).toEqual(upTo(50_001));
});

test("promises in a sync source are waited for, as by for await", async () => {
  expect(
    await asyncSeq([sleep(1, 1), 2])
      .map((n) => n + 1)
      .toArray(),
  ).toEqual([2, 3]);
  expect(await collect(range(2))).toEqual([0, 1]);
});

test("lenAsync counts through a pipeline, and len answers from then on", async () => {
  const rows = (n) => new AsyncLargeDataset(() => generateAsync(upTo(n)));
  const pipeline = rows(10).concat(rows(5), [1]).zip(rows(99)).chunks(3);
  expect(() => len(pipeline)).toThrow("lenAsync()");
  expect([await lenAsync(pipeline), len(pipeline)]).toEqual([6, 6]);
});

test("a step that stops early ends once its source's slow cleanup has", async () => {
  for (const stop of [(s) => s.take(1), (s) => s.takeWhile((n) => n < 1), (s) => s.zip([0])]) {
    const source = spy(upTo(5), { async: true });
    expect(await stop(new AsyncLargeDataset(source)).toArray()).toHaveLength(1);
    expect(source.closes).toBe(1);
  }
});
