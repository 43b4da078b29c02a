// Real sources, against real consumers, to each ending. Vitest fails the run on anything unhandled.
import { EventEmitter, on } from "node:events";
import fs from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { PassThrough, pipeline, Readable } from "node:stream";
import { setInterval as every, setTimeout as sleep } from "node:timers/promises";
import { load } from "cheerio";
import { parse } from "csv-parse";
import { Seq as LazySeq, List } from "immutable";
import { AsyncLargeDataset, asyncSeq, count, LargeDataset, len, lenAsync, seq, tryLen } from "lenkit";
import { progress } from "lenkit/progress";
import { Header, ReadEntry } from "tar";
import { describe, expect, test } from "vitest";
import { outputOfCat, scratch } from "../helpers/process.js";
import { serve } from "../helpers/server.js";
import { upTo } from "../helpers/sources.js";

const { folder, save } = scratch();
const LINES = upTo(1500).map(String);
const TEXT = `${LINES.join("\n")}\n`;
const path = save(TEXT);
const NAMES = upTo(40).map(String).sort();
fs.mkdirSync(join(folder, "many"));
for (const name of NAMES) save("", `many/${name}`);

const FAILURE = new Error("source failed");
const asLines = (chunks) => Buffer.concat(chunks).toString().trimEnd().split("\n");
const blocks = () => upTo(4).map((part) => Buffer.from(TEXT.slice(part * 1700, (part + 1) * 1700)));

function* failing(items, fails) {
  yield* fails ? items.slice(0, 2) : items;
  if (fails) throw FAILURE;
}

/** Each starts a source, which `fails` part-way if asked. `read` turns its items into what is `expected`. */
const SOURCES = {
  readline(fails) {
    const source = createInterface({
      input: fails ? fs.createReadStream(`${path}.missing`) : fs.createReadStream(path),
    });
    return { source, closed: () => source.closed && source.input.destroyed };
  },
  async "FileHandle.readLines"(fails) {
    const handle = await open(fails ? folder : path);
    return { source: handle.readLines(), closed: () => handle.fd === -1 };
  },
  "fs.Dir"(fails) {
    const source = fs.opendirSync(join(folder, "many"));
    if (fails) source.closeSync();
    const closed = () => (async () => void (await source.read()))().catch(({ code }) => code === "ERR_DIR_CLOSED");
    return { source, closed, expected: NAMES, read: (entries) => entries.map(({ name }) => name).sort() };
  },
  "events.on"(fails) {
    const emitter = new EventEmitter();
    const source = on(emitter, "line", { close: ["end"] });
    setTimeout(() => {
      for (const line of LINES) emitter.emit("line", line);
      if (emitter.listenerCount("line") > 0) emitter.emit(fails ? "error" : "end", FAILURE);
    });
    return { source, closed: () => emitter.listenerCount("line") === 0, read: (events) => events.flat() };
  },
  setInterval(fails) {
    const timer = every(1, "tick", { signal: fails ? AbortSignal.abort() : undefined });
    return {
      source: asyncSeq(timer).take(5),
      expected: Array(5).fill("tick"),
      closed: async () => (await timer.next()).done,
    };
  },
  "a Node stream"(fails) {
    const source = Readable.from(failing(LINES, fails));
    return { source, closed: () => source.destroyed };
  },
  "a web stream"(fails) {
    const source = ReadableStream.from(failing(LINES, fails));
    return {
      source,
      closed: () =>
        !source.locked &&
        source
          .getReader()
          .read()
          .then(({ done }) => done, Boolean),
    };
  },
  async "a fetch body"(fails) {
    let closed = false;
    const url = await serve(async (_, response) => {
      response.on("close", () => (closed = true));
      for (const block of blocks()) await sleep(3, response.write(block));
      response[fails ? "destroy" : "end"]();
    });
    const { body } = await fetch(url);
    return { source: body, closed: () => closed && !body.locked, read: asLines };
  },
  "a child's output"(fails) {
    const stdout = outputOfCat(path);
    if (fails) stdout.destroy(FAILURE);
    return { source: stdout, closed: () => stdout.destroyed, read: asLines };
  },
  "csv-parse"(fails) {
    const source = pipeline(Readable.from([TEXT, fails ? '"open' : ""]), parse(), () => {});
    return { source, closed: () => source.destroyed, read: (rows) => rows.flat() };
  },
  "a tar entry"(fails) {
    const source = new ReadEntry(new Header({ path: "a", type: "File", size: TEXT.length }));
    setTimeout(() => {
      if (fails) return source.destroy(FAILURE);
      if (!source.destroyed) source.end(Buffer.from(TEXT));
    });
    return { source, closed: () => source.destroyed || source.emittedEnd, read: asLines };
  },
  "a cheerio selection": () => ({
    source: load("<p>0</p><p>1</p><p>2</p>")("p"),
    expected: ["0", "1", "2"],
    read: (nodes) => nodes.map(({ firstChild }) => firstChild.data),
    sync: true,
  }),
  "an Immutable.js list": () => ({ source: List(LINES), sync: true }),
  "a lazy Immutable.js sequence": (fails) => ({
    source: LazySeq({ [Symbol.iterator]: () => failing(LINES, fails) }),
    sync: true,
  }),
};
const CANNOT_FAIL = ["a cheerio selection", "an Immutable.js list"];

