import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { AsyncLargeDataset, count, range } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { expect, test } from "vitest";
import { script } from "../helpers/process.js";
import { recorder } from "../helpers/recorder.js";
import { spy, upTo } from "../helpers/sources.js";
import { sink } from "../helpers/terminal.js";

test("map keeps the order, counts an item when it ends, and is not held up by a slow item", async () => {
  const { seen, last, options } = recorder({ concurrency: 2 });
  const ended = [];
  let finishFirst;
  const first = new Promise((resolve) => (finishFirst = resolve));
  async function work(letter, index) {
    await (index === 0 ? first : sleep(1));
    expect(seen.at(-1)).toMatchObject({ done: ended.length, total: 5 });
    if (ended.push(letter) === 4) setTimeout(finishFirst);
    return letter + index;
  }
  expect(await progress.map("abcde", work, options)).toEqual(["a0", "b1", "c2", "d3", "e4"]);
  expect([ended.join(""), last()]).toEqual(["bcdea", "5/5 finished"]);
});

test.each([
  ["a function", () => () => [1, 2], "2/2 finished"],
  ["promises", () => [sleep(1, 1), 2], "2/2 finished"],
  ["a Node stream", () => Readable.from([1, 2]), "2/undefined finished"],
  ["a web stream", () => Readable.toWeb(Readable.from([1, 2])), "2/undefined finished"],
  ["a dataset", () => new AsyncLargeDataset(() => [1, 2], { count: async () => 2 }), "2/2 finished"],
  ["a filter", () => range(3).filter(Boolean), "2/2 finished"],
])("the source may be %s", async (_, make, ending) => {
  const { last, options } = recorder();
  expect([await progress.map(make(), (n) => sleep(2, n * 2), options), last()]).toEqual([[2, 4], ending]);
});

test.each([1, 3])("with concurrency %i, a failure ends the bar as failed and starts no more", async (concurrency) => {
  const { seen, options } = recorder({ concurrency });
  const source = spy(upTo(99));
  await expect(progress.forEach(source, (n) => (n === 1 ? JSON.parse("{") : sleep(1)), options)).rejects.toThrow(
    SyntaxError,
  );
  expect([seen.at(-1).status, "failed" in seen.at(-1), source.pulls, source.closes]).toEqual(["failed", false, 2, 1]);
});

test.each(["map", "forEach", "mapSettled"])("an abort ends %s as stopped", async (name) => {
  const controller = new AbortController();
  const { last, options } = recorder({ signal: controller.signal });
  const work = (n) => (n === 2 ? new Promise(() => controller.abort(new Error("enough"))) : n);
  await expect(progress[name](range(9), work, options)).rejects.toThrow("enough");
  expect(last()).toBe("2/9 stopped");
});

test("mapSettled and allSettled count failures, and the line shows them", async () => {
  const { seen, options } = recorder();
  const reason = new Error("odd");
  const work = (n) => (n % 2 ? Promise.reject(reason) : n);
  expect(await progress.mapSettled(range(4), work, options)).toEqual(await Promise.allSettled(upTo(4).map(work)));
  expect(seen.map((snapshot) => ("failed" in snapshot ? snapshot.failed : "-")).join("")).toBe("--1122");
  const stream = sink();
  await progress.allSettled(upTo(6).map(work), { stream });
  expect(stream.text).toMatch(/^100% 6\/6 .* 3 failed\n$/);
});

test("the options of progress apply, and the callback has the controls", async () => {
  const stream = sink();
  const { seen, last, options } = recorder({
    weight: (text) => text.length,
    total: 15,
    initial: 10,
    stream,
    concurrency: 2,
  });
  await progress.forEach(["ab", "cde"], (text, _, bar) => bar.log(text) ?? bar.setLabel(text), options);
  expect([last(), seen.at(-1).label, stream.text]).toEqual(["15/15 finished", "cde", "ab\ncde\n"]);
  const bytes = recorder({ unit: "bytes" });
  await progress.forEach([new Uint8Array(5)], () => {}, bytes.options);
  const shared = progressBar({ reporter() {} });
  await progress.forEach(range(3), () => {}, { into: shared.share() });
  expect([bytes.last(), shared.done]).toEqual(["5/undefined finished", 3]);
  shared.stop();
});

test("bad arguments reject by name", async () => {
  await expect(progress.map(5, String)).rejects.toThrow("progress.map(): the source must be");
  await expect(progress.forEach([], 5)).rejects.toThrow("progress.forEach(): the callback must be");
  await expect(progress.mapSettled([], String, { concurrency: 0 })).rejects.toThrow(
    "progress.mapSettled(): concurrency must be",
  );
  await expect(progress.map(count(), String)).rejects.toThrow("infinite");
});

test("fail ends a bar as failed, once", () => {
  const { last, options } = recorder({ total: 2 });
  const bar = progressBar(options);
  bar.fail();
  bar.stop();
  expect(last()).toBe("0/2 failed");
});

test.each([{ count: 1000 }, Promise.resolve(1000)])("a total of %o is a TypeError that asks for a number", (total) => {
  expect(() => progressBar({ total })).toThrow(/total must be a number/);
});

test("bars whose iterators are dropped can be collected", () => {
  const program = `
    import { asyncSeq } from "lenkit";
    import { progress } from "lenkit/progress";
    const references = Array.from({ length: 200 }, (_, index) => {
      const items = [1, 2];
      const loop = progress(index % 2 ? items : asyncSeq(items), { reporter() {} });
      (loop[Symbol.iterator] ?? loop[Symbol.asyncIterator])().next();
      return new WeakRef(items);
    });
    for (let round = 0; round < 5; round++) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      gc();
    }
    console.log(references.filter((reference) => reference.deref()).length);`;
  expect(script(program, { flags: ["--expose-gc"] }).stdout).toBe("0\n");
});
