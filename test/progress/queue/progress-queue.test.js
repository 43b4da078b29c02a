import { getEventListeners } from "node:events";
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { len, range } from "lenkit";
import { progressQueue } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { script } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { fakeClock, setEnvironment, sink, terminal } from "../../helpers/terminal.js";

const weight = (size) => size;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** A queue whose calls the test ends. `calls` has them in the order in which they started. */
function manualQueue(extra) {
  const { seen, last, options } = recorder(extra);
  const calls = [];
  const work = (item, index, bar) =>
    new Promise((resolve, reject) => calls.push({ item, index, bar, resolve, reject }));
  return { queue: progressQueue(work, options), calls, seen, last };
}

describe("add", () => {
  test.each([1, 2])("with concurrency %i, starts an item at once if a slot is free", async (concurrency) => {
    const { queue, calls, last } = manualQueue({ concurrency });
    const [first] = ["a", "b", "c"].map(queue.add);
    expect([calls.length, len(queue), last()]).toEqual([concurrency, 3, "0/3 running"]);
    calls[0].resolve("A");
    expect([await first, calls.length, len(queue), last()]).toEqual(["A", concurrency + 1, 2, "1/3 running"]);
    expect(calls.map(({ item, index }) => item + index)).toEqual(["a0", "b1", "c2"].slice(0, concurrency + 1));
  });

  test("starts an item at once after the previous one has been awaited", async () => {
    const started = [];
    const queue = progressQueue((n) => started.push(n), { disabled: true });
    for (const n of range(3)) {
      const result = queue.add(n);
      expect(started.at(-1)).toBe(n);
      await result;
    }
  });

  test("may be called from a call, and from a reporter", async () => {
    const { last, options } = recorder();
    const reporter = (snapshot) => options.reporter(snapshot) === 1 && queue.add(100);
    const queue = progressQueue((n) => n < 3 && void queue.add(n + 1), { ...options, reporter });
    queue.add(0);
    await turn();
    await queue.close();
    expect(last()).toBe("5/5 finished");
  });

  test("gives the call the item itself, even if that is a promise", async () => {
    const item = new Promise(() => {});
    expect(await progressQueue((given) => given === item, { disabled: true }).add(item)).toBe(true);
  });

  test("a failure rejects its own promise, and the line shows it", async () => {
    const stream = sink();
    const queue = progressQueue(JSON.parse.bind(null), { stream });
    const outcomes = await Promise.allSettled(["1", "{", "3"].map(queue.add));
    await queue.close();
    expect(outcomes.map(({ value, reason }) => value ?? reason.name)).toEqual([1, "SyntaxError", 3]);
    expect(stream.text).toMatch(/^100% 3\/3 .* 1 failed\n$/);
  });

  test("rejects for a bad weight, a bad signal or a closed queue, and adds nothing", async () => {
    const { queue, calls, last } = manualQueue({ weight });
    await expect(queue.add(-1)).rejects.toThrow("Cannot call add(): a weight must be");
    await expect(queue.add(1, { signal: 1 })).rejects.toThrow("Cannot call add(): signal must be");
    await expect(queue.add(1, AbortSignal.abort())).rejects.toThrow(
      "Cannot call add(): the options must be { signal }",
    );
    await queue.close();
    await expect(queue.add(1)).rejects.toThrow("Cannot add 1: the queue is closed");
    expect([calls, last()]).toEqual([[], "0/0 finished"]);
  });
});

test("bad arguments throw by name", () => {
  expect(() => progressQueue(5)).toThrow("progressQueue(): the callback must be");
  for (const options of [{ concurrency: 0 }, { weight: 1 }, { drain: 1 }, { signal: 1 }, { label: 1 }]) {
    expect(() => progressQueue(String, options)).toThrow(`progressQueue(): ${Object.keys(options)} must be`);
  }
});

test("the bar appears with the first item, and has the controls", async () => {
  const { queue, calls, seen } = manualQueue({ initial: 5, concurrency: Infinity });
  queue.setLabel("upload");
  expect([seen, Symbol.iterator in queue]).toEqual([[], false]);
  queue.add("a");
  calls[0].bar.setFields({ file: "a" });
  expect(seen.at(-1)).toMatchObject({ label: "upload", done: 5, total: 6, fields: { file: "a" } });
  calls[0].resolve();
  await queue[Symbol.asyncDispose]();
  expect(seen.at(-1)).toMatchObject({ done: 6, status: "finished" });
});

