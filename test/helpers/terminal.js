import xterm from "@xterm/headless";
import { onTestFinished, vi } from "vitest";

/** A stream into a real terminal emulator. `screen()` is what a person would see, scrollback included. */
export function terminal(columns = 80, rows = 24) {
  const emulator = new xterm.Terminal({
    cols: columns,
    rows,
    convertEol: true,
    allowProposedApi: true,
    reflowCursorLine: true,
  });
  const stream = Object.assign(sink(), { isTTY: true, columns, rows });
  let shown = 0;
  async function screen() {
    const pending = stream.text.slice(shown);
    shown = stream.text.length;
    await new Promise((resolve) => emulator.write(pending, resolve));
    const { active } = emulator.buffer;
    const lines = Array.from({ length: active.length }, (_, row) =>
      active.getLine(row).translateToString(true).trimEnd(),
    );
    return lines.slice(0, Math.max(active.baseY + active.cursorY, lines.findLastIndex(Boolean)) + 1);
  }
  async function resize(width) {
    await screen();
    emulator.resize(width, rows);
    stream.columns = width;
  }
  return { stream, screen, resize, emulator };
}

export function sink() {
  return {
    text: "",
    write(text, done) {
      this.text += text;
      done?.();
      return true;
    },
  };
}

/** Stops the clock for one test, and returns a function that moves it on. */
export function fakeClock() {
  let now = 0;
  const spy = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => spy.mockRestore());
  return (ms) => {
    now += ms;
  };
}

export function setEnvironment(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
}
