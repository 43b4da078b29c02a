import { setImmediate as turn } from "node:timers/promises";
import { AsyncLargeDataset, asyncSeq, count, len, lenAsync, range, tryLen } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { recorder } from "../helpers/recorder.js";
import { spy, upTo } from "../helpers/sources.js";

/** Work whose calls the test ends. `end` and `fail` also let the pool react. */
function manualWork() {
  const calls = new Map();
  return {
    started: () => [...calls.keys()],
    work: (n) => new Promise((resolve, reject) => calls.set(n, { resolve, reject })),
    end: (n) => turn(calls.get(n).resolve(n)),
    fail: (n) => turn(calls.get(n).reject(new Error(`item ${n}`))),
  };
}

/** Follows a pooled form in the background. A stream's results are collected as they come. */
function follow(outcome) {
  const state = { results: [], error: undefined, isSettled: false };
  async function read() {
    for await (const result of outcome) state.results.push(result);
  }
  (outcome.then ? outcome : read()).catch((error) => (state.error = error)).finally(() => (state.isSettled = true));
  return state;
}

describe("progress.stream", () => {
  test.each([
    [undefined, [0, 1, 2]],
    [false, [2, 1, 0]],
  ])("with ordered: %s, counts each call as it ends", async (ordered, expected) => {
    const { work, end } = manualWork();
    const { last, options } = recorder({ concurrency: 3, ordered });
    const state = follow(progress.stream(range(3), work, options));
    await end(2);
    expect(last()).toBe("1/3 running");
    await end(1);
    await end(0);
    expect([state.results, last()]).toEqual([expected, "3/3 finished"]);
  });

  test.each([
    [{}, 32],
    [{ concurrency: 3 }, 96],
    [{ concurrency: 3, backpressure: 5 }, 5],
  ])("with %o, works %i items ahead of a loop that does not read", async (limits, ahead) => {
    const { last, options } = recorder(limits);
    const iterator = progress.stream(range(1000), async (n) => n, options)[Symbol.asyncIterator]();
    await iterator.next();
    await turn();
    expect([last(), len(iterator)]).toEqual([`${ahead + 1}/1000 running`, 999]);
    await iterator.return();
    expect(last()).toBe(`${ahead + 1}/1000 stopped`);
  });

  test("is lazy, has its source's length and the controls, and can be read again", async () => {
    const { seen, options } = recorder();
    const doubled = progress.stream([1, 2], (n, index, bar) => bar.setFields({ index }) ?? n * 2, options);
    doubled.setLabel("twice");
    expect([len(doubled), seen.length]).toEqual([2, 0]);
    expect([await doubled.toArray(), await asyncSeq(doubled).toArray()]).toEqual([
      [2, 4],
      [2, 4],
    ]);
    expect(seen.at(-1)).toMatchObject({ label: "twice", fields: { index: 1 }, done: 2 });
    const dataset = new AsyncLargeDataset(() => [1, 2], { count: async () => 2 });
    expect(await lenAsync(progress.stream(dataset, String))).toBe(2);
    expect(tryLen(progress.stream((_unused) => [1], String))).toBe(undefined);
  });

  test("may be infinite, and closes its source when the loop leaves", async () => {
    const source = spy(upTo(999));
    for (const items of [count(), source]) {
      for await (const n of progress.stream(items, Number, { disabled: true })) if (n === 3) break;
    }
    expect(source.closes).toBe(1);
  });

  test("follows a source that the loop grows", async () => {
    const { last, options } = recorder({ concurrency: 2 });
    const pages = new Set([1]);
    for await (const page of progress.stream(pages, async (n) => n, options)) if (page < 5) pages.add(page + 1);
    expect(last()).toBe("5/5 finished");
  });

  test("yields and counts the items before a failure", async () => {
    const { work, end, fail, started } = manualWork();
    const { last, options } = recorder({ concurrency: 2 });
    const state = follow(progress.stream(range(9), work, options));
    await fail(1);
    await end(0);
    expect([state.results, state.error.message, started(), last()]).toEqual([[0], "item 1", [0, 1], "1/9 failed"]);
  });

  test("throws at once for a bad argument", () => {
    expect(() => progress.stream(5, String)).toThrow("progress.stream(): the source must be");
    expect(() => progress.stream([], 5)).toThrow("progress.stream(): the callback must be");
    for (const options of [{ concurrency: 0 }, { backpressure: 0 }, { ordered: 1 }, { drain: 1 }, { signal: 1 }]) {
      expect(() => progress.stream([], String, options)).toThrow(`progress.stream(): ${Object.keys(options)} must be`);
    }
    expect(() => progress.stream([], String, { concurrency: Number.MAX_SAFE_INTEGER })).not.toThrow();
  });
});

