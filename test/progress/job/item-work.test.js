// `advance` and `update`, which move a bar within one item.
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { asyncSeq, range, seq } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { describe, expect, test, vi } from "vitest";
import { script } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { fakeClock } from "../../helpers/terminal.js";

const POOLS = {
  map: progress.map,
  forEach: progress.forEach,
  mapSettled: progress.mapSettled,
  stream: (...args) => progress.stream(...args).run(),
};

/** Each form runs `work(item, index, bar)` on every item, one at a time. */
const FORMS = {
  ...POOLS,
  "a sync loop"(items, work, options) {
    const loop = progress(items, options);
    let index = 0;
    for (const item of loop) work(item, index++, loop);
  },
  async "an async loop"(items, work, options) {
    const loop = progress(asyncSeq(items), options);
    let index = 0;
    for await (const item of loop) await work(item, index++, loop);
  },
};

const weight = (size) => size;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const changesOf = (seen, key) => seen.map((each) => each[key]).filter((value, at, all) => value !== all[at - 1]);

describe.each(Object.keys(FORMS))("in %s", (form) => {
  const run = FORMS[form];

  test("an amount stops at the item's weight, and the rest is added at its end", async () => {
    const { seen, last, options } = recorder({ weight, total: 150 });
    function work(_size, _index, { advance, update }) {
      advance(20);
      advance(50);
      update(0);
      update(10);
    }
    await run([100, 50], work, options);
    expect(changesOf(seen, "done")).toEqual([0, 20, 70, 0, 10, 100, 120, 150, 100, 110, 150]);
    expect(last()).toBe("150/150 finished");
  });

  test("without weights, done stays whole, and the fraction uses the parts", async () => {
    const { seen, options } = recorder();
    await run(["a", "b"], (_item, _index, bar) => bar.advance(0.5), options);
    expect([changesOf(seen, "done"), changesOf(seen, "fraction"), changesOf(seen, "total")]).toEqual([
      [0, 1, 2],
      [0, 0.25, 0.5, 0.75, 1],
      [2],
    ]);
  });

  test("a chunk of bytes weighs its size", async () => {
    const { seen, options } = recorder({ unit: "bytes", total: 8 });
    await run([new Uint8Array(8)], (_chunk, _index, bar) => bar.advance(3), options);
    expect(changesOf(seen, "done")).toEqual([0, 3, 8]);
  });

  test("fractional steps leave no rounding error", async () => {
    const { seen, options } = recorder({ weight });
    await run([3, 4], (_size, _index, bar) => range(7).forEach(() => bar.advance(0.1)), options);
    expect(seen.at(-1).done).toBe(7);
  });

  test.each([
    [-1, RangeError],
    [Number.NaN, RangeError],
    [Infinity, RangeError],
    ["3", TypeError],
    [undefined, TypeError],
  ])("the amount %o throws, and changes nothing", async (amount, type) => {
    const { seen, options } = recorder({ weight, total: 9 });
    const errors = [];
    function work(_size, _index, bar) {
      bar.advance(2);
      for (const method of [bar.advance, bar.update]) {
        try {
          method(amount);
        } catch (error) {
          errors.push([error.constructor, error.message.match(/^Cannot call (\w+)\(\)/)[1]]);
        }
      }
      bar.advance(1);
    }
    await run([9], work, options);
    expect([errors, changesOf(seen, "done")]).toEqual([
      [
        [type, "advance"],
        [type, "update"],
      ],
      [0, 2, 3, 9],
    ]);
  });

  test.each([
    ["with weights", { weight, total: 200 }, 10],
    ["without weights", {}, 0.1],
  ])("%s, the time left is right before any item has ended", async (_, extra, step) => {
    const pass = fakeClock();
    const { seen, options } = recorder(extra);
    await run([100, 100], (_size, _index, bar) => range(10).forEach(() => bar.advance(pass(1000) ?? step)), options);
    expect(seen.find(({ elapsedMs }) => elapsedMs === 5000).etaMs).toBeCloseTo(15_000);
  });

  test("a retry adds to the time left, and leaves the rate alone", async () => {
    const pass = fakeClock();
    const { seen, options } = recorder({ weight, total: 100 });
    function work(_size, _index, bar) {
      for (const _ of range(8)) bar.advance(pass(1000) ?? 10);
      bar.update(0);
      bar.advance(pass(1000) ?? 10);
    }
    await run([100], work, options);
    const snapshot = seen.find(({ elapsedMs }) => elapsedMs === 9000);
    expect(snapshot).toMatchObject({ done: 10, rate: expect.closeTo(10), etaMs: expect.closeTo(9000) });
  });

  test("an error from the reporter ends the work, and is not thrown by advance", async () => {
    const afterAdvance = vi.fn();
    const reporter = ({ done }) => done === 1 && JSON.parse("{");
    const work = (_size, _index, bar) => afterAdvance(bar.advance(1));
    const outcome = (async () => run([5, 5], work, { weight, interval: 0, reporter }))();
    await expect(outcome).rejects.toThrow(SyntaxError);
    expect(afterAdvance).toHaveBeenCalled();
  });

  test("a shared bar gets the parts of weights, and only whole items otherwise", async () => {
    const shared = progressBar({ reporter() {} });
    const readings = [];
    const work = (_size, _index, bar) => readings.push(bar.advance(0.5) ?? shared.done);
    await run([4, 4], work, { weight, into: shared.share() });
    await run([4, 4], work, { into: shared.share() });
    expect([readings, shared.done]).toEqual([[0.5, 4.5, 8, 9], 10]);
    shared.stop();
  });
});

