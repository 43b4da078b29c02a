import { EventEmitter, getEventListeners, on, once } from "node:events";
import { request } from "node:http";
import { PassThrough, Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { AsyncLargeDataset, asyncSeq, GeneratorLen } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { serve } from "../helpers/server.js";
import { spy } from "../helpers/sources.js";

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

  test("an iterator is disposable", async () => {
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

test.each(["throws", "aborts"])("a server can reply after its handler %s while reading the request", async (way) => {
  const url = await serve(async (incoming, response) => {
    const stop = new AbortController();
    async function handleChunk() {
      await sleep(5);
      if (way === "throws") throw new Error("bad chunk");
      stop.abort();
    }
    await asyncSeq(incoming)
      .forEach(handleChunk, { concurrency: 2, signal: stop.signal })
      .catch(() => response.writeHead(400).end());
  });
  const upload = request(url, { method: "POST" });
  upload.write("a first chunk, and then silence");
  const [response] = await once(upload, "response");
  upload.on("error", () => {}).destroy();
  expect(response.statusCode).toBe(400);
});

test("a signal that has already aborted leaves no listener on another", async () => {
  const { signal } = new AbortController();
  await expect(asyncSeq([1, 2], { signal }).forEach(String, { signal: AbortSignal.abort() })).rejects.toThrow();
  await expect(asyncSeq([1, 2], { signal: AbortSignal.abort() }).forEach(String, { signal })).rejects.toThrow();
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test.each([
  ["finishes later", (n) => sleep(n * 10, n)],
  ["never finishes", (n) => (n === 1 ? n : new Promise(() => {}))],
])("return settles behind a quiet stream, when a callback of a closed step %s", async (_, slow) => {
  const first = asyncSeq([1, 2, 3]).map(slow).map(String, { concurrency: 2, ordered: false }).take(1);
  const iterator = first.concat(new PassThrough())[Symbol.asyncIterator]();
  await iterator.next();
  const results = await Promise.all([iterator.next(), iterator.return()]);
  expect(results.map(({ done }) => done)).toEqual([true, true]);
});
