import { getEventListeners } from "node:events";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { AsyncLargeDataset, asyncSeq, count, len, lenAsync, range } from "lenkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { spy, upTo } from "../../helpers/sources.js";

const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

function useFakeClock() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

async function timed(work) {
  const start = Date.now();
  const done = work().then((result) => ({ result, ms: Date.now() - start }));
  await vi.runAllTimersAsync();
  return done;
}

test("the pool keeps its limits and its slots full, however it ends", async () => {
  useFakeClock();
  const plans = fc.record({
    delays: fc.array(fc.nat(9), { maxLength: 25, size: "max" }),
    form: fc.constantFrom("default", "ordered", "unordered", "forEach"),
    concurrency: fc.integer({ min: 1, max: 5 }),
    extra: fc.nat(4),
    consumerMs: fc.nat(6),
    failAt: maybe(fc.nat(30)),
    sourceFailsAt: maybe(fc.nat(40)),
    breakAt: maybe(fc.nat(30)),
    abortMs: maybe(fc.nat(60)),
  });
  const property = fc.asyncProperty(plans, async (plan) => {
    const { delays, form, concurrency, failAt } = plan;
    const room = form === "forEach" ? Infinity : concurrency + (form === "default" ? 0 : plan.extra);
    const source = spy(upTo(delays.length), { failAt: plan.sourceFailsAt, async: true });
    const controller = new AbortController();
    const { signal } = controller;
    const [started, finished, seen, faults] = [[], [], [], []];
    let [over, halted] = [false, false];
    async function work(item) {
      if (over || halted || signal.aborted) faults.push("started late");
      started.push(item);
      if (started.length - finished.length > concurrency) faults.push("too many running");
      await after(delays[item] + 1);
      finished.push(item);
      if (item === failAt) throw new Error("task failed");
      return item;
    }
    async function consume() {
      const items = asyncSeq(source).withLength(delays.length);
      if (form === "forEach") return items.forEach(work, { concurrency, signal });
      const options = form === "default" ? {} : { backpressure: room, ordered: form === "ordered" };
      const iterator = items.map(work, { concurrency, signal, ...options })[Symbol.asyncIterator]();
      for await (const item of iterator) {
        if (seen.push(item) > plan.breakAt) return "left";
        if (!signal.aborted && len(iterator) !== delays.length - seen.length) faults.push("wrong length");
        await after(plan.consumerMs);
      }
    }
    const outcome = consume()
      .catch(({ message }) => message)
      .finally(() => (over = true));
    for (let now = 0; !over; now++) {
      if (now === plan.abortMs) controller.abort(new Error("aborted"));
      await vi.advanceTimersByTimeAsync(1);
      halted = finished.includes(failAt);
      const waiting = started.length - seen.length;
      if (waiting > room) faults.push("too many held");
      const hasWork = !source.ended && !over && !halted && !signal.aborted;
      const isEager = form !== "default" && room > 1;
      if (isEager && hasWork && waiting < room && started.length - finished.length < concurrency) faults.push("idle");
    }
    await vi.runAllTimersAsync();
    expect([faults, started, getEventListeners(signal, "abort")]).toEqual([[], upTo(started.length), []]);
    expect(seen).toEqual((form === "unordered" ? finished : started).slice(0, seen.length));
    expect(source.ended || source.closes === 1).toBe(true);
    if ((await outcome) === undefined) expect(form === "forEach" ? finished : seen).toHaveLength(delays.length);
    else expect(await outcome).toMatch(/^(left|aborted|(task|source) failed)$/);
  });
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 3 });
});

test("one slow task in ten costs a plain pool's time, unordered or with backpressure", async () => {
  useFakeClock();
  const task = (n) => after(n % 10 === 0 ? 100 : 5);
  const timeOf = async (options) =>
    (
      await timed(() =>
        asyncSeq(range(200))
          .map(task, { concurrency: 8, ...options })
          .toArray(),
      )
    ).ms;
  const queue = range(200)[Symbol.iterator]();
  const plain = await timed(() =>
    Promise.all(
      upTo(8).map(async () => {
        for (const n of queue) await task(n);
      }),
    ),
  );
  expect([await timeOf({ ordered: false }), await timeOf({ backpressure: 200 })]).toEqual([plain.ms, plain.ms]);
  expect(await timeOf()).toBeGreaterThan(3 * plain.ms);
});

