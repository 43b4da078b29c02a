// The bar follows the work done on the source.
import { appendFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { asyncSeq, LargeDataset, len, range, seq } from "lenkit";
import { csvRowsAsync, fileLines, fileLinesAsync } from "lenkit/node";
import { progress } from "lenkit/progress";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { generate } from "../../helpers/sources.js";
import { fakeClock, setEnvironment, terminal } from "../../helpers/terminal.js";

const { save } = scratch();
const numbered = (n) => `${range(n).join("\n")}\n`;

describe.each([seq, asyncSeq])("over %o", (wrap) => {
  const isLast = (n) => n === 2999;
  function* lastOnly(items) {
    for (const item of items) if (isLast(item)) yield item;
  }
  async function run(addStep, source = range(3000)) {
    const pass = fakeClock();
    const { seen, options } = recorder({ interval: 100 });
    await progress(addStep(wrap(source).map((n) => pass(1) ?? n)), options).run();
    return seen;
  }

  test.each([
    ["filter", (items) => items.filter(isLast)],
    ["dropWhile", (items) => items.dropWhile((n) => !isLast(n))],
    ["unique", (items) => items.unique(isLast)],
    [
      "a filter over a one-shot dataset",
      (items) => items.filter(isLast),
      () => new LargeDataset(generate(range(3000))),
    ],
  ])("the fraction and time left stay true behind %s", async (_, addStep, makeSource) => {
    const running = (await run(addStep, makeSource?.())).slice(1, -1);
    expect(running.length).toBeGreaterThan(20);
    for (const { fraction, elapsedMs, etaMs } of running) {
      expect(fraction).toBeCloseTo(elapsedMs / 3000, 2);
      expect(Math.abs(etaMs + elapsedMs - 3000)).toBeLessThan(50);
    }
  });

  test.each([
    ["drop", (items) => items.drop(2999)],
    ["flatMap", (items) => items.flatMap(() => [])],
    ["chunks", (items) => items.chunks(3000)],
    ["transform", (items) => items.transform(wrap === seq ? lastOnly : (inner) => asyncSeq(inner).filter(isLast))],
  ])("reports keep coming behind %s", async (_, addStep) => {
    expect((await run(addStep)).length).toBeGreaterThan(20);
  });
});

test.each([fileLines, fileLinesAsync])("a search of %o has a bound and a rising fraction", async (open) => {
  const { seen, options } = recorder();
  const matches = open(save(numbered(100_000))).filter((line) => line === "99999");
  expect(await progress(matches, options).toArray()).toEqual(["99999"]);
  const fractions = seen.filter(({ totalKind }) => totalKind === "atMost").map(({ fraction }) => fraction);
  expect([fractions[0] < 0.5, fractions.at(-1) > 0.99]).toEqual([true, true]);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
});

test("a file that grows between its count and its pass still gets a bound", () => {
  const path = save(numbered(10));
  const kinds = [];
  function reporter({ totalKind }) {
    if (kinds.push(totalKind) === 1) appendFileSync(path, "10\n");
  }
  progress(fileLines(path).filter(Number), { interval: 0, reporter }).run();
  expect(kinds).not.toContain("unknown");
});

test("an async count ends early in a loop whose body blocks", async () => {
  const rows = csvRowsAsync(
    save(
      `id,text\n${range(300_000)
        .map((id) => `${id},some text\n`)
        .join("")}`,
    ),
  );
  // The count works in slices of time. On this clock, a slice holds the same number of reads however busy the machine is.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 0.1));
  onTestFinished(() => clock.mockRestore());
  const { seen, last, options } = recorder({ total: rows, initial: 126_000, weight: (batch) => batch.length });
  for await (const _ of progress(rows.slice(126_000).chunks(2000), options)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  }
  expect(seen.find(({ totalKind }) => totalKind === "exact").done).toBeLessThan(160_000);
  expect(last()).toBe("300000/300000 finished");
});

test("a bar that finishes does not end on an estimate", () => {
  const { seen, options } = recorder({ total: seq(generate([])).withLengthHint(50) });
  progress([1, 2], options).run();
  expect([seen[0].totalKind, seen.at(-1)]).toMatchObject(["estimate", { total: 2, totalKind: "exact", fraction: 1 }]);
});

test("the terminal says that it is counting, only before a blocking count", async () => {
  setEnvironment({ TERM: "xterm", LC_ALL: "C.UTF-8" });
  const lines = fileLines(save(gzipSync(numbered(10))));
  const [first, second] = [terminal(), terminal()];
  for (const { stream } of [first, second]) progress(lines.filter(Boolean), { stream, label: "read" }).run();
  expect([
    first.stream.text.startsWith("\rread counting…"),
    second.stream.text.includes("counting"),
    len(lines),
  ]).toEqual([true, false, 10]);
  expect(await first.screen()).toEqual([expect.stringContaining("100%"), ""]);
});
