// The bar of `progress.stream` describes its own work, however slowly the results are read.
import { setImmediate as turn } from "node:timers/promises";
import { asyncSeq, range } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { generate, upTo } from "../../helpers/sources.js";
import { fakeClock } from "../../helpers/terminal.js";

const SOURCES = {
  "an array": () => upTo(10),
  "a set": () => new Set(upTo(10)),
  "a generator": () => generate(upTo(10)),
  "a filter": () => range(11).filter(Boolean),
  "an async sequence": () => asyncSeq(upTo(10)),
};

describe.each(Object.keys(SOURCES))("over %s", (name) => {
  test.each([false, true])("with drain: %s, it finishes though the next stage throws", async (drain) => {
    const pass = fakeClock();
    const { seen, options } = recorder({ drain });
    const fast = progress.stream(SOURCES[name](), () => pass(100), options);
    async function slow(_, index) {
      await turn();
      pass(5000);
      fast.setFields({ index });
      if (index === 3) throw new Error("slow");
    }
    await expect(progress.forEach(fast, slow, { disabled: true })).rejects.toThrow("slow");
    const own = { done: 10, total: 10, elapsedMs: 1000, rate: expect.closeTo(10) };
    expect(seen.slice(-2)).toMatchObject([
      { ...own, status: "running" },
      { ...own, status: "finished" },
    ]);
  });

  test("it stops if an item was left", async () => {
    const { seen, options } = recorder({ backpressure: 8 });
    for await (const _ of progress.stream(SOURCES[name](), Number, options)) if (!(await turn())) break;
    expect(seen.at(-1)).toMatchObject({ done: 9, status: "stopped" });
  });
});

test("the clock goes on when the source grows, and while the source is slow", async () => {
  const pass = fakeClock();
  const growing = recorder();
  const pages = [1];
  for await (const page of progress.stream(pages, (n) => pass(100) ?? n, growing.options)) {
    pass(5000);
    if (page < 3) pages.push(page + 1);
  }
  const waiting = recorder();
  const slowSource = asyncSeq(range(3)).map(() => turn().then(() => pass(1000)));
  await progress.stream(slowSource, Number, waiting.options).run();
  expect([growing, waiting].map(({ seen }) => seen.at(-1).elapsedMs)).toEqual([300, 3000]);
});

test("it stops if the loop adds an item and leaves, or if a failure is left unread", async () => {
  const { last, options } = recorder();
  const pages = [1];
  for await (const _ of progress.stream(pages, Number, options)) if (pages.push(2)) break;
  expect(last()).toBe("1/2 stopped");
  const work = (n) => (n === 1 ? JSON.parse("{") : n);
  for await (const _ of progress.stream(range(2), work, options)) if (!(await turn())) break;
  expect(last()).toBe("1/2 stopped");
});

test("an abort that comes after all the work still rejects, but the bar finishes", async () => {
  const stop = new AbortController();
  const { last, options } = recorder({ signal: stop.signal });
  async function read() {
    for await (const _ of progress.stream(range(5), Number, options)) stop.abort(await turn("late"));
  }
  await expect(read()).rejects.toBe("late");
  expect(last()).toBe("5/5 finished");
});
