import { setTimeout as sleep } from "node:timers/promises";
import { asyncSeq, count, range } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { spy } from "../../helpers/sources.js";
import { fakeClock, sink } from "../../helpers/terminal.js";

test("toArray and run consume the source, with promises only for an async one", async () => {
  const { last, options } = recorder();
  expect([progress(range(2), options).toArray(), progress(range(3), options).run(), last()]).toEqual([
    [0, 1],
    undefined,
    "3/3 finished",
  ]);
  await expect(progress(asyncSeq(range(2)), options).toArray()).resolves.toEqual([0, 1]);
  await expect(progress(asyncSeq(range(4)), options).run()).resolves.toBeUndefined();
  expect(last()).toBe("4/4 finished");
  expect(() => progress(count(), options).run()).toThrow("Cannot call run() on an infinite");
  await expect(progress(asyncSeq(range(1e9)), options).toArray()).rejects.toThrow(RangeError);
});

test("suspend returns the result or error of its function, and its time is left out of the rate", async () => {
  const pass = fakeClock();
  const { seen, options } = recorder({ total: 30, stream: sink() });
  const bar = progressBar(options);
  const work = () => bar.advance(pass(1000) ?? 10);
  work();
  expect(bar.suspend(() => pass(60_000) ?? "sync")).toBe("sync");
  expect(() => bar.suspend(() => JSON.parse("{"))).toThrow(SyntaxError);
  work();
  expect(await bar.suspend(async () => pass(await sleep(1, 60_000)) ?? "async")).toBe("async");
  await expect(bar.suspend(() => Promise.reject(new Error("no")))).rejects.toThrow("no");
  work();
  bar.stop();
  expect(seen.slice(1).map(({ rate }) => Math.round(rate))).toEqual([10, 10, 10, 10]);
  expect(() => bar.suspend(1)).toThrow("Cannot call suspend()");
});

test("going back starts the rate afresh", () => {
  const pass = fakeClock();
  const { seen, options } = recorder();
  const bar = progressBar(options);
  bar.advance(pass(1000) ?? 1e5);
  bar.update(0);
  bar.setTotal(100);
  bar.advance(pass(1000) ?? 9);
  bar.stop();
  expect(seen.slice(-2).map(({ rate }) => Math.round(rate))).toEqual([9, 9]);
});

test.each(["running", "finished"])("a reporter's promise that rejects while %s fails the work", async (when) => {
  async function reporter({ status }) {
    if (status === when) throw new Error("reporter failed");
  }
  const source = spy([1, 2, 3], { async: true });
  await expect(progress(source, { reporter }).run()).rejects.toThrow("reporter failed");
  expect(source.closes).toBe(when === "running" ? 1 : 0);
  await expect(progress.all([1], { reporter }).then(String)).rejects.toThrow("reporter failed");
  // A blocking loop has ended before any promise can reject. The rejection must still not be unhandled.
  expect(progress([1], { reporter }).toArray()).toEqual([1]);
  await sleep(1);
});
