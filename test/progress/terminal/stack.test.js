import { range } from "lenkit";
import { nodeProgressReporter, progress, progressBar } from "lenkit/progress";
import NodeProgress from "progress";
import { beforeEach, expect, test } from "vitest";
import { recorder } from "../../helpers/recorder.js";
import { fakeClock, setEnvironment, terminal } from "../../helpers/terminal.js";

let pass;
beforeEach(() => {
  setEnvironment({ TERM: "xterm", LC_ALL: "C.UTF-8" });
  pass = fakeClock();
});
const labels = (lines) => lines.filter(Boolean).map((line) => line.split(" ")[0]);

test.each([40, 80, 160])("stacked bars line up at %i columns", async (columns) => {
  const { stream, screen } = terminal(columns);
  const bars = [
    ["a", 5],
    ["second", 1200],
  ].map(([label, total]) => progressBar({ stream, label, total }));
  pass(1000);
  for (const bar of bars) bar.advance(2);
  const [first, second] = await screen();
  for (const mark of ["%", /.(?= +\S+\/s| 0:01)/, "0:01"]) expect(first.search(mark)).toBe(second.search(mark));
  if (columns === 160) expect(first.match(/[█-▏░]+/)[0]).toHaveLength(40);
  for (const bar of bars) bar.stop();
});

test("a narrow stack shortens its labels before it drops them", async () => {
  const { stream, screen } = terminal(30);
  const bars = ["import customers", "slow"].map((label) => progressBar({ stream, label, total: 100_000 }));
  expect(labels(await screen())).toEqual([expect.stringMatching(/^import/), "slow"]);
  for (const bar of bars) bar.stop();
});

test.each([80, 120, 160])("changing fields move nothing at %i columns", async (columns) => {
  const { stream, screen } = terminal(columns);
  const bar = progressBar({ stream, label: "x", total: 90 });
  const places = new Set();
  // The bar gives way to the longest fields so far.
  bar.setFields({ file: "f".repeat(49) });
  for (const step of range(30)) {
    bar.advance(pass(200) ?? 1);
    bar.setFields({ file: "f".repeat((step * 7) % 50) });
    const [line] = await screen();
    places.add(["%", "/90", "left", "file="].map((mark) => line.indexOf(mark)).join());
  }
  expect(places.size).toBe(1);
  bar.stop();
});

test("a field keeps its cents", async () => {
  const { stream, screen } = terminal(120);
  const bar = progressBar({ stream });
  bar.setFields({ usd: 104.99, big: 123456.789, small: 0.00012345 });
  expect((await screen())[0]).toContain("usd=104.99 big=123456.79 small=0.0001234");
  bar.stop();
});

test.each(["stop", "fail"])("a bar that runs beside others stays after %s()", async (end) => {
  const { stream, screen } = terminal();
  const bars = ["a", "b", "c"].map((label) => progressBar({ stream, label, total: 2 }));
  bars[1][end]();
  bars[0].advance();
  bars.push(progressBar({ stream, label: "d", total: 2 }));
  expect(labels(await screen())).toEqual(["a", "b", "c", "d"]);
  for (const bar of bars) bar.stop();
});

test("finished bars leave a full screen at the top, and the running bars stay in view", async () => {
  const { stream, screen } = terminal(60, 5);
  const outer = progressBar({ stream, label: "all" });
  for (const n of range(12)) progress([1], { stream, label: `job${n}` }).run();
  const last = progressBar({ stream, label: "last" });
  const shown = labels(await screen());
  expect([shown.length, shown.slice(-4)]).toEqual([14, ["all", "job10", "job11", "last"]]);
  for (const bar of [outer, last]) bar.stop();
});

test("each inner loop keeps one line while its label stays the same", async () => {
  const { stream, screen } = terminal();
  for (const epoch of progress(range(3), { stream, label: "epochs" })) {
    for (const name of ["train", "check"]) progress(range(2), { stream, label: name }).run();
    progress(range(2), { stream, label: `save${epoch}` }).run();
  }
  expect(labels(await screen())).toEqual(["epochs", "train", "check", "save0", "save1", "save2"]);
});

test("an inner loop that sets its label for each item keeps one line", async () => {
  const { stream, screen } = terminal();
  for (const _ of progress(range(3), { stream, label: "outer" })) {
    const inner = progress(["a", "b"], { stream, label: "inner" });
    for (const name of inner) inner.setLabel(name);
  }
  expect(labels(await screen())).toEqual(["outer", "b"]);
});

test("a finished bar is not replaced once no earlier bar is running", async () => {
  const { stream, screen } = terminal();
  const first = progressBar({ stream, label: "same", total: 0 });
  const later = progressBar({ stream, label: "later" });
  first.stop();
  progress([1], { stream, label: "same" }).run();
  later.stop();
  expect(labels(await screen())).toEqual(["same", "later", "same"]);
});

test("an inner loop that was made before its outer loop keeps one line too", async () => {
  const { stream, screen } = terminal();
  const inner = progress(range(2), { stream, label: "inner" });
  for (const _ of progress(range(3), { stream, label: "outer" })) inner.run();
  expect(labels(await screen())).toEqual(["inner", "outer"]);
});

test("stages stack in the order in which they were made, although the last starts first", async () => {
  const { stream, screen } = terminal();
  const first = progress.stream(range(5), String, { stream, label: "first" });
  const second = progress.stream(first, Number, { stream, label: "second" });
  const orders = new Set();
  await progress.forEach(second, async () => orders.add(labels(await screen()).join()), { stream, label: "third" });
  expect([...orders.add(labels(await screen()).join())]).toEqual(["first,second,third"]);
});

