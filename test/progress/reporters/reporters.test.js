import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { WriteStream } from "node:tty";
import * as clack from "@clack/prompts";
import cliProgress from "cli-progress";
import { range } from "lenkit";
import {
  clackReporter,
  cliProgressReporter,
  elementReporter,
  nodeProgressReporter,
  progress,
  progressBar,
} from "lenkit/progress";
import ProgressBar from "progress";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { setEnvironment, terminal } from "../../helpers/terminal.js";

beforeEach(() => setEnvironment({ CI: "false" }));

/** A real writable stream, with a terminal's methods, into the emulator. */
function tty() {
  const { stream, screen } = terminal();
  const { cursorTo, clearLine, moveCursor } = WriteStream.prototype;
  const writable = new Writable({ decodeStrings: false, write: (text, _, done) => stream.write(text, done) });
  Object.assign(writable, { isTTY: true, columns: 80, cursorTo, clearLine, moveCursor });
  return {
    stream: writable,
    shown: async () =>
      (await screen()).filter((line) => /\d/.test(line)).map((line) => line.match(/job.*?\d+\/\d+/)?.[0]),
  };
}

const format = "{label} {value}/{total}";
const ADAPTERS = {
  SingleBar: (stream) => ({ reporter: cliProgressReporter(new cliProgress.SingleBar({ stream, format, fps: 100 })) }),
  MultiBar(stream) {
    const multi = new cliProgress.MultiBar({ stream, format, fps: 100 });
    return { reporter: cliProgressReporter(multi), end: () => multi.stop() };
  },
  progress: (stream) => ({
    reporter: nodeProgressReporter(
      (total) => new ProgressBar(":label :current/:total :bar", { stream, total, renderThrottle: 0 }),
    ),
  }),
  clack: (output) => ({ reporter: clackReporter((max) => clack.progress({ max, output, delay: 5 })) }),
};

describe.each(Object.keys(ADAPTERS))("%s", (name) => {
  function setUp(total) {
    const { stream, shown } = tty();
    const { reporter, end } = ADAPTERS[name](stream);
    const bar = progressBar({ reporter, total, label: "job", interval: 0, stream });
    const stop = () => [bar.stop(), end?.()];
    return { bar, stop, shown, shows: (count) => expect.poll(shown).toEqual([`job ${count}`]) };
  }

  test("starts only once there is a total, and follows it as it changes and is passed", async () => {
    const { bar, stop, shown, shows } = setUp(undefined);
    bar.advance(2);
    await sleep(30);
    expect(await shown()).toEqual([]);
    bar.setTotal(3);
    await shows("2/3");
    bar.advance();
    await shows("3/3");
    bar.setTotal(5);
    await shows("3/5");
    bar.advance(4);
    stop();
    await shows("7/5");
  });

  test("copes with a total of 0", async () => {
    const { stop, shown } = setUp(0);
    stop();
    expect(await shown()).toEqual(name === "progress" ? [] : ["job 0/0"]);
  });

  test("shows where a loop stopped", async () => {
    const { bar, stop, shows } = setUp(9);
    bar.advance(4);
    stop();
    await shows("4/9");
  });
});

test("a MultiBar holds one bar a loop, and draws from inside a blocking one", async () => {
  const { stream, shown } = tty();
  const multi = new cliProgress.MultiBar({ stream, format });
  const options = (label) => ({ label, interval: 0, reporter: cliProgressReporter(multi) });
  const write = vi.spyOn(stream, "write");
  for (const _ of progress(range(1), options("job a")))
    for (const n of progress(range(3), options("job b"))) expect(write.mock.calls.join()).toContain(`job b ${n}/3`);
  multi.stop();
  expect(await shown()).toEqual(["job a 1/1", "job b 3/3"]);
});

// The runtime checks fill a real <progress> in Chromium.
test("an element is indeterminate until there is a total", () => {
  const element = { value: 0, max: 1, removeAttribute: (name) => delete element[name] };
  const bar = progressBar({ reporter: elementReporter(element), interval: 0 });
  expect("value" in element).toBe(false);
  bar.setTotal(8);
  bar.advance(2);
  bar.stop();
  expect(element).toMatchObject({ value: 2, max: 8 });
});

test.each([clackReporter, cliProgressReporter, elementReporter, nodeProgressReporter])(
  "%o refuses what is not a bar",
  (adapter) => {
    expect(() => adapter(null)).toThrow(`Cannot call ${adapter.name}()`);
  },
);