test("after an unordered map, take gives the first to finish, and shards do not overlap", async () => {
  useFakeClock();
  const mapped = asyncSeq(range(9)).map((n) => after(9 - n, n), { concurrency: Infinity, ordered: false });
  const parts = [mapped.take(2), mapped.slice(2, 5), mapped.shard(0, 2), mapped.shard(1, 2)];
  const { result } = await timed(() => Promise.all(parts.map((part) => part.toArray())));
  expect(result).toEqual([
    [8, 7],
    [4, 3, 2],
    [4, 3, 2, 1, 0],
    [8, 7, 6, 5],
  ]);
});

describe("a signal", () => {
  const never = () => new Promise(() => {});

  test.each([
    ["asyncSeq", (source, signal) => asyncSeq(source, { signal }).take(1).map(never, { concurrency: 2 }).toArray()],
    ["map", (source, signal) => asyncSeq(source).map(never, { signal }).toArray()],
    ["forEach", (source, signal) => asyncSeq(source).forEach(never, { signal })],
    ["a part", (source, signal) => asyncSeq([]).concat(asyncSeq(source, { signal })).toArray()],
  ])("on %s rejects at once, before or during the pass", async (_, run) => {
    for (const early of [true, false]) {
      const [source, controller] = [new PassThrough(), new AbortController()];
      source.write("a");
      if (early) controller.abort("why");
      else setTimeout(() => controller.abort("why"), 5);
      await expect(run(source, controller.signal)).rejects.toBe("why");
      expect([source.destroyed, getEventListeners(controller.signal, "abort")]).toEqual([true, []]);
    }
  });

  test("stops a loop that never waits, and closes the source while the loop is busy", async () => {
    const controller = new AbortController();
    const work = vi.fn((n) => n === 2 && controller.abort("why"));
    await expect(asyncSeq(range(1e15)).forEach(work, controller)).rejects.toBe("why");
    expect(work).toHaveBeenCalledTimes(3);
    const [source, other] = [spy([1, 2]), new AbortController()];
    const iterator = asyncSeq(source, other)[Symbol.asyncIterator]();
    await iterator.next();
    other.abort("why");
    expect(source.closes).toBe(1);
    await expect(iterator.next()).rejects.toBe("why");
  });

  test("of a part that has ended no longer matters", async () => {
    const controller = new AbortController();
    const all = asyncSeq([0, 1]).flatMap((n) =>
      n === 0 ? asyncSeq([n], controller) : sleep(1, [controller.abort() ?? n]),
    );
    expect(await all.toArray()).toEqual([0, 1]);
  });

  test("on lenAsync stops a count once nobody awaits it", async () => {
    const source = new PassThrough();
    const dataset = new AsyncLargeDataset(() => source).chunks(2);
    const [first, second] = [new AbortController(), new AbortController()];
    const lengths = [first, second].map((controller) => lenAsync(dataset, controller).catch(String));
    await sleep(5);
    first.abort("one");
    expect([await lengths[0], source.destroyed]).toEqual(["one", false]);
    second.abort("two");
    expect([await lengths[1], source.destroyed]).toEqual(["two", true]);
  });
});

test.each([
  [{ concurrency: 4, backpressure: 3 }, "backpressure must be"],
  [{ ordered: 0 }, "ordered must be"],
  [{ signal: {} }, "signal must be"],
  [new AbortController().signal, "the options must be"],
  [{ concurrency: Infinity }, "concurrency must be finite for an infinite sequence"],
])("map refuses %j", (options, message) => {
  expect(() => asyncSeq(count()).map(String, options)).toThrow(`Cannot call map(): ${message}`);
});
