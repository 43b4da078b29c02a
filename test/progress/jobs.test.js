import { once } from "node:events";
import { createReadStream } from "node:fs";
import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { WriteStream } from "node:tty";
import { Worker } from "node:worker_threads";
import { gzipSync } from "node:zlib";
import * as clack from "@clack/prompts";
import cliProgress from "cli-progress";
import { AsyncLargeDataset, GeneratorLen, LargeDataset, lenAsync, range } from "lenkit";
import { clackReporter, cliProgressReporter, nodeProgressReporter, progress, progressBar } from "lenkit/progress";
import ProgressBar from "progress";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { ROOT, scratch } from "../support/process.js";
import { serve } from "../support/server.js";
import { collect, generate, generateAsync, upTo } from "../support/sources.js";
import { fakeClock, setEnvironment, sink, terminal } from "../support/terminal.js";

const { save } = scratch();
beforeEach(() => setEnvironment({ TERM: "xterm", NO_COLOR: "", FORCE_COLOR: "", CI: "false", LC_ALL: "C.UTF-8" }));

function recorder(options) {
  const seen = [];
  const last = () => `${seen.at(-1).done}/${seen.at(-1).total} ${seen.at(-1).status}`;
  return { seen, last, options: { interval: 0, reporter: (snapshot) => seen.push(snapshot), ...options } };
}

describe("promises", () => {
  test("all moves as each settles, and keeps the order", async () => {
    const { seen, last, options } = recorder();
    const all = progress.all([sleep(40, "a"), "b", sleep(5, "c")], options);
    await expect.poll(() => seen.some(({ done }) => done === 2), { interval: 1 }).toBe(true);
    expect([await all, last()]).toEqual([["a", "b", "c"], "3/3 finished"]);
  });

  test("all fails with the first rejection, and allSettled does not", async () => {
    const promises = () => new Set([Promise.reject(new Error("first")), sleep(5).then(() => JSON.parse("{"))]);
    const [all, settled] = [recorder(), recorder()];
    await expect(progress.all(promises(), all.options)).rejects.toThrow("first");
    const outcomes = await progress.allSettled(promises(), settled.options);
    expect([all.last(), settled.last(), outcomes[1].status]).toEqual(["1/2 failed", "2/2 finished", "rejected"]);
  });
});

describe("a download", () => {
  const body = Buffer.from(upTo(50_000).join());
  const HANDLERS = {
    plain: (response) => response.end(body),
    gzip: (response) => response.setHeader("content-encoding", "gzip").end(gzipSync(body)),
    chunked: (response) => response.write(body, () => response.end()),
    empty: (response) => response.writeHead(204).end(),
    moved: (response) => response.writeHead(302, { location: "/plain" }).end(),
    dropped: (response) => response.writeHead(200, { "content-length": 99 }).write("a", () => response.destroy()),
    endless: (response) => response.write("a"),
  };
  async function download(name) {
    const url = await serve((request, response) => HANDLERS[request.url.slice(1)](response));
    const recorded = recorder();
    return { ...recorded, url, response: progress.response(await fetch(`${url}/${name}`), recorded.options) };
  }

  test.each([
    ["plain", body.length],
    ["gzip", undefined],
    ["chunked", undefined],
  ])("that is %s has the total %s throughout", async (name, total) => {
    const { response, seen, last } = await download(name);
    expect([await response.text(), last()]).toEqual([`${body}`, `${body.length}/${total} finished`]);
    expect([...new Set(seen.map((snapshot) => snapshot.total))]).toEqual([total]);
  });

  test("is like the response that was given, and so is its clone", async () => {
    const { response, url } = await download("moved");
    for (const each of [response.clone(), response]) {
      expect(each).toBeInstanceOf(Response);
      expect(each).toMatchObject({ url: `${url}/plain`, redirected: true, status: 200, ok: true, type: "basic" });
      expect([each.headers.get("content-length"), await each.text()]).toEqual([`${body.length}`, `${body}`]);
    }
  });

  test("with no body is finished, one that drops has failed, and one that is cancelled has stopped", async () => {
    const [empty, dropped, endless] = await Promise.all(["empty", "dropped", "endless"].map(download));
    await expect(dropped.response.text()).rejects.toThrow();
    const reader = endless.response.body.getReader();
    await reader.read();
    await Promise.all([reader.read(), reader.cancel()]);
    expect([empty.last(), dropped.seen.at(-1).status, endless.last()]).toEqual([
      "0/0 finished",
      "failed",
      "1/undefined stopped",
    ]);
  });
});

