import fc from "fast-check";
import { AsyncLargeDataset, count, LargeDataset, len, lenAsync, lengthBounds, lengthHint, tryLen } from "lenkit";
import { describe, expect, test, vi } from "vitest";
import { collect, generate, generateAsync, spy, upTo } from "../../helpers/sources.js";

describe.each([
  [LargeDataset, generate, async (dataset) => len(dataset)],
  [AsyncLargeDataset, generateAsync, lenAsync],
])("%o", (Dataset, stream, measure) => {
  test("matches an array under random operations, and counts only when it must", async () => {
    const operations = fc.array(fc.constantFrom("len", "pass", "part", "grow", "shrink", "invalidate"), {
      maxLength: 20,
    });
    const property = fc.asyncProperty(operations, async (list) => {
      const model = [1, 2];
      let [version, cached] = [0, false];
      const source = vi.fn(() => stream(model));
      const dataset = new Dataset(source, { version: () => version });
      for (const name of list) {
        source.mockClear();
        if (name === "len")
          expect([await measure(dataset), source.mock.calls.length]).toEqual([model.length, cached ? 0 : 1]);
        else if (name === "pass") expect(await collect(dataset)).toEqual(model);
        else if (name === "part") expect(await dataset.at(0)).toBe(model[0]);
        else if (name === "invalidate") dataset.invalidate();
        else model[name === "grow" ? "push" : "pop"](version++);
        cached = name === "part" ? cached || model.length === 0 : name === "len" || name === "pass";
      }
    });
    await fc.assert(property);
  });

  test("counting a generator object loses no item", async () => {
    const dataset = new Dataset(stream(upTo(5)));
    expect([await measure(dataset), await collect(dataset), await measure(dataset)]).toEqual([5, upTo(5), 0]);
  });

  test("past maxBuffered it names the function form, and still loses nothing", async () => {
    const dataset = new Dataset(stream(upTo(9)), { maxBuffered: 3 });
    await expect(measure(dataset)).rejects.toThrow("Pass a function");
    expect(await collect(dataset)).toEqual(upTo(9));
  });

  test("a one-shot source that fails while counted still gives the items before", async () => {
    const dataset = new Dataset(spy(upTo(5), { failAt: 2 }));
    const seen = [];
    await expect(measure(dataset)).rejects.toThrow("source failed");
    await expect(async () => dataset.forEach((item) => void seen.push(item))).rejects.toThrow("source failed");
    expect(seen).toEqual([0, 1]);
  });

  test.each(["12", 12n, 12])("count() may give %o", async (answer) => {
    expect(await measure(new Dataset([], { count: () => answer }))).toBe(12);
  });

  test.each(["", "1e3", " 1", -1, 1.5, null, 2n ** 53n, [{ count: 1 }]])("count() may not give %o", async (answer) => {
    await expect(measure(new Dataset([], { count: () => answer }))).rejects.toThrow("what count() returns must be");
  });

  test("a failed count is not cached, and a pass corrects a wrong one", async () => {
    const counter = vi.fn(() => 9).mockImplementationOnce(() => JSON.parse("{"));
    const dataset = new Dataset(() => stream(upTo(3)), { count: counter });
    await expect(measure(dataset)).rejects.toThrow(SyntaxError);
    expect([dataset.isCounted, await measure(dataset), dataset.isCounted]).toEqual([false, 9, true]);
    expect([await collect(dataset), len(dataset)]).toEqual([upTo(3), 3]);
  });

  test("hints, iterating and toArray start no count", async () => {
    const counter = vi.fn(() => 4);
    const pipeline = () => new Dataset(() => stream(upTo(4)), { count: counter }).map(String).drop(1).chunks(2);
    expect([lengthHint(pipeline(), 7), lengthBounds(pipeline())]).toEqual([7, { min: 0, max: Infinity }]);
    expect([await pipeline().toArray(), await collect(pipeline())].flat(2)).toHaveLength(6);
    expect(counter).not.toHaveBeenCalled();
  });

  test("a pass keeps the count that it began with", async () => {
    const log = upTo(3);
    const counter = vi.fn(() => log.length);
    const dataset = new Dataset(() => stream(log), { count: counter, version: () => log.length });
    await measure(dataset);
    const pass = (dataset[Symbol.asyncIterator] ?? dataset[Symbol.iterator]).call(dataset);
    await pass.next();
    log.push(3);
    expect([await measure(pass), counter.mock.calls.length]).toEqual([2, 1]);
  });

  test("an infinite source is refused, not counted", async () => {
    await expect(measure(new Dataset(count()))).rejects.toThrow("infinite");
  });
});

test("only lenAsync and a new pass ask an async dataset's version", async () => {
  const version = vi.fn(async () => 1);
  const dataset = new AsyncLargeDataset(() => upTo(2), { version });
  expect([tryLen(dataset), await lenAsync(dataset), len(dataset), lengthHint(dataset), dataset.isCounted]).toEqual([
    undefined,
    2,
    2,
    2,
    true,
  ]);
  expect(version).toHaveBeenCalledTimes(1);
  await dataset.toArray();
  expect(version).toHaveBeenCalledTimes(2);
});

test("a sync dataset refuses a count that is a promise", () => {
  expect(() => len(new LargeDataset([], { count: async () => 1 }))).toThrow("AsyncLargeDataset");
});