test("items with and without a size may run side by side", () => {
  const { queue, calls, seen } = manualQueue({ unit: "bytes", concurrency: 2 });
  for (const item of [new Uint8Array(99), "no size"]) queue.add(item);
  calls[0].bar.advance(50);
  calls[1].bar.advance(0.5);
  expect(seen.at(-1)).toMatchObject({ done: 50, total: 100, fraction: 0.505 });
});

test("time in which the queue is empty is left out of the rate", async () => {
  const pass = fakeClock();
  const { queue, calls, seen } = manualQueue();
  for (const n of range(4)) {
    pass(60_000);
    queue.suspend(() => pass(60_000));
    const result = queue.add(n);
    calls[n].resolve(pass(500));
    await result;
  }
  queue.add("last");
  expect(seen.at(-1)).toMatchObject({ rate: expect.closeTo(2), etaMs: expect.closeTo(500), elapsedMs: 2000 });
  calls[4].resolve(pass(500));
  await turn();
  pass(60_000);
  await queue.close();
  expect(seen.at(-1).rate).toBeCloseTo(2);
});

test("an error from the reporter rejects close, and no item", async () => {
  const queue = progressQueue(Number, { interval: 0, reporter: () => JSON.parse("{") });
  expect(await Promise.all(["1", "2"].map(queue.add))).toEqual([1, 2]);
  await expect(queue.close()).rejects.toThrow(SyntaxError);
});

describe("an item's signal", () => {
  test("is the signal of its bar, and an item without one gets one that never aborts", () => {
    const { queue, calls } = manualQueue({ concurrency: 2 });
    const stop = new AbortController();
    queue.add("a", { signal: stop.signal });
    queue.add("b");
    stop.abort();
    const [given, other] = calls.map(({ bar }) => ({ ...bar }).signal);
    expect([given === stop.signal, other instanceof AbortSignal, other.aborted]).toEqual([true, true, false]);
  });

  test("takes a running item out of the total at once, though it keeps its slot", async () => {
    const { queue, calls, seen, last } = manualQueue({ weight });
    const stop = new AbortController();
    const first = queue.add(100, { signal: stop.signal });
    queue.add(7);
    calls[0].bar.advance(40);
    expect(last()).toBe("40/107 running");
    stop.abort();
    await expect(first).rejects.toBe(stop.signal.reason);
    calls[0].bar.advance(1);
    expect([last(), len(queue), calls.length]).toEqual(["0/7 running", 1, 1]);
    await turn(calls[0].reject(new Error("aborted")));
    calls[1].resolve();
    await queue.close();
    expect([last(), seen.at(-1).failed]).toEqual(["7/7 finished", undefined]);
  });

  test("keeps its item from starting, even if an earlier listener wakes the queue", async () => {
    const stop = new AbortController();
    const { queue, calls } = manualQueue({ reporter: () => stop.abort() });
    stop.signal.addEventListener("abort", () => queue.add("other"));
    await expect(queue.add("aborted", { signal: stop.signal })).rejects.toThrow("aborted");
    expect(calls.map(({ item }) => item)).toEqual(["other"]);
  });

  test("has one listener for any number of items, and none once they have ended", async () => {
    const { signal } = new AbortController();
    const queue = progressQueue(() => turn(), { disabled: true });
    const results = range(50).map((n) => queue.add(n, { signal }));
    const all = Promise.all(results);
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
    await all;
    expect(getEventListeners(signal, "abort")).toHaveLength(0);
  });
});