describe("totals", () => {
  test("bytes weigh their size, and their number is no total", async () => {
    const [file, list] = [recorder({ unit: "bytes" }), recorder({ unit: "bytes" })];
    await collect(progress(createReadStream(save(Buffer.alloc(2e6))), file.options));
    Array.from(progress([new Uint8Array(5), new ArrayBuffer(2)], list.options));
    expect([file.last(), list.last(), list.seen[0].total]).toEqual([
      "2000000/undefined finished",
      "7/undefined finished",
      undefined,
    ]);
  });

  test.each([
    ["a dataset", () => new LargeDataset(() => generate(upTo(25)))],
    ["an async dataset", () => new AsyncLargeDataset(() => generateAsync(upTo(25)))],
    ["a one-shot iterator", () => new GeneratorLen(generate(upTo(25)), 25)],
  ])("may be the length of %s", async (_, make) => {
    const rows = make();
    const { seen, last, options } = recorder({ total: rows, weight: (batch) => batch.length });
    for await (const _ of progress(rows.chunks(10), options)) await sleep(2);
    expect([seen.find(({ done }) => done === 10).total, last()]).toEqual([25, "25/25 finished"]);
  });

  test("a length that is given is asked live", () => {
    const work = [1];
    const { seen, options } = recorder({ total: work });
    const bar = progressBar(options);
    work.push(2);
    bar.update(2);
    bar.stop();
    expect([seen[0].total, seen.at(-1).total, seen.at(-1).status, bar.done]).toEqual([1, 2, "finished", 2]);
  });

  test("one that is not reached stays, unless it was lowered", async () => {
    let table = upTo(20);
    const rows = AsyncLargeDataset.paged({ count: () => 20, page: (at, n) => table.slice(at, at + n), pageSize: 5 });
    const [short, lowered] = [recorder({ interval: 1e6 }), recorder({ interval: 1e6 })];
    for await (const row of progress(rows, short.options))
      table = await sleep(
        1,
        table.filter((other) => other !== row),
      );
    const sized = new GeneratorLen(generate(upTo(3)), 9);
    for (const _ of progress(sized, lowered.options)) sized.setTotal(3);
    expect([short.last(), lowered.last()]).toEqual(["10/20 finished", "3/3 finished"]);
  });

  test.each([
    [1, 10, 0.1],
    [0.3, 3, 0.1],
  ])("%d is finished by %d steps of %d", (total, steps, step) => {
    const { last, options } = recorder({ total });
    const bar = progressBar(options);
    for (const _ of range(steps)) bar.advance(step);
    bar.stop();
    expect(last()).toBe(`${total}/${total} finished`);
  });

  test.each([false, true])("a count stops with its loop, unless someone else awaits it (%s)", async (awaited) => {
    let open = 0;
    async function* rows() {
      open++;
      try {
        for (const n of range(awaited ? 20 : 1e9)) yield sleep(1, n);
      } finally {
        open--;
      }
    }
    const dataset = new AsyncLargeDataset(rows);
    const length = awaited && lenAsync(dataset);
    for await (const _ of progress(dataset, recorder().options)) break;
    await expect.poll(() => open).toBe(0);
    expect(await length).toBe(awaited && 20);
  });
});