describe("drain", () => {
  const FORMS = ["map", "forEach", "mapSettled", "stream"];

  describe.each([1, 3, 9])("with concurrency %i", (concurrency) => {
    test.each(FORMS)("after an abort, %s waits for the running calls and counts them", async (form) => {
      const { work, end, started } = manualWork();
      const stop = new AbortController();
      const { last, options } = recorder({ concurrency, signal: stop.signal, drain: true });
      const state = follow(progress[form](range(9), work, options));
      await turn(stop.abort());
      for (const n of upTo(concurrency).reverse()) {
        expect(state.isSettled).toBe(false);
        await end(n);
      }
      expect([state.error, started(), last()]).toEqual([
        stop.signal.reason,
        upTo(concurrency),
        `${concurrency}/9 stopped`,
      ]);
      expect(state.results).toEqual(form === "stream" ? upTo(concurrency) : []);
    });
  });

  test.each([
    ["map", undefined, []],
    ["forEach", undefined, []],
    ["stream", true, [0]],
    ["stream", false, [3, 0]],
  ])("after a failure, %s with ordered: %s rejects last, with the first error", async (form, ordered, results) => {
    const { work, end, fail, started } = manualWork();
    const { last, options } = recorder({ concurrency: 4, ordered, drain: true });
    const state = follow(progress[form](range(9), work, options));
    await fail(2);
    await end(3);
    await fail(1);
    expect(state.isSettled).toBe(false);
    await end(0);
    expect([state.error.message, state.results, started(), last()]).toEqual(["item 2", results, upTo(4), "2/9 failed"]);
  });

  test.each(FORMS)("%s takes no item from its source that it does not run", async (form) => {
    const source = spy(upTo(99));
    const stop = new AbortController();
    const work = async (n) => n === 4 && stop.abort();
    const state = follow(
      progress[form](source, work, { concurrency: 2, signal: stop.signal, drain: true, disabled: true }),
    );
    await turn();
    expect([state.error, source.pulls, source.closes]).toEqual([stop.signal.reason, 5, 1]);
  });

  test.each(FORMS)("%s does not wait for an idle source, or start after an earlier abort", async (form) => {
    const idle = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
    const stop = new AbortController();
    const { work, started } = manualWork();
    const options = { signal: stop.signal, drain: true, disabled: true };
    const waiting = follow(progress[form](idle, work, options));
    await turn();
    stop.abort();
    const late = follow(progress[form]([1], work, options));
    await turn();
    expect([waiting.error, late.error, started()]).toEqual([stop.signal.reason, stop.signal.reason, []]);
  });

  test("a loop that leaves a stream waits for the running calls", async () => {
    const { work, end } = manualWork();
    const { last, options } = recorder({ concurrency: 2, drain: true });
    const state = follow(
      asyncSeq(progress.stream(range(9), work, options))
        .take(1)
        .toArray(),
    );
    await end(0);
    await end(1);
    expect([state.isSettled, last()]).toEqual([false, "2/9 running"]);
    await end(2);
    expect([state.isSettled, last()]).toEqual([true, "3/9 stopped"]);
  });

  test.each([0, 1, 2])(
    "a stage waits for the calls of a stream that is %i stages before its source",
    async (between) => {
      const { work, end } = manualWork();
      const stop = new AbortController();
      const quiet = { concurrency: 2, drain: true, disabled: true };
      const { last, options } = recorder({ concurrency: 2, drain: true });
      const source = upTo(between).reduce(
        (stage) => progress.stream(stage, Number, quiet),
        progress.stream(range(9), work, options),
      );
      const state = follow(progress.forEach(source, Number, { ...quiet, signal: stop.signal }));
      await turn(stop.abort());
      await end(0);
      expect(state.isSettled).toBe(false);
      await end(1);
      expect([state.error, last()]).toEqual([stop.signal.reason, "2/9 stopped"]);
    },
  );

  test("changes nothing if all goes well", async () => {
    const { last, options } = recorder({ concurrency: 3, drain: true });
    const generated = upTo(7).values();
    expect([await progress.map(generated, (n) => turn(n), options), last()]).toEqual([upTo(7), "7/7 finished"]);
  });
});
