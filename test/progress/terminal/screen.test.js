// The bar beside random other output, in a terminal emulator.
import { Writable } from "node:stream";
import fc from "fast-check";
import { progressBar } from "lenkit/progress";
import { beforeEach, expect, test, vi } from "vitest";
import { setEnvironment, terminal } from "../../helpers/terminal.js";

beforeEach(() => setEnvironment({ TERM: "xterm", LC_ALL: "C.UTF-8" }));

const count = fc.integer({ min: 1, max: 9 });
const texts = fc.constantFrom("a", "some words", "x".repeat(29), "y".repeat(30), "z".repeat(75), "日本語", "\t|");
const outputs = fc.oneof(
  { weight: 3, arbitrary: texts.map((text) => `${text}\n`) },
  texts,
  fc.constantFrom("\n", "\r", "\b", "\r\x1b[K", "\x1b[2K", "\x1b[1K", "\x1b[J", "\x1b[G", "\x1b[31m", "\x1b[0m"),
  fc.tuple(count, fc.constantFrom(..."AABBCDEFG")).map(([n, letter]) => `\x1b[${n}${letter}`),
  fc.constantFrom(
    "\x1b[H",
    "\x1b[3;4H",
    "\x1b[2J",
    "\x1b7",
    "\x1b8",
    "\x1bM",
    "\x1b[L",
    "\x1b]0;title\x07",
    "\x1b[?25l",
  ),
);
const actions = fc.oneof(
  { weight: 5, arbitrary: fc.record({ write: outputs, cut: fc.nat(12) }) },
  fc.constantFrom("cork", "uncork", "uncork", "advance", "advance"),
);

/** Plays `list` on a stand-in for standard error, and returns the screen and the cursor's position. */
async function play(list, hasBar) {
  const { stream: emulated, screen, emulator } = terminal(30, 8);
  const stream = new Writable({ decodeStrings: false, write: (text, _, done) => emulated.write(text, done) });
  Object.assign(stream, { isTTY: true, columns: 30, rows: 8, fd: 2 });
  const spy = vi.spyOn(process, "stderr", "get").mockReturnValue(stream);
  const bar = progressBar({ total: 99, interval: 0, leave: false, disabled: !hasBar });
  for (const action of list) {
    if (action === "advance") bar.advance();
    else if (typeof action === "string") stream[action]();
    else for (const part of [action.write.slice(0, action.cut), action.write.slice(action.cut)]) stream.write(part);
  }
  bar.stop();
  while (stream.writableCorked) stream.uncork();
  spy.mockRestore();
  const lines = await screen();
  const { cursorX, cursorY } = emulator.buffer.active;
  return { shown: { lines, cursorX, cursorY }, drewBar: emulated.text.includes("/99") };
}

test("a bar with leave: false leaves the screen as it would be with no bar", async () => {
  const property = fc.asyncProperty(fc.array(actions, { maxLength: 30, size: "max" }), async (list) => {
    expect(await play(list, true)).toEqual({ shown: (await play(list, false)).shown, drewBar: true });
  });
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 3 });
});

test("a label that is drawn wider than it measures stays on one line", async () => {
  const { stream, screen, emulator } = terminal(40);
  // This terminal gives every code point a cell, vowel signs too.
  emulator.unicode.register({ version: "wide", wcwidth: () => 1, charProperties: () => 2 });
  emulator.unicode.activeVersion = "wide";
  const bar = progressBar({ stream, label: "फ़ाइलें संसाधित की जा रही हैं ".repeat(3), total: 3, interval: 0 });
  for (const _ of [1, 2, 3]) bar.advance();
  expect([(await screen()).length, emulator.modes.wraparoundMode]).toEqual([1, true]);
  bar.stop();
});