describe("the terminal bar", () => {
  async function shown(options, act = () => {}, columns = 80) {
    const pass = fakeClock();
    const { stream, screen } = terminal(columns);
    const bar = progressBar({ stream, total: 4, ...options });
    pass(1000);
    act(bar, pass);
    bar.advance(2);
    const lines = await screen();
    bar.stop();
    return { lines, text: stream.text };
  }

  test("shows the last fields, as text", async () => {
    const { lines } = await shown({ interval: 0 }, (bar) => {
      bar.setFields({ old: 1 });
      bar.setFields({ loss: 0.123456, n: 12345, "a\nb": "\x1b[2Jx", no: undefined });
    });
    expect(lines).toEqual([" 50% ██████████░░░░░░░░░░ 2/4     2/s 0:01 left  loss=0.123 n=12345 a b=x"]);
  });

  test("is ASCII in a legacy locale, and has no colour with FORCE_COLOR=0", async () => {
    setEnvironment({ LC_ALL: "de_DE.ISO-8859-1", FORCE_COLOR: "0" });
    const { lines, text } = await shown({ label: "x".repeat(90), total: range(4).filter(Boolean) });
    expect(lines[0]).toMatch(/^x+~ +50% #+-+ 2\/<=4 [ -~]+$/);
    expect(text).not.toContain("[0m");
  });

  test("draws nothing within its delay", async () => {
    expect((await shown({ delay: 1001 })).text).toBe("");
    expect((await shown({ delay: 1000 })).lines[0]).toContain("2/4");
  });

  test("disabled or switched off, it counts nothing, and items and logs pass", () => {
    const count = vi.fn(() => 1);
    const stream = sink();
    const run = (options) => {
      const loop = progress(new LargeDataset([1], { count }), { stream, ...options });
      for (const item of loop) loop.log({ item });
    };
    run({ disabled: true, reporter: count });
    setEnvironment({ LENKIT_PROGRESS: "off" });
    run();
    expect([stream.text, count.mock.calls]).toEqual(["{ item: 1 }\n{ item: 1 }\n", []]);
    const { last, options } = recorder();
    run(options);
    expect(last()).toBe("1/1 finished");
  });

  test("logs an error with its stack", () => {
    const stream = sink();
    progress([], { stream }).log(new Error("bad\x1b[2J"));
    expect(stream.text).toMatch(/^Error: bad\n +at /);
  });
});

describe("other people's bars", () => {
  function tty() {
    const { stream, screen } = terminal(40);
    const { cursorTo, clearLine, moveCursor, clearScreenDown } = WriteStream.prototype;
    const writable = new Writable({ decodeStrings: false, write: (text, _, done) => stream.write(text, done) });
    return {
      stream: Object.assign(writable, { isTTY: true, columns: 40, cursorTo, clearLine, moveCursor, clearScreenDown }),
      screen,
    };
  }
  const format = "{label} {value}/{total}";

  test.each([
    ["a MultiBar", 3, (stream) => new cliProgress.MultiBar({ stream, format })],
    ["a SingleBar", 1, (stream) => new cliProgress.SingleBar({ stream, format })],
    [
      "progress",
      1,
      (stream) => nodeProgressReporter((total) => new ProgressBar(":label :current/:total", { stream, total })),
    ],
    ["clack", 1, (output) => clackReporter((max) => clack.progress({ max, output, delay: 2 }))],
  ])("every log survives under %s, shared by %i jobs", async (_, jobs, make) => {
    const { stream, screen } = tty();
    const made = make(stream);
    const reporter = made.options ? cliProgressReporter(made) : made;
    const bars = upTo(jobs).map((job) => progressBar({ reporter, stream, label: `job${job}`, total: 3, interval: 0 }));
    for (const step of upTo(3)) {
      await sleep(10);
      bars[0].log(`note ${step}\n${"y".repeat(45)}`);
      for (const bar of bars) bar.advance();
    }
    for (const bar of bars) bar.stop();
    if (jobs > 1) made.stop();
    const lines = (await screen()).filter((line) => /\w/.test(line)).map((line) => line.replace(/^\W+|^o +/, ""));
    const notes = upTo(3).flatMap((step) => [`note ${step}`, "y".repeat(40), "yyyyy"]);
    expect(lines).toEqual([...notes, ...upTo(jobs).map((job) => `job${job} 3/3`)]);
  });

  test("progress shows the true rate after earlier work, and finishes behind a filter that passes nothing", async () => {
    const pass = fakeClock();
    const { stream, screen } = tty();
    const reporter = nodeProgressReporter(
      (total) => new ProgressBar(":percent :current/:total :rate/s", { stream, total }),
    );
    for (const _ of progress(range(10), { reporter, initial: 1790 })) pass(100);
    for (const _ of progress(
      range(100).filter(() => false),
      { reporter },
    ));
    expect(await screen()).toEqual(["100% 1800/1800 10/s", "100% 0/0 0/s", ""]);
  });
});

test("workers move one bar, from inside a blocking loop", async () => {
  const { last, options } = recorder({ total: 3 * 150_000 });
  const bar = progressBar(options);
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const code = `
    const { root, into, gate } = require("node:worker_threads").workerData;
    const { progress } = require("node:module").createRequire(root)("lenkit/progress");
    const items = Array(100000).fill(0);
    for (const _ of progress(items, { into }));
    let first = true;
    for (const _ of progress(items, { into, weight: () => 0.5 })) if (first) first = !Atomics.wait(gate, 0, 0);`;
  const workerData = { root: `${ROOT}package.json`, into: bar.share(), gate };
  const workers = upTo(3).map(() => new Worker(code, { eval: true, execArgv: [], workerData }));
  const exits = Promise.all(workers.map((worker) => once(worker, "exit")));
  await expect.poll(last, { timeout: 20_000 }).toBe("300000/450000 running");
  Atomics.store(gate, 0, 1);
  Atomics.notify(gate, 0);
  await exits;
  bar.stop();
  expect(last()).toBe("450000/450000 finished");
});

test.each([
  ["leave", 0],
  ["delay", -1],
  ["disabled", "yes"],
  ["capture", null],
  ["into", {}],
  ["total", generate([])],
  ["total", null],
])("a bad %s is refused by name", (name, value) => {
  expect(() => progress([], { [name]: value })).toThrow(`Cannot call progress(): ${name} must be`);
});

test("other bad arguments are refused by name", async () => {
  const bar = progressBar(recorder().options);
  expect(() => bar.setFields({ a: {} })).toThrow('Cannot call setFields(): "a" must be');
  expect(() => bar.update(-1)).toThrow("Cannot call update()");
  expect(() => progress.response(Promise.resolve())).toThrow("await it first");
  await expect(progress.all(5)).rejects.toThrow("Cannot call progress.all()");
  bar.stop();
});