test("a frame of the inner bar shows the outer bar's present count and clock", async () => {
  const { stream, screen } = terminal();
  const outer = progress(range(3), { stream, label: "epoch" });
  const frames = [];
  for (const epoch of outer) {
    for (const batch of progress(range(4), { stream, label: "batch" })) {
      if (batch === 3) frames.push(stream.text);
      pass(1000);
    }
    outer.setFields({ epoch });
  }
  const shown = [];
  for (const frame of frames) {
    stream.text = frame;
    shown.push(
      (await screen())[0]
        .match(/ (\d\/3) .*?(\d:\d\d)/)
        .slice(1)
        .join(" "),
    );
  }
  expect(shown).toEqual(["0/3 0:03", "1/3 0:07", "2/3 0:11"]);
});

test.each([undefined, "item"])("the bar of an item that failed stays, with the label %s", async (label) => {
  const { stream, screen } = terminal();
  const work = (n) => progress.forEach([1, 2], () => n === 0 && JSON.parse("{"), { stream, label });
  await progress.mapSettled(range(5), work, { stream, label: "all" });
  expect((await screen()).filter(Boolean)).toEqual([
    expect.stringMatching(/^all .* 5\/5 .* 1 failed$/),
    expect.stringMatching(/ 0\/2 .*failed/),
    expect.stringMatching(/ 2\/2 /),
  ]);
});

test("on a full screen, the bar that moves is shown before those that are full", async () => {
  const { stream, screen } = terminal(80, 24);
  const bars = Array.from(range(30), (n) => progressBar({ stream, label: `bar${n}`, total: 10 }));
  for (const bar of bars.slice(0, 29)) bar.advance(10);
  pass(200);
  bars[29].advance(3);
  const lines = await screen();
  expect([lines.length, lines.at(-1)]).toEqual([23, expect.stringMatching(/^bar29 .* 3\/10 /)]);
  for (const bar of bars) bar.stop();
  expect(new Set(labels(await screen())).size).toBe(30);
});

test.each([
  ["one label", () => "job", 500],
  ["their own labels", (n) => `job${n}`, 1100],
])("short bars with %s under an open bar write little", async (_, labelOf, bytesEach) => {
  const { stream, screen } = terminal();
  const open = progressBar({ stream, label: "open", total: 2 });
  for (const n of range(500)) progress([1, 2], { stream, label: labelOf(n) }).run();
  open.stop();
  expect(Buffer.byteLength(stream.text) / 500).toBeLessThan(bytesEach);
  const expected = new Set(["open", ...range(500).map(labelOf)]);
  expect(labels(await screen()).sort()).toEqual([...expected].sort());
});

test("lines that typing has moved are written again", async () => {
  const { stream, screen } = terminal();
  const bars = ["a", "b", "c"].map((label) => progressBar({ stream, label, total: 2 }));
  bars[1].fail();
  stream.write("\n");
  pass(200);
  bars[2].advance();
  expect(labels(await screen()).slice(-3)).toEqual(["a", "b", "c"]);
  for (const bar of bars) bar.stop();
});

test("the clock ticks while no item finishes", async () => {
  const { stream, screen } = terminal();
  const bar = progressBar({ stream, total: 2 });
  pass(7000);
  await expect.poll(async () => (await screen())[0]).toMatch(/0:07$/);
  bar.stop();
});

test("a label and fields are reported before a blocking body, and fast calls are limited", () => {
  const { seen, options } = recorder({ interval: 100 });
  const loop = progress(["a", "b", "c"], options);
  for (const name of loop) {
    loop.setLabel(name);
    loop.setFields({ name });
    expect(seen.at(-1)).toMatchObject({ label: name, fields: { name } });
    pass(1000);
  }
  const fast = recorder({ interval: 100 });
  const bar = progressBar(fast.options);
  for (const n of range(1000)) bar.setLabel(`${pass(1) ?? n}`);
  expect(fast.seen.length).toBe(11);
  bar.stop();
});

test.each([20, 40, 64, 80, 160])(
  "a terminal that draws the glyphs two cells wide keeps one line at %i columns",
  async (columns) => {
    const { stream, screen, emulator } = terminal(columns);
    const widthOf = (code) => (/[█-▏░≤…]/.test(String.fromCodePoint(code)) ? 2 : 1);
    emulator.unicode.register({ version: "wide", wcwidth: widthOf, charProperties: (code) => widthOf(code) << 1 });
    emulator.unicode.activeVersion = "wide";
    for (const label of [undefined, "a long label ".repeat(9)]) {
      const loop = progress(range(30).filter(Boolean), { stream, label, leave: false });
      for (const n of loop) {
        if (n > 15) loop.setFields({ text: "x".repeat(99) });
        pass(200);
        expect(await screen()).toHaveLength(1);
      }
    }
  },
);

test.each(["short", "a long label ".repeat(9), "日本語".repeat(20)])(
  "the progress package stays on one line with the label %s",
  async (label) => {
    const { stream, screen } = terminal(60);
    Object.assign(stream, { cursorTo: () => stream.write("\r"), clearLine: () => stream.write("\x1b[K") });
    const create = (total) =>
      new NodeProgress(":label [:bar] :percent :current/:total", { total, stream, renderThrottle: 0 });
    for (const _ of progress(range(100), { label, interval: 0, reporter: nodeProgressReporter(create) })) {
      expect(await screen()).toEqual([expect.stringMatching(/^.{5,} \[[=-]{10,}\] /)]);
    }
  },
);