/** Each gives something to loop over, and notes in `lengths` every length that it is told. */
const CONSUMERS = {
  "a sequence": (source, sync) => (sync ? seq(source) : asyncSeq(source)),
  async "a dataset, counted first"(source, sync, lengths) {
    const dataset = sync ? new LargeDataset(source) : new AsyncLargeDataset(source);
    await lenAsync(dataset).then((length) => lengths.push(length), Boolean);
    return dataset;
  },
  progress: (source, _, lengths) => progress(source, watching(lengths)),
  "a dataset under progress": (source, _, lengths) => progress(new AsyncLargeDataset(source), watching(lengths)),
  "a late part of concat": (source) => asyncSeq(() => sleep(40, [])).concat(source),
  zip: (source) =>
    asyncSeq(count())
      .zip(source)
      .map(([, item]) => item),
  "a concurrent map": (source) => asyncSeq(source).map(async (item) => item, { concurrency: 3 }),
};

function watching(lengths) {
  return { interval: 0, reporter: ({ total, totalKind }) => totalKind === "exact" && lengths.push(total) };
}

describe.each(Object.keys(SOURCES))("%s", (name) => {
  const endings = ["the end", "a break", "a throw", ...(CANNOT_FAIL.includes(name) ? [] : ["a failure"])];
  const cells = Object.keys(CONSUMERS).flatMap((consumer) => endings.map((ending) => [consumer, ending]));

  test.each(cells)("through %s, to %s", async (consumer, ending) => {
    const made = await SOURCES[name](ending === "a failure");
    const { source, sync, closed = () => true, expected = LINES, read = (items) => items } = made;
    const [items, lengths] = [[], []];
    const loop = await CONSUMERS[consumer](source, sync, lengths);
    if (ending === "the end") lengths.push(tryLen(loop));
    const outcome = await (async () => {
      for await (const item of loop) {
        items.push(item);
        if (ending === "a break") break;
        if (ending === "a throw") throw new Error("mine");
      }
    })().catch((error) => error);

    if (ending === "the end") {
      expect([outcome, read(items)]).toEqual([undefined, expected]);
      expect(lengths.filter((length) => length !== undefined && length !== items.length)).toEqual([]);
    } else if (ending === "a failure") expect(outcome).toBeInstanceOf(Error);
    else expect([outcome?.message, items.length]).toEqual([ending === "a throw" ? "mine" : undefined, 1]);
    await expect.poll(closed, { interval: 5 }).toBe(true);
  });
});

test("a cheerio selection is a collection, and a tar entry has no length", () => {
  const { source } = SOURCES["a cheerio selection"]();
  const totals = [];
  Array.from(progress(source, watching(totals)));
  const dataset = new LargeDataset(source);
  expect([new Set(totals), len(dataset), [...dataset].length, [...dataset].length]).toEqual([new Set([3]), 3, 3, 3]);
  expect(tryLen(new ReadEntry(new Header({ path: "a", type: "File", size: 5000 })))).toBeUndefined();
});

test("a readline interface that closed before it was wrapped is an error, not a hang", async () => {
  const lines = createInterface({ input: new PassThrough().end("a\n") });
  await sleep(10);
  await expect(asyncSeq(lines).toArray()).rejects.toThrow("it closed before it was wrapped");
});
