import { setTimeout as sleep } from "node:timers/promises";
import { AsyncLargeDataset, asyncSeq, count, LargeDataset, len, range, seq, zip } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { describe, expect, test, vi } from "vitest";
import { collect, generate, generateAsync, spy, upTo } from "../helpers/sources.js";
import { fakeClock } from "../helpers/terminal.js";

/** Options that report after every item, into `seen`. */
function recorder(options) {
  const seen = [];
  const counts = () => seen.map(({ done, total }) => `${done}/${total}`);
  return { seen, counts, options: { interval: 0, reporter: (snapshot) => seen.push(snapshot), ...options } };
}

describe.each([seq, asyncSeq])("over %o", (wrap) => {
  test("a zip of 5 and 3 runs from 0/3 to 3/3, and an item is done only after the loop's body", async () => {
    const { seen, counts, options } = recorder();
    const loop = progress(wrap(zip(range(5), "abc")), options);
    expect([len(loop), seen]).toEqual([3, []]);
    for await (const [index] of loop) expect(counts().at(-1)).toBe(`${index}/3`);
    expect(seen.at(-1)).toMatchObject({
      done: 3,
      total: 3,
      totalKind: "exact",
      fraction: 1,
      etaMs: 0,
      status: "finished",
    });
  });

  test("the total never flickers, whenever its count arrives", async () => {
    for (const turns of range(30)) {
      const { seen, options } = recorder();
      const counter = () => upTo(turns).reduce((later) => later.then(Number), Promise.resolve(20));
      await collect(progress(new AsyncLargeDataset(wrap(upTo(20)), { count: counter }), options));
      expect([...new Set(seen.map(({ total }) => total))]).toEqual([undefined, 20]);
    }
  });

  test("an empty source is 0/0 and finished, with no NaN", async () => {
    const { seen, options } = recorder();
    await collect(progress(wrap([]), options));
    expect(seen.at(-1)).toMatchObject({ done: 0, total: 0, totalKind: "exact", fraction: 1, status: "finished" });
    expect(seen.flatMap(Object.values)).not.toContain(NaN);
  });

  test("running past a given total drops no item", async () => {
    const { seen, options } = recorder({ total: 3 });
    expect(await collect(progress(wrap(upTo(6)), options))).toEqual(upTo(6));
    expect(seen.at(-1)).toMatchObject({ done: 6, total: undefined, fraction: undefined });
  });

  test("leaving early is stopped, and closes the source once", async () => {
    const { seen, options } = recorder();
    const source = spy(upTo(10));
    for await (const item of progress(wrap(source), options)) if (item === 2) break;
    expect([seen.at(-1).status, seen.at(-1).done, source.closes]).toEqual(["stopped", 2, 1]);
  });

  test("a source that throws is failed, and the error passes through", async () => {
    const { seen, options } = recorder();
    await expect(collect(progress(wrap(spy(upTo(10), { failAt: 2 })), options))).rejects.toThrow("source failed");
    expect(seen.at(-1)).toMatchObject({ done: 2, status: "failed" });
  });

  test.each([NaN, -1, "1"])("a weight of %j is refused, and the source is closed", async (weight) => {
    const source = spy([1]);
    await expect(collect(progress(wrap(source), recorder({ weight: () => weight }).options))).rejects.toThrow(
      "a weight must be",
    );
    expect(source.closes).toBe(1);
  });
});

describe("the total", () => {
  test.each([
    ["a bound", range(9).filter(Boolean), 9, "atMost"],
    ["an estimate", seq(generate([1])).withLengthHint(50), 50, "estimate"],
    ["a dataset", new LargeDataset(() => generate(upTo(7))).chunks(2), 4, "exact"],
    ["a string", "a😀", 2, "exact"],
    ["a generator", generate([1]), undefined, "unknown"],
    ["an infinite source", count(), undefined, "unknown"],
  ])("of %s is there from the first frame", (_, source, total, totalKind) => {
    const { seen, options } = recorder();
    for (const _ of progress(source, options)) break;
    expect(seen[0]).toMatchObject({ done: 0, total, totalKind, rate: undefined, etaMs: undefined });
  });

  test("grows with a work list", () => {
    const { counts, options } = recorder();
    const work = [0];
    for (const item of progress(work, options)) if (item < 2) work.push(item + 1);
    expect(counts()).toEqual(["0/1", "1/2", "2/3", "3/3", "3/3"]);
  });

  test("is not asked for when it is given", () => {
    const counter = vi.fn();
    expect([...progress(new LargeDataset([1], { count: counter }), recorder({ total: 1 }).options)]).toEqual([1]);
    expect(counter).not.toHaveBeenCalled();
  });

  test("includes the initial work, and with a weight must be given", () => {
    const resumed = recorder({ initial: 10 });
    const weighed = recorder({ weight: (text) => text.length });
    for (const { options } of [resumed, weighed]) Array.from(progress(["abc"], options));
    expect([resumed.counts()[0], weighed.counts().at(-1)]).toEqual(["10/11", "3/undefined"]);
  });

  test("may arrive late, and does not hold the first item back", async () => {
    let answer;
    const rows = new AsyncLargeDataset(() => generateAsync(upTo(3)), {
      count: () => new Promise((resolve) => (answer = resolve)),
    });
    const { counts, options } = recorder({ interval: 1e6 });
    for await (const item of progress(rows, options)) {
      if (item === 1) answer(3);
      await sleep(1);
    }
    expect(counts()).toEqual(["0/undefined", "1/3", "3/3"]);
  });

  test("is unknown if the count fails, and the loop goes on", async () => {
    const rows = new AsyncLargeDataset(() => upTo(2), { count: () => Promise.reject(new Error("down")) });
    const { counts, options } = recorder();
    expect([await collect(progress(rows, options)), counts()[0]]).toEqual([[0, 1], "0/undefined"]);
  });
});

