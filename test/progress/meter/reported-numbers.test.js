// Random jobs that fail, abort, grow and nest. Every snapshot of every bar must agree with what the job has really done.
import { setImmediate as turn } from "node:timers/promises";
import fc from "fast-check";
import { asyncSeq, GeneratorLen, RingBuffer, range, seq } from "lenkit";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { script } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { upTo } from "../../helpers/sources.js";

const BROKEN = new Error("broken");

/** Each gives a source of `size` items that calls `visit` before it yields one. A source that can grow also has `add`. */
const SOURCES = {
  array(size) {
    const items = upTo(size);
    return { items, add: (n) => items.push(n) };
  },
  queue(size) {
    const queue = new RingBuffer(99);
    for (const n of upTo(size)) queue.push(n);
    return { items: queue.drain(), add: (n) => queue.push(n) };
  },
  pipeline(size, visit) {
    const items = upTo(size);
    return { items: seq(items).map(visit), add: (n) => items.push(n) };
  },
  generator(size, visit) {
    function* generate() {
      for (const n of range(size)) yield visit(n);
    }
    return { items: new GeneratorLen(generate(), size) };
  },
  async: (size, visit) => ({ items: asyncSeq(range(size)).map(async (n) => visit(await turn(n))) }),
  pool: (size, visit) => ({
    items: asyncSeq(range(size).map(visit)).map((n) => turn(n), { concurrency: 3, backpressure: 6 }),
  }),
  abortable: (size, visit, signal) => ({ items: asyncSeq(range(size)).map(visit, { signal }) }),
};

/** Stages that hand their items on. */
const STAGES = {
  loop: (items, options) => progress(items, options),
  stream: (items, options) => progress.stream(items, (n) => turn(n), options),
  iterator: (items) => asyncSeq(items)[Symbol.asyncIterator](),
};

const ENDS = {
  async loop(items, work, options) {
    for await (const n of progress(items, options)) await work(n);
  },
  map: progress.map,
  forEach: progress.forEach,
  mapSettled: progress.mapSettled,
  stream: (items, work, options) => progress.stream(items, work, options).run(),
};

const keyOf = (object) => fc.constantFrom(...Object.keys(object));
const sometimes = fc.option(fc.nat(12), { freq: 2 });
const settings = fc.record({
  concurrency: fc.integer({ min: 1, max: 4 }),
  drain: fc.boolean(),
  ordered: fc.boolean(),
  interval: fc.constantFrom(0, 0, 1e9),
});
const jobs = fc.record({
  size: fc.nat(12),
  source: keyOf(SOURCES),
  stages: fc.array(fc.tuple(keyOf(STAGES), settings), { maxLength: 2 }),
  end: fc.tuple(keyOf(ENDS), settings),
  turns: fc.array(fc.nat(2), { minLength: 1, maxLength: 5 }),
  sourceFailsAt: sometimes,
  workFailsAt: sometimes,
  abortsAt: sometimes,
  growsAt: fc.array(fc.nat(12), { maxLength: 3 }),
});

/** Runs a job, with another inside its first item, and returns what was wrong with any snapshot. */
async function faultsOf(job, innerJob) {
  const faults = [];
  const stop = new AbortController();
  let [size, ended] = [job.size, 0];
  const sizes = new Set([size]);

  function optionsOf(name, options) {
    let shownTotal = 0;
    function reporter({ done, total, totalKind, fraction, status }) {
      const wrong = (what) => faults.push(`${name}: ${done}/${total} ${status} ${what}, at a size of ${size}`);
      // An earlier stage cannot know of an item that a later one has yet to add, or adds after the earlier one has ended.
      const work = name === "end" && job.stages.length === 0 ? size : job.size;
      if (fraction === 1 && done < work) wrong("shows 100%");
      if (name === "end" && done > ended) wrong("counts too much");
      if (totalKind !== "exact") return wrong("has lost its total");
      if (!sizes.has(total) || total < shownTotal) wrong("has a total that its source never had");
      shownTotal = total;
    }
    return { ...options, signal: stop.signal, reporter };
  }

  function visit(n) {
    if (n === job.sourceFailsAt) throw BROKEN;
    return n;
  }
  const { items, add } = SOURCES[job.source](size, visit, stop.signal);

  async function work(n) {
    if (add && job.growsAt.includes(n) && job.stages.length === 0) {
      add(size++);
      sizes.add(size);
    }
    if (n === job.abortsAt) stop.abort(BROKEN);
    if (n === 0 && innerJob) faults.push(...(await faultsOf(innerJob)));
    for (const _ of range(job.turns[n % job.turns.length])) await turn();
    ended++;
    if (n === job.workFailsAt) throw BROKEN;
  }

  const staged = job.stages.reduce((source, [kind, options]) => STAGES[kind](source, optionsOf(kind, options)), items);
  const [kind, options] = job.end;
  await ENDS[kind](staged, work, optionsOf("end", options)).catch((error) => error === BROKEN || faults.push(error));
  return faults;
}

test("no bar shows 100% of unfinished work, or a total that its source never had", async () => {
  await fc.assert(
    fc.asyncProperty(jobs, fc.option(jobs), async (job, innerJob) => {
      expect(await faultsOf(job, innerJob)).toEqual([]);
    }),
  );
});

test("a pool over a bar whose source throws keeps its total", async () => {
  const source = range(100).map((n) => (n === 10 ? JSON.parse("{") : n));
  const [inner, outer] = [recorder(), recorder({ concurrency: 3 })];
  await expect(progress.forEach(progress(source, inner.options), () => turn(), outer.options)).rejects.toThrow(
    SyntaxError,
  );
  expect([inner.last(), outer.last()]).toEqual(["10/100 failed", "10/100 failed"]);
});

test("a pool gets no total from the failure of a source that had none", async () => {
  function* source() {
    yield* [1, 2];
    throw BROKEN;
  }
  const { last, options } = recorder({ concurrency: 3 });
  await expect(progress.forEach(source(), () => turn(), options)).rejects.toThrow(BROKEN);
  expect(last()).toBe("2/undefined failed");
});

test("a pool's estimate does not become exact when its source fails", async () => {
  function* source() {
    yield* upTo(19);
    throw BROKEN;
  }
  const { seen, options } = recorder({ concurrency: 3 });
  await expect(progress.forEach(seq(source()).withLengthHint(5), () => turn(), options)).rejects.toThrow(BROKEN);
  expect(seen.filter(({ totalKind, fraction }) => totalKind === "exact" || fraction === 1)).toEqual([]);
});

test("a bar that reaches its estimate shows 100% only once it has finished", () => {
  const { seen, options } = recorder();
  progress(seq(upTo(3).values()).withLengthHint(3), options).run();
  expect(seen.slice(-2).map(({ done, fraction }) => [done, fraction < 1])).toEqual([
    [3, true],
    [3, false],
  ]);
});

test.each([
  "progress(items, options).run()",
  "for (const _ of progress(seq(items).filter(Boolean), options)) break",
  "progressBar({ ...options, total: seq(items) }).stop()",
])("in a program that never awaits, an ended bar holds nothing: %s", (use) => {
  const program = `
    import { seq } from "lenkit";
    import { progress, progressBar } from "lenkit/progress";
    const options = { stream: { isTTY: true, write() {} } };
    const open = progressBar(options);
    for (let round = 0; round < 100; round++) {
      const items = Array(100_000).fill(round + 0.5);
      ${use};
    }
    gc();
    console.log(process.memoryUsage().heapUsed < 20e6);`;
  expect(script(program, { flags: ["--expose-gc"], env: { TERM: "xterm" } }).stdout).toBe("true\n");
});
