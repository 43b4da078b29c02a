import { EventEmitter, on } from "node:events";
import { createReadStream } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import {
  AsyncLargeDataset,
  asyncSeq,
  chain,
  GeneratorLen,
  LargeDataset,
  LENGTH_HINT,
  len,
  lenAsync,
  lengthHint,
  seq,
  tryLen,
  zip,
} from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test, vi } from "vitest";
import { collect, generate, generateAsync, isCollected, spy, upTo } from "../support/sources.js";

const quiet = { reporter() {} };
const WRAPPERS = {
  asyncSeq,
  progress: (source) => progress(source, quiet),
  "a dataset": (source) => new AsyncLargeDataset(source),
  "a function": (source) => asyncSeq(async () => source),
  "all of them": (source) => progress(new AsyncLargeDataset(asyncSeq(progress(source, quiet))).map(Number), quiet),
};

describe.each(Object.entries(WRAPPERS))("through %s", (_, wrap) => {
  test.each(["throw", "break"])(
    "a %s does not wait for a quiet source, which is closed when its read ends",
    async (way) => {
      let [wake, closed] = [undefined, false];
      async function* source() {
        try {
          yield 1;
          yield await new Promise((resolve) => (wake = resolve));
        } finally {
          closed = true;
        }
      }
      const work = () => sleep(5).then(() => way === "throw" && Promise.reject(new Error("mine")));
      const loop = async () => {
        for await (const _ of asyncSeq(wrap(source())).map(work, { concurrency: 2 })) break;
      };
      expect([await loop().catch(({ message }) => message), closed]).toEqual([
        way === "throw" ? "mine" : undefined,
        false,
      ]);
      wake(2);
      await expect.poll(() => closed).toBe(true);
    },
  );

  test("a quiet stream is closed at once", async () => {
    const stream = new PassThrough({ objectMode: true });
    stream.write(1);
    for await (const _ of asyncSeq(wrap(stream)).map(() => sleep(5), { concurrency: 2 })) break;
    expect(stream.destroyed).toBe(true);
  });

  test("return settles while next waits, and leaves no listener", async () => {
    const emitter = new EventEmitter();
    const iterator = wrap(on(emitter, "x"))[Symbol.asyncIterator]();
    const results = await Promise.all([iterator.next(), iterator.next(), iterator.return()]);
    expect([...results.map(({ done }) => done), emitter.listenerCount("x")]).toEqual([true, true, true, 0]);
  });

  test.runIf(Symbol.asyncDispose in generateAsync([]))("an iterator is disposable", async () => {
    const source = spy([1, 2], { async: true });
    const iterator = wrap(source)[Symbol.asyncIterator]();
    await iterator.next();
    await iterator[Symbol.asyncDispose]();
    expect(source.closes).toBe(1);
  });
});

test("a GeneratorLen is disposable", () => {
  const source = spy([1]);
  new GeneratorLen(source, 1)[Symbol.dispose]();
  expect(source.closes).toBe(1);
});

test("a stream that is never read, or comes too late, is closed", async () => {
  const [unread, late] = [Readable.from([1]), Readable.from([1])];
  await asyncSeq(progress(unread, quiet)).take(0).toArray();
  const flat = asyncSeq([0, 1]).flatMap((n) => (n === 0 ? [n] : sleep(20, late)));
  for await (const _ of flat.map(Number, { concurrency: 2 })) break;
  expect([unread.destroyed, late.destroyed]).toEqual([true, false]);
  await expect.poll(() => late.destroyed).toBe(true);
});

describe("a failure that waits its turn reaches the caller", () => {
  const slow = () => asyncSeq([sleep(30, 1)]);
  const missing = () => createReadStream("missing");
  const early = () => [sleep(30), Promise.reject(new Error("ENOENT"))];

  test.each([
    ["concat", () => slow().concat(missing())],
    ["zip", () => slow().zip(missing())],
    ["progress", () => slow().concat(progress(missing(), quiet))],
    ["an array of streams", () => asyncSeq([slow(), missing()]).flatMap(asyncSeq)],
    ["an array of promises", () => asyncSeq(early())],
    ["a set of promises", () => asyncSeq(new Set(early()))],
    ["a chain of promises", () => asyncSeq(chain([1], early()))],
    ["promises under a bar", () => asyncSeq(progress(early(), quiet))],
  ])("in %s", async (_, make) => {
    await expect(make().toArray()).rejects.toThrow("ENOENT");
    expect(await make().take(0).toArray()).toEqual([]);
    await sleep(10);
  });

  test("but a lazy thenable is not started early", async () => {
    const lazy = vi.fn();
    await asyncSeq([1, { ["th".concat("en")]: lazy }])
      .take(1)
      .toArray();
    expect(lazy).not.toHaveBeenCalled();
  });
});

describe("sources are called as the language calls them", () => {
  test.each([seq, asyncSeq, (source) => progress(source, quiet)])("%o reads next once", async (wrap) => {
    const iterator = {
      get next() {
        let n = 0;
        return () => ({ value: n, done: n++ === 3 });
      },
    };
    for (const key of wrap === seq ? [Symbol.iterator] : [Symbol.iterator, Symbol.asyncIterator]) {
      expect(await collect(wrap({ [key]: () => iterator }))).toEqual([0, 1, 2]);
    }
  });

  test("zip closes its parts last to first", () => {
    const log = [];
    zip(...["a", "b", "c"].map((name) => spy([1], { log, name })))
      .take(0)
      .toArray();
    expect(log).toEqual(["c.return", "b.return", "a.return"]);
  });
});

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

test("an object with only a hint has no length", () => {
  const hinted = { [LENGTH_HINT]: () => 3 };
  expect([tryLen(hinted), lengthHint(hinted)]).toEqual([undefined, 3]);
});

test("a version may be a Date of another realm", () => {
  const counter = vi.fn(() => 1);
  const dataset = new LargeDataset([], { count: counter, version: () => runInNewContext("new Date(5)") });
  expect([len(dataset), len(dataset), counter.mock.calls.length]).toEqual([1, 1, 1]);
});

test("only a few counts run side by side", async () => {
  let [running, most] = [0, 0];
  async function count() {
    most = Math.max(most, ++running);
    await sleep(1);
    running--;
    return 1;
  }
  const parts = upTo(100).map(() => new AsyncLargeDataset([0], { count }));
  expect([await lenAsync(asyncSeq([]).concat(...parts)), most]).toEqual([100, 8]);
});