describe("on a fake clock", () => {
  function run(source, costOf, options) {
    const pass = fakeClock();
    const recorded = recorder({ interval: 100, ...options });
    for (const item of progress(source, recorded.options)) pass(costOf(item));
    return recorded.seen;
  }

  test("steady work gives a true rate and ETA, one report an interval", () => {
    const seen = run(range(100), () => 10, { initial: 1000 });
    expect(seen.map(({ elapsedMs }) => elapsedMs)).toEqual([...range(0, 1001, 100), 1000]);
    expect(seen[3]).toMatchObject({ done: 1030, rate: expect.closeTo(100), etaMs: expect.closeTo(700) });
  });

  test("the rate follows a change of speed smoothly", () => {
    const seen = run(range(1300), (item) => (item < 1000 ? 10 : 100));
    const rateAt = (done) => seen.find((snapshot) => snapshot.done >= done).rate;
    expect(rateAt(1005)).toBeGreaterThan(80);
    expect(rateAt(1200)).toBeCloseTo(10, 0);
  });

  test("behind a filter, fraction and ETA follow the source", () => {
    const seen = run(
      range(1000).filter((n) => n % 10 === 9),
      () => 100,
    );
    expect(seen[25]).toMatchObject({ done: 25, totalKind: "atMost", fraction: 0.25, etaMs: expect.closeTo(7500) });
    expect(seen.at(-1)).toMatchObject({ done: 100, total: 100, totalKind: "exact" });
  });

  test("five items that each block for 200 ms get a frame each", () => {
    expect(run(range(5), () => 200).map(({ done }) => done)).toEqual([0, 1, 2, 3, 4, 5, 5]);
  });

  test.each(upTo(8))("slow items after 1000 + %i fast ones are at most 8 late, once", (extra) => {
    const fast = 1000 + extra;
    const dones = run(range(fast + 20), (item) => (item < fast ? 0 : 200))
      .map(({ done }) => done)
      .slice(1, -1);
    expect(dones[0] - fast).toBeLessThanOrEqual(8);
    expect(dones).toEqual([...range(dones[0], fast + 21)]);
  });
});

test("a reporter is started, updated and stopped, in that order", () => {
  const calls = [];
  const note = (name) => (snapshot) => calls.push(`${name} ${snapshot.status}`);
  Array.from(
    progress([1], { interval: 1e6, reporter: { start: note("start"), update: note("update"), stop: note("stop") } }),
  );
  expect(calls).toEqual(["start running", "update running", "update finished", "stop finished"]);
});

test("progressBar is moved by hand, and ends once", () => {
  const { seen, counts, options } = recorder();
  const bar = progressBar(options);
  bar.advance();
  bar.setTotal(9);
  bar.advance(2.5);
  bar.setLabel("two\nlines");
  bar[Symbol.dispose]();
  bar.stop();
  bar.advance();
  expect(counts()).toEqual(["0/undefined", "1/undefined", "1/9", "3.5/9", "3.5/9", "3.5/9"]);
  expect(seen.at(-1)).toMatchObject({ label: "two lines", status: "stopped" });
});

test.each([NaN, -1, "3", Infinity])("a total or a step of %j is refused by name", (bad) => {
  const { seen, options } = recorder();
  const bar = progressBar(options);
  for (const name of ["total", "initial", "interval"]) {
    expect(() => progress([], { [name]: bad })).toThrow(`Cannot call progress(): ${name} must be`);
  }
  expect(() => bar.advance(bad)).toThrow("Cannot call advance()");
  expect(() => bar.setTotal(bad)).toThrow("Cannot call setTotal()");
  bar.stop();
  expect(seen.at(-1)).toMatchObject({ done: 0, total: undefined });
});
