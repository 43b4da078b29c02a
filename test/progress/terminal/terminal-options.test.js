import { LargeDataset, range } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { fakeClock, setEnvironment, sink, terminal } from "../../helpers/terminal.js";

beforeEach(() => setEnvironment({ TERM: "xterm", NO_COLOR: "", FORCE_COLOR: "", CI: "false", LC_ALL: "C.UTF-8" }));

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
    expect(lines).toEqual([" 50% ████████▌░░░░░░░░ 2/4     2/s 0:01, 0:01 left   loss=0.1235 n=12345 a b=x"]);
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