describe.each(Object.keys(POOLS))("in the pool of %s", (form) => {
  const run = POOLS[form];

  test("each item is weighed once: at its first amount, or else after its work", async () => {
    const events = [];
    function work(name, _index, bar) {
      events.push(`start ${name}`);
      if (name === "a") for (const _ of range(2)) bar.advance(1);
      events.push(`end ${name}`);
    }
    await run(["a", "b"], work, recorder({ weight: (name) => events.push(`weigh ${name}`) }).options);
    expect(events).toEqual(["start a", "weigh a", "end a", "start b", "end b", "weigh b"]);
  });

  test("a property that one call assigns is seen by the others, and a copy of a bar works", async () => {
    const { seen, options } = recorder({ weight, concurrency: 2 });
    const counts = [];
    async function work(_size, _index, bar) {
      bar.calls = (bar.calls ?? 0) + 1;
      await turn();
      counts.push(bar.calls);
      ({ ...bar }).advance(1);
    }
    await run([5, 5], work, options);
    expect([counts, changesOf(seen, "done")]).toEqual([
      [2, 2],
      [0, 1, 5, 6, 10],
    ]);
  });

  test("the calls move their own items, in any order, and nothing counts twice", async () => {
    const action = fc.record({
      pick: fc.nat(),
      kind: fc.constantFrom("advance", "update", "end"),
      amount: fc.nat(40),
    });
    const scenario = fc.tuple(fc.array(fc.nat(50), { minLength: 1 }), fc.integer({ min: 1, max: 4 }), fc.array(action));
    await fc.assert(
      fc.asyncProperty(scenario, async ([sizes, concurrency, actions]) => {
        const { seen, last, options } = recorder({ weight, total: sum(sizes), concurrency });
        const calls = [];
        const work = (size, _index, bar) => new Promise((end) => calls.push({ size, bar, end, done: 0 }));
        const outcome = run(sizes, work, options);
        await turn();
        for (const { pick, kind, amount } of actions) {
          const call = calls[pick % calls.length];
          if (kind === "end") await turn(call.end(Object.assign(call, { done: call.size, isOver: true }).size));
          else call.bar[kind](amount);
          if (!call.isOver) call.done = Math.min(call.size, kind === "advance" ? call.done + amount : amount);
          expect(seen.at(-1).done).toBe(sum(calls.map(({ done }) => done)));
        }
        for (const call of calls) await turn(call.end());
        await outcome;
        expect(last()).toBe(`${sum(sizes)}/${sum(sizes)} finished`);
      }),
    );
  });
});

test("a property named advance or update that the user assigns stays theirs", async () => {
  const results = await progress.map(
    [1, 2],
    (n, _index, bar) => {
      if (n === 1) bar.update = "mine";
      return bar.update;
    },
    { disabled: true },
  );
  expect(results).toEqual(["mine", "mine"]);
});

test("a bar that has been frozen still works", async () => {
  const { seen, options } = recorder({ weight });
  await progress.forEach([5], (_size, _index, bar) => ({ ...Object.freeze(bar) }).advance(2), options);
  expect(changesOf(seen, "done")).toEqual([0, 2, 5]);
});

test("a bar that the user keeps does not keep the source or the results alive", () => {
  const program = `
    import { progress } from "lenkit/progress";
    const references = [];
    const watched = (value) => references.push(new WeakRef(value)) && value;
    const work = (_item, _index, bar) => (globalThis.kept = bar).advance(0.5) ?? watched({});
    await progress.map(watched([1, 2]), work, { reporter() {} }).then(() => {});
    await new Promise((resolve) => setTimeout(resolve));
    gc();
    console.log(references.filter((reference) => reference.deref()).length);`;
  expect(script(program, { flags: ["--expose-gc"] }).stdout).toBe("0\n");
});

test("a loop that stops keeps the work that it had reported", () => {
  const { last, options } = recorder({ weight, total: 20 });
  const loop = progress([10, 10], options);
  for (const _ of loop) if (!loop.advance(4)) break;
  expect(last()).toBe("4/20 stopped");
});

test("outside the body of a loop, advance does nothing", () => {
  const { seen, options } = recorder({ weight, total: 20 });
  const loop = progress(
    seq([10, 10]).map((size) => loop.advance(3) ?? size),
    options,
  );
  loop.advance(3);
  loop.run();
  loop.advance(3);
  expect(changesOf(seen, "done")).toEqual([0, 10, 20]);
});

test("each pass has its own current item", () => {
  const { seen, options } = recorder({ weight, total: 10 });
  const loop = progress([10], options);
  for (const amount of [3, 4]) for (const _ of loop) loop.advance(amount);
  expect(changesOf(seen, "done")).toEqual([0, 3, 10, 0, 4, 10]);
});

test("a call that has failed can no longer move the bar", async () => {
  const { seen, options } = recorder({ weight, total: 20, concurrency: 2, drain: true });
  async function work(_size, index, bar) {
    if (index === 1) return turn().then(turn);
    turn().then(() => bar.advance(5));
    throw new Error("first");
  }
  await expect(progress.forEach([10, 10], work, options)).rejects.toThrow("first");
  expect(changesOf(seen, "done")).toEqual([0, 10]);
});

test("reports within an item keep to the interval", () => {
  const pass = fakeClock();
  const { seen, options } = recorder({ weight, total: 1000, interval: 100 });
  const loop = progress([1000], options);
  for (const _ of loop) for (const _ of range(1000)) loop.advance(pass(1) ?? 1);
  expect(changesOf(seen, "done")).toEqual(range(0, 1001, 100).toArray());
});
