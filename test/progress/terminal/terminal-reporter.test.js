import { spawn } from "node:child_process";
import { once } from "node:events";
import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import widthOf from "fast-string-width";
import { range, seq } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { beforeEach, describe, expect, test } from "vitest";
import { ROOT, script } from "../../helpers/process.js";
import { generate, upTo } from "../../helpers/sources.js";
import { needsUnix } from "../../helpers/systems.js";
import { fakeClock, setEnvironment, sink, terminal } from "../../helpers/terminal.js";

let pass;
beforeEach(() => {
  setEnvironment({ TERM: "xterm", NO_COLOR: "" });
  pass = fakeClock();
});

/** The screen after `done` of the work has taken ten seconds. */
async function frame(columns, done, options) {
  const { stream, screen } = terminal(columns);
  const bar = progressBar({ stream, ...options });
  pass(10_000);
  bar.advance(done);
  const lines = await screen();
  bar.stop();
  return lines;
}

describe("a frame", () => {
  test.each([
    [80, "import  41% ███████████▉░░░░░░░░░░░░░░░░░ 3,936/9,600   394/s 0:10, 0:15 left"],
    [56, "import  41% █████▎░░░░░░░ 3,936/9,600 0:10, 0:15 left"],
    [48, "import  41% 3,936/9,600 0:10, 0:15 left"],
    [36, "import  41% 3,936/9,600 0:15 left"],
    [26, "import  41% 3,936/9,600"],
    [18, " 41% 3,936/9,600"],
    [8, " 41%"],
  ])("at %i columns", async (columns, line) => {
    expect(await frame(columns, 3936, { label: "import", total: 9600 })).toEqual([line]);
  });

  test("scales bytes, and has only count and rate with no total", async () => {
    expect(await frame(80, 1.2e6, { unit: "bytes", total: 2.5e8 })).toEqual([
      "  0% ▏░░░░░░░░░░░░░░░░░░░░░░░░░░░░░░ 1.20 MB/250 MB  120 kB/s 0:10, 34:34 left",
    ]);
    expect(await frame(80, 1234, { unit: "rows" })).toEqual(["1,234 rows   123/s 0:10"]);
  });

  test.each([
    [range(50).filter(Boolean), "0/≤50"],
    [seq(generate([1])).withLengthHint(50), "0/~50"],
  ])("marks a total that is not exact", async (source, count) => {
    const { stream, screen } = terminal();
    for (const _ of progress(source, { stream })) {
      expect((await screen())[0]).toContain(count);
      break;
    }
  });

  test.each([
    "a very long label indeed, much too long",
    "🎉👨‍👩‍👧 party 🎉🎉🎉🎉🎉🎉🎉🎉🎉",
    "日本語のとても長いラベルです",
  ])("fits every width with the label %s", (label) => {
    for (const columns of range(1, 90)) {
      const stream = Object.assign(sink(), { isTTY: true, columns });
      for (const _ of progress(range(3), { stream, label })) pass(200);
      expect(Math.max(...stream.text.split(/[\r\n]/).map((line) => widthOf(line)))).toBeLessThan(columns);
    }
  });

  test("does not jitter", async () => {
    const { stream, screen } = terminal();
    const places = new Set();
    for (const item of progress(range(120), { stream, label: "x" })) {
      const [line] = await screen();
      if (item > 0) places.add(`${line.indexOf("%")} ${line.indexOf("/120")} ${line.indexOf("/s")}`);
      pass(100 + (item % 7) * 90);
    }
    expect(places.size).toBe(1);
  });

  test("shows a label's line breaks and escape codes as harmless text", async () => {
    expect(await frame(80, 0, { label: "a\r\nb\x1b[2J\x1b]0;title\x07c\x1bcd\b" })).toEqual([
      "a bc\ufffdcd\ufffd 0         0:10",
    ]);
  });

  test.each([
    ["", true],
    ["1", false],
  ])("with NO_COLOR=%j has colour: %s", (value, coloured) => {
    setEnvironment({ NO_COLOR: value });
    const { stream } = terminal();
    Array.from(progress([1], { stream }));
    expect(stream.text.includes("[32m")).toBe(coloured);
  });
});

test("six items against a total of 3 leave one line and one newline", async () => {
  const { stream, screen } = terminal();
  for (const _ of progress(upTo(6), { stream, total: 3 })) pass(500);
  expect(await screen()).toEqual(["  6     2/s in 0:03", ""]);
  expect(stream.text.split("\n")).toHaveLength(2);
});

test("a throw at item 2 of 10 passes through, and leaves the terminal as it was", async () => {
  const { stream, screen, emulator } = terminal();
  const modes = { ...emulator.modes };
  expect(() => {
    for (const item of progress(range(10), { stream })) if (pass(500) || item === 2) throw new Error("mine");
  }).toThrow("mine");
  stream.write("$");
  expect(await screen()).toEqual([" 20% ███████▍░░░░░░░░░░░░░░░░░░░░░░░░░░░░░  2/10  1.33/s stopped at 0:02", "$"]);
  expect([{ ...emulator.modes }, emulator.buffer.active.getLine(1).getCell(0).isAttributeDefault()]).toEqual([
    modes,
    true,
  ]);
  expect(stream.text).not.toContain("\x1b[?");
});

