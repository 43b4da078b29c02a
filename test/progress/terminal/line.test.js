// What the line of a bar shows, in the emulated terminal and in real tmux.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { setImmediate as turn } from "node:timers/promises";
import { range } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { app } from "../../helpers/app.js";
import { HANG_MS, scratch } from "../../helpers/process.js";
import { pseudoTerminal } from "../../helpers/pty.js";
import { skipUnless } from "../../helpers/systems.js";
import { fakeClock, setEnvironment, sink, terminal } from "../../helpers/terminal.js";

beforeEach(() => setEnvironment({ TERM: "xterm", LC_ALL: "C.UTF-8" }));

const barOf = (line) => line.match(/[█-▏░]+/)[0];

async function lineWith(fields, columns, done = 50) {
  const { stream, screen } = terminal(columns);
  const bar = progressBar({ stream, label: "train", total: 100, interval: 0 });
  bar.setFields(fields);
  bar.advance(done);
  const [line] = await screen();
  bar.stop();
  return line;
}

describe("fields", () => {
  test("get room before the bar grows", async () => {
    fakeClock();
    const fields = { loss: 0.1234, acc: 0.9876, lr: 0.0003, epoch: 12, val: 0.4567, step: 1200 };
    expect(await lineWith(fields, 120)).toMatch(/ loss=0.1234 acc=0.9876 lr=0.0003 epoch=12 val=0.4567 step=1200$/);
  });

  test("leave the rest of the room to the bar", async () => {
    fakeClock();
    expect(barOf(await lineWith({ loss: 0.5 }, 110))).toHaveLength(40);
  });

  test.each([
    [0.99961, "0.9996"],
    [1.23456, "1.235"],
    [-12.3456, "-12.35"],
    [1234567, "1234567"],
    [0, "0"],
    [Number.NaN, "NaN"],
  ])("show %f as %s", async (value, text) => {
    expect((await lineWith({ value }, 120)).split("value=")[1]).toBe(text);
  });
});

describe.each(["an abort", "a failure", "a loop that leaves"])("while a pool drains after %s", (cause) => {
  function start(stream) {
    const stop = new AbortController();
    const calls = [];
    const work = () => new Promise((resolve, reject) => calls.push({ resolve, reject }));
    const options = { stream, concurrency: 2, drain: true, signal: stop.signal, interval: 0 };
    async function read() {
      for await (const _ of progress.stream(range(9), work, options)) if (cause === "a loop that leaves") break;
    }
    const outcome = read().catch(() => {});
    const interrupt = () => {
      if (cause === "an abort") stop.abort();
      else calls[0][cause === "a failure" ? "reject" : "resolve"]();
    };
    return { interrupt, finish: () => Promise.all([outcome, ...calls.map(({ resolve }) => resolve())]) };
  }

  test("the line says stopping in place of the time left", async () => {
    fakeClock();
    const { stream, screen } = terminal();
    const { interrupt, finish } = start(stream);
    expect((await screen())[0]).not.toContain("stopping");
    await turn(interrupt());
    expect((await screen())[0]).toMatch(/ 0:00, stopping$/);
    await finish();
    expect((await screen())[0]).toMatch(/ (stopped|failed) at 0:00$/);
  });

  test("so does a plain line", async () => {
    const pass = fakeClock();
    const stream = sink();
    const { interrupt, finish } = start(stream);
    await turn(interrupt());
    pass(10_000);
    await vi.waitFor(() => expect(stream.text).toMatch(/ stopping\n$/), HANG_MS);
    await finish();
  });
});

describe("a label that the terminal draws narrower than it measures", () => {
  const GEAR = "\u2699\ufe0f build";

  test("leaves no cell of an earlier frame", async () => {
    const { stream, screen } = terminal();
    const bar = progressBar({ stream, label: GEAR, total: 40, interval: 0 });
    for (const _ of range(40)) {
      bar.advance();
      expect((await screen())[0]).toMatch(/^\S+ build +\d+% █*[▉-▏]?░* +\d+\/40 /);
    }
    bar.stop();
    expect((await screen())[0]).toMatch(/100% █+ 40\/40/);
  });

  const hasTmux = spawnSync("tmux", ["-V"]).status === 0;
  const { save } = app();
  // The path of a socket must be short.
  const { folder } = scratch();

  test("leaves none in real tmux", async () => {
    skipUnless(hasTmux, "tmux is not installed");
    const tmux = (...args) => spawnSync("tmux", ["-u", "-f", "/dev/null", "-S", join(folder, "tmux"), ...args]);
    onTestFinished(() => tmux("kill-server"));
    const program = save(
      `import { progressBar } from "lenkit/progress";
      const start = () => progressBar({ label: "${GEAR}", total: 40, interval: 0 });
      for (const steps of [40, 20]) {
        const bar = start();
        for (let step = 0; step < steps; step++) bar.advance();
        bar.stop();
      }
      console.log("end");
      process.stdin.resume();`,
      "gear.js",
    );
    tmux("new-session", "-d", "-x", "80", "-y", "10", process.execPath, program);
    const pane = () => String(tmux("capture-pane", "-p").stdout);
    await vi.waitFor(() => expect(pane()).toContain("end"), HANG_MS);
    expect(pane()).toMatch(/^\S+ build +100% █+ 40\/40 .*\n\S+ build +50% █+[▉-▏]?░+ 20\/40 /);
  });
});

describe("on Windows", () => {
  function pretendWindows(variables) {
    setEnvironment({ WT_SESSION: "", TERM_PROGRAM: "", ...variables });
    const spy = vi.spyOn(process, "platform", "get").mockReturnValue("win32");
    onTestFinished(() => spy.mockRestore());
  }
  async function glyphsUsed() {
    const lines = await Promise.all(range(100).map((done) => lineWith({}, 80, done)));
    return new Set(lines.flatMap((line) => [...barOf(line)]));
  }

  test("the classic console gets only half and full blocks", async () => {
    pretendWindows();
    expect(await glyphsUsed()).toEqual(new Set("░▌█"));
  });

  test.each(["WT_SESSION", "TERM_PROGRAM"])("a terminal that sets %s gets eighths", async (name) => {
    pretendWindows({ [name]: "1" });
    expect(await glyphsUsed()).toContain("▏");
  });

  const { run } = pseudoTerminal(process.execPath);

  test("a bar keeps the unfinished line before it", async () => {
    const { lines } = await run(`
      Object.defineProperty(process, "platform", { value: "win32" });
      stdout.write("Connecting... ");
      bar("a").stop();`);
    expect(lines).toEqual(["Connecting...", "[a 0/2]"]);
  });
});