describe("the queue's signal", () => {
  test("rejects every item and close at once, and stops the bar", async () => {
    const stop = new AbortController();
    const { queue, calls, last } = manualQueue({ signal: stop.signal });
    const results = ["a", "b"].map(queue.add);
    stop.abort();
    for (const promise of [...results, queue.add("c"), queue.close()])
      await expect(promise).rejects.toBe(stop.signal.reason);
    await turn(calls[0].resolve());
    expect([last(), calls.length, len(queue)]).toEqual(["0/2 stopped", 1, 0]);
  });

  test("with drain, waits for the running calls, and the line says so", async () => {
    setEnvironment({ TERM: "xterm" });
    const stop = new AbortController();
    const { stream, screen } = terminal();
    const { queue, calls } = manualQueue({ signal: stop.signal, drain: true, reporter: undefined, stream });
    const [running, waiting] = ["a", "b"].map(queue.add);
    stop.abort();
    await expect(waiting).rejects.toBe(stop.signal.reason);
    expect((await screen())[0]).toMatch(/ 0\/2 .*stopping$/);
    calls[0].resolve("A");
    await expect(queue.close()).rejects.toBe(stop.signal.reason);
    expect([await running, (await screen())[0]]).toEqual(["A", expect.stringMatching(/ 1\/2 .*stopped/)]);
  });

  test("with drain, changes nothing after the last item of a closed queue", async () => {
    const stop = new AbortController();
    const { last, options } = recorder({ signal: stop.signal, drain: true });
    const queue = progressQueue(Number, options);
    const [result, closed] = [queue.add(1), queue.close()];
    stop.abort(await result);
    expect([await closed, last()]).toEqual([undefined, "1/1 finished"]);
  });

  test("with drain, does not count a call that it interrupts as failed", async () => {
    const stop = new AbortController();
    const { seen, last, options } = recorder({ signal: stop.signal, drain: true });
    const queue = progressQueue(() => turn(0, { signal: stop.signal }), options);
    queue.add("its rejection is not handled");
    stop.abort();
    await expect(queue.close()).rejects.toBe(stop.signal.reason);
    expect([last(), seen.at(-1).failed]).toEqual(["0/1 stopped", undefined]);
  });

  test("may have aborted already, and has no listener once the queue has closed", async () => {
    const early = manualQueue({ signal: AbortSignal.abort("early") });
    await expect(early.queue.add(1)).rejects.toBe("early");
    await expect(early.queue.close()).rejects.toBe("early");
    const { signal } = new AbortController();
    await manualQueue({ signal }).queue.close();
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

test("after adding, moving, failing, aborting and closing in any order, every promise and number is true", async () => {
  const kinds = ["add", "add", "add", "advance", "succeed", "succeed", "fail", "abort"];
  const action = fc.record({
    kind: fc.oneof({ weight: 20, arbitrary: fc.constantFrom(...kinds) }, fc.constantFrom("close", "stop")),
    pick: fc.nat(),
    size: fc.nat(20),
  });
  const settings = fc.record({
    concurrency: fc.integer({ min: 1, max: 3 }),
    isWeighed: fc.boolean(),
    drain: fc.boolean(),
  });

  async function check({ concurrency, isWeighed, drain }, actions) {
    const stop = new AbortController();
    const options = { concurrency, drain, signal: stop.signal, weight: isWeighed ? (item) => item.size : undefined };
    const { queue, calls, seen } = manualQueue(options);
    const controllers = range(3)
      .map(() => new AbortController())
      .toArray();
    // The model: each item is "waiting", "running", or has the outcome that its promise must have.
    const items = [];
    let isClosed = false;
    let isStopped = false;
    let hasEnded = false;
    const inState = (...states) => items.filter(({ state }) => states.includes(state));
    const openCalls = () => calls.filter((call) => !call.hasEnded);

    function add(size, controller) {
      const item = { size, weight: isWeighed ? size : 1, done: 0, controller, outcomes: [], state: "waiting" };
      if (stop.signal.aborted || controller?.signal.aborted) item.state = "aborted";
      else if (isClosed) item.state = "refused";
      items.push(item);
      queue.add(item, { signal: controller?.signal }).then(
        (result) => item.outcomes.push(result),
        (error) => item.outcomes.push(error.name === "AbortError" ? "aborted" : (error.state ?? "refused")),
      );
    }
    function endCall(call, state) {
      call.hasEnded = true;
      if (call.item.state === "running") Object.assign(call.item, { state, done: call.item.weight });
      if (state === "failed") call.reject({ state });
      else call.resolve(state);
    }
    function act({ kind, pick, size }) {
      const call = openCalls()[pick % openCalls().length];
      if (kind === "add") add(size, controllers[pick % 5]);
      else if (kind === "close") isClosed = Boolean(queue.close());
      else if (kind === "abort") {
        const controller = controllers[pick % 3];
        controller.abort();
        for (const item of inState("waiting", "running")) if (item.controller === controller) item.state = "aborted";
      } else if (kind === "stop") {
        if (!stop.signal.aborted) isStopped = !(drain && isClosed && inState("waiting", "running").length === 0);
        stop.abort();
        for (const item of drain ? inState("waiting") : inState("waiting", "running")) item.state = "stopped";
      } else if (call && kind === "advance") {
        call.bar.advance(size);
        if (call.item.state === "running" && isWeighed)
          call.item.done = Math.min(call.item.size, call.item.done + size);
      } else if (call) endCall(call, kind === "fail" ? "failed" : "succeeded");
    }
    async function compare() {
      await turn();
      const free = concurrency - openCalls().filter(({ item }) => item.state !== "waiting").length;
      for (const item of inState("waiting").slice(0, free)) item.state = "running";
      expect(openCalls().flatMap(({ item }) => (item.state === "running" ? [item] : []))).toEqual(inState("running"));
      expect(openCalls().length).toBeLessThanOrEqual(concurrency);
      expect(len(queue)).toBe(inState("waiting", "running").length);
      const outcomeOf = (state) => ({ waiting: [], running: [], stopped: ["aborted"] })[state] ?? [state];
      expect(items.map(({ outcomes }) => outcomes)).toEqual(items.map(({ state }) => outcomeOf(state)));
      const counted = inState("waiting", "running", "succeeded", "failed", "stopped");
      const { done = 0, total = 0, failed = 0, status = "running" } = seen.at(-1) ?? {};
      expect([done, total, failed]).toEqual([
        sum(counted.map((item) => item.done)),
        sum(counted.map((item) => item.weight)),
        inState("failed").length,
      ]);
      if (hasEnded) return;
      hasEnded = isStopped ? !drain || openCalls().length === 0 : isClosed && openCalls().length === 0;
      const ending = isStopped ? "stopped" : "finished";
      expect(status).toBe(hasEnded ? ending : "running");
    }

    for (const each of [...actions, { kind: "close", pick: 0 }]) await compare(act(each));
    while (openCalls().length > 0) await compare(endCall(openCalls()[0], "succeeded"));
    const [{ status }] = await Promise.allSettled([queue.close()]);
    expect([status, seen.filter((each) => each.status !== "running").length]).toEqual([
      seen.at(-1).status === "finished" ? "fulfilled" : "rejected",
      1,
    ]);
  }
  await fc.assert(fc.asyncProperty(settings, fc.array(action, { maxLength: 40, size: "max" }), check));
});

describe("in a process of its own", () => {
  const PRELUDE = 'import { progressQueue } from "lenkit/progress"; const quiet = { reporter() {} };';

  test("a failure that nobody handles is an unhandled rejection, and an abort is not", () => {
    const { stdout } = script(`${PRELUDE}
      process.on("unhandledRejection", (reason) => console.log(reason));
      const [item, all] = [new AbortController(), new AbortController()];
      const work = (name, _, { signal }) => new Promise((_, reject) => (name ? reject(name) : (signal.onabort = reject)));
      const queue = progressQueue(work, { ...quiet, signal: all.signal, concurrency: 2 });
      queue.add("mine");
      for (const signal of [item.signal, item.signal, undefined, undefined, undefined]) queue.add("", { signal });
      setTimeout(() => {
        item.abort();
        queue.add("", { signal: item.signal });
        all.abort();
        queue.add("");
        queue.close();
      });`);
    expect(stdout).toBe("mine\n");
  });

  test("it keeps no item that has ended or was aborted, even if the user keeps each bar", () => {
    const program = `${PRELUDE}
      const [bars, references, stop] = [[], [], new AbortController()];
      const queue = progressQueue((item, _, bar) => bars.push(bar) && (item.work ?? item), { ...quiet, concurrency: 2 });
      queue.add({ work: new Promise(() => {}) });
      function add(n) {
        const item = {};
        references.push(new WeakRef(item));
        queue.add(item, { signal: n % 2 ? stop.signal : undefined });
      }
      for (let n = 0; n < 20; n++) add(n);
      stop.abort();
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      console.log(bars.length, references.filter((reference) => reference.deref()).length);`;
    expect(script(program, { flags: ["--expose-gc"] }).stdout).toBe("11 0\n");
  });
});