test("log keeps its lines whole, on and off a terminal", async () => {
  const [{ stream, screen }, file] = [terminal(), sink()];
  for (const each of [stream, file]) {
    const loop = progress(range(4), { stream: each, label: "job" });
    for (const item of loop) if (pass(500) || item % 2) loop.log(`item ${item}`);
  }
  expect(await screen()).toEqual([
    "item 1",
    "item 3",
    "job 100% ██████████████████████████████████ 4/4     2/s in 0:02",
    "",
  ]);
  expect(file.text).toBe("item 1\nitem 3\njob 100% 4/4 2/s in 0:02\n");
});

test("off a terminal there is a plain line every 10 s, and a last one", () => {
  const stream = sink();
  for (const _ of progress(range(25), { stream })) pass(1000);
  expect(stream.text).toMatch(/^40% 10\/25 \S+ 0:1\d left\n80% 20\/25 \S+ 0:0\d left\n100% 25\/25 \S+ in 0:25\n$/);
});

test("nested and parallel bars stack", async () => {
  const { stream, screen } = terminal(20);
  for (const outer of progress(range(3), { stream, label: "out" })) {
    for (const inner of progress(range(2), { stream, label: "in" })) {
      expect(await screen()).toEqual([
        expect.stringMatching(`^out .* ${outer}/3$`),
        expect.stringMatching(`^in .* ${inner}/2$`),
      ]);
      pass(200);
    }
  }
  const [first, second] = ["a", "b"].map((label) => progressBar({ stream, label, total: 1 }));
  first.stop();
  second.log("note");
  second.advance();
  second.stop();
  expect(await screen()).toEqual(
    ["out 100% 3/3", "in  100% 2/2", "a   0% 0/1 stopped", "note", "b 100% 1/1 in 0:00", ""].map((line) =>
      expect.stringContaining(line.slice(0, 10)),
    ),
  );
});

test("narrowing a terminal that wraps afresh leaves no scrap, and erases no text", async () => {
  setEnvironment({ TMUX: "1" });
  const { stream, screen, resize } = terminal(80);
  stream.write("before\n");
  const bars = ["a", "b"].map((label) => progressBar({ stream, label, total: 9 }));
  pass(1000);
  for (const bar of bars) bar.advance();
  await resize(15);
  for (const bar of bars) bar.stop();
  expect(await screen()).toEqual(["before", "a  11% 1/9", "b  11% 1/9", ""]);
});

test("a stream that breaks stops the drawing, not the loop", async () => {
  const epipe = Object.assign(new Error("write EPIPE"), { code: "EPIPE" });
  let writes = 0;
  const failing = new Writable({ write: (_, __, done) => done(++writes && epipe) });
  const throwing = {
    write() {
      writes++;
      throw epipe;
    },
  };
  for (const stream of [failing, throwing]) {
    let items = 0;
    for (const _ of progress(range(5), { stream: Object.assign(stream, { isTTY: true }) }))
      await sleep(1, pass(200 + items++));
    expect(items).toBe(5);
  }
  expect(writes).toBe(2);
});

describe("in a process of its own", () => {
  const PRELUDE = 'import { progress, progressBar } from "lenkit/progress"; process.stderr.isTTY = true;';
  const start = (code) => spawn(process.execPath, ["--input-type=module", "-e", PRELUDE + code], { cwd: ROOT });

  test("a bar that is never stopped lets it exit, and adds no signal handler", () => {
    const { status, stdout } = script(
      `${PRELUDE} progressBar({ total: 9 }); console.log(process.listenerCount("SIGINT"));`,
    );
    expect([status, stdout]).toEqual([0, "0\n"]);
  });

  test("Ctrl-C at item 2 of 10 ends it, with no terminal state to restore", async () => {
    needsUnix("way to send SIGINT to a process");
    const child = start(
      'for (const n of progress(Array(10).keys(), { total: 10, interval: 0 })) if (n === 2) { console.log("now"); for (;;); }',
    );
    const { stream, screen } = terminal();
    child.stderr.setEncoding("utf8").on("data", (text) => stream.write(text));
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([null, "SIGINT"]);
    expect(await screen()).toEqual([expect.stringContaining("2/10")]);
    expect(stream.text).not.toContain("\x1b[?");
  });

  test("a closed pipe does not end it", async () => {
    const child = start(
      "for (const n of progress(Array(20), { interval: 0 })) await new Promise((r) => setTimeout(r, 1)); console.log('end');",
    );
    child.stderr.destroy();
    const [[output], [status]] = await Promise.all([once(child.stdout, "data"), once(child, "close")]);
    expect([`${output}`, status]).toEqual(["end\n", 0]);
  });

  test("with no process, as in a browser, nothing is drawn and nothing throws", () => {
    const { stdout, stderr } = script(
      `${PRELUDE} const { log } = console; delete globalThis.process; log([...progress([1, 2])]);`,
    );
    expect([stdout, stderr]).toEqual(["[ 1, 2 ]\n", ""]);
  });
});
