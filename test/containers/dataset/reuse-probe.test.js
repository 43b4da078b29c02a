import { setTimeout as sleep } from "node:timers/promises";
import { AsyncLargeDataset, asyncSeq, LargeDataset, lenAsync } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { collect, generate, generateAsync, isCollected, upTo } from "../../helpers/sources.js";

const quiet = { reporter() {} };

describe.each([
  [LargeDataset, Symbol.iterator, generate],
  [AsyncLargeDataset, Symbol.asyncIterator, generateAsync],
])("%o over a source that gives no sign of being one-shot", (Dataset, key, stream) => {
  function disguised(n) {
    const items = stream(upTo(n));
    return { [key]: () => ({ next: () => items.next() }) };
  }

  test("loses no item if it is", async () => {
    const dataset = new Dataset(disguised(1000));
    expect([await lenAsync(dataset), await collect(dataset), await lenAsync(dataset)]).toEqual([1000, upTo(1000), 0]);
    expect(await collect(progress(new Dataset(disguised(1000)), quiet))).toEqual(upTo(1000));
  });

  test("says so if it has too many to keep", async () => {
    const dataset = new Dataset(disguised(50), { maxBuffered: 10 });
    await expect(lenAsync(dataset)).rejects.toThrow("used up by counting");
    await expect(collect(dataset)).rejects.toThrow("used up by counting");
  });

  test.each([5, 50])("reads it afresh, keeping none of %i items, if it is not", async (n) => {
    let first;
    function* items() {
      for (const id of upTo(n)) {
        const item = { id };
        first ??= new WeakRef(item);
        yield item;
      }
    }
    const dataset = new Dataset({ next() {}, [Symbol.iterator]: items }, { maxBuffered: 10 });
    expect([await lenAsync(dataset), await isCollected(first)]).toEqual([n, true]);
    expect([(await collect(dataset)).length, (await collect(dataset)).length]).toEqual([n, n]);
  });
});

test("a count that runs beside a slow pass over such a source never shortens it in silence", async () => {
  const items = generateAsync(upTo(200));
  const dataset = new AsyncLargeDataset({ [Symbol.asyncIterator]: () => items }, { maxBuffered: 10 });
  await expect(asyncSeq(progress(dataset, quiet)).forEach(() => sleep(1))).rejects.toThrow("used up by counting");
});
