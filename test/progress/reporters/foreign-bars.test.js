import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { WriteStream } from "node:tty";
import * as clack from "@clack/prompts";
import cliProgress from "cli-progress";
import { range } from "lenkit";
import { clackReporter, cliProgressReporter, nodeProgressReporter, progress, progressBar } from "lenkit/progress";
import ProgressBar from "progress";
import { beforeEach, describe, expect, test } from "vitest";
import { upTo } from "../../helpers/sources.js";
import { fakeClock, setEnvironment, terminal } from "../../helpers/terminal.js";

beforeEach(() => setEnvironment({ TERM: "xterm", NO_COLOR: "", FORCE_COLOR: "", CI: "false", LC_ALL: "C.UTF-8" }));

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

  const BARS = [
    ["a MultiBar", 3, (stream) => new cliProgress.MultiBar({ stream, format })],
    ["a SingleBar", 1, (stream) => new cliProgress.SingleBar({ stream, format })],
    [
      "progress",
      1,
      (stream) => nodeProgressReporter((total) => new ProgressBar(":label :current/:total", { stream, total })),
    ],
    ["clack", 1, (output) => clackReporter((max) => clack.progress({ max, output, delay: 2 }))],
  ];

  test.each(BARS)("every log survives under %s, shared by %i jobs", async (_, jobs, make) => {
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

  test.each(BARS)("%s stays away during suspend", async (_, __, make) => {
    const { stream, screen } = tty();
    const made = make(stream);
    const bar = progressBar({
      reporter: made.options ? cliProgressReporter(made) : made,
      stream,
      label: "job",
      total: 3,
    });
    const showsBar = async () => (await screen()).some((line) => line.includes("job"));
    await expect.poll(showsBar).toBe(true);
    await bar.suspend(async () => expect(await sleep(150).then(showsBar)).toBe(false));
    await expect.poll(showsBar).toBe(true);
    bar.stop();
    made.stop();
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
