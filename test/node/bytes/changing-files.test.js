import { appendFileSync, closeSync, openSync, truncateSync, writeFileSync, writeSync } from "node:fs";
import fc from "fast-check";
import { lenAsync } from "lenkit";
import { csvRows, csvRowsAsync, fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../helpers/process.js";
import { upTo } from "../../helpers/sources.js";

const { save } = scratch();
const lineOf = (n) => `${1e9 + n}`;
const READERS = [
  ...[fileLines, fileLinesAsync, jsonLines, jsonLinesAsync].map((open) => [open, "", String]),
  ...[csvRows, csvRowsAsync].map((open) => [open, "id\n", (row) => row.id]),
];

test.each(READERS)(
  "%o throws for a file that is cut during a pass, after whole lines only",
  async (open, header, textOf) => {
    const cuts = fc.tuple(
      fc.constantFrom(3, 200, 20_000),
      fc.double({ min: 0, max: 0.99, noNaN: true }),
      fc.nat(),
      fc.nat(),
    );
    const property = fc.asyncProperty(cuts, async ([count, moment, size, regrowth]) => {
      const lines = upTo(count).map(lineOf);
      const content = `${header}${lines.join("\n")}\n`;
      const path = save(content, "cut");
      const seen = [];
      function cut() {
        const kept = size % content.length;
        truncateSync(path, kept);
        // The writer of a rotated log goes on, and the reader must not take its new lines for the old ones.
        appendFileSync(path, "7".repeat(regrowth % (content.length - kept)));
      }
      const read = async () =>
        open(path).forEach((item) => seen.push(textOf(item)) === Math.floor(moment * count) + 1 && cut());
      await expect(read).rejects.toThrow("it changed while it was being read");
      expect(seen.join()).toBe(lines.slice(0, seen.length).join());
    });
    await fc.assert(property, { numRuns: 40 });
  },
);

test.each(READERS)("%o reads what is appended well ahead of the pass", async (open, header, textOf) => {
  // The file is larger than any one read, so the pass has not found its end when the loop gets the first item.
  const lines = upTo(200_005).map(lineOf);
  const path = save(`${header}${lines.slice(0, -5).join("\n")}\n`);
  const seen = [];
  await open(path).forEach((item) => {
    if (seen.push(textOf(item)) <= 5) appendFileSync(path, `${lines.at(seen.length - 6)}\n`);
  });
  expect(seen.length).toBe(lines.length);
  expect(seen.join()).toBe(lines.join());
});

test.each(READERS)(
  "%o yields whole lines in order if lines are appended at the end of the pass",
  async (open, header, textOf) => {
    const path = save(`${header}${lineOf(0)}\n`);
    const seen = [];
    await open(path).forEach((item) => seen.push(textOf(item)) < 5 && appendFileSync(path, `${lineOf(seen.length)}\n`));
    // CSV detection has found the end of so small a file before the loop starts.
    expect(seen).toEqual(upTo(header ? 1 : 5).map(lineOf));
  },
);

test.each(READERS)("%o throws for a file that is cut, and then regains its size", async (open, header, textOf) => {
  const lines = upTo(200_000).map(lineOf);
  const content = `${header}${lines.join("\n")}\n`;
  const regrowths = [(writer) => writeSync(writer, "7\n"), (writer) => writeSync(writer, "7\n", content.length - 2)];
  const rewrite = (_, path) => appendFileSync(path, "7\n".repeat(content.length));
  for (const kept of [0, 5000, content.length - 20_000]) {
    for (const regrow of kept === 0 ? [...regrowths, rewrite] : regrowths) {
      const path = save("", "rotated");
      const writer = openSync(path, "w");
      writeSync(writer, content);
      const seen = [];
      function visit(item) {
        if (seen.push(textOf(item)) !== 10) return;
        truncateSync(path, kept);
        regrow(writer, path);
      }
      await expect(async () => open(path).forEach(visit)).rejects.toThrow("it changed while it was being read");
      closeSync(writer);
      expect(seen.join()).toBe(lines.slice(0, seen.length).join());
    }
  }
});

test.each([20, 200_000])("a file of %i lines may be edited in place at either end while it grows", (count) => {
  for (const at of [0, 5 * (count - 1)]) {
    const path = save("todo\n".repeat(count));
    const lines = fileLines(path).filter((_, index) => {
      if (index > 0) return true;
      const writer = openSync(path, "r+");
      writeSync(writer, "done", at);
      writeSync(writer, "last\n", 5 * count);
      closeSync(writer);
      return true;
    });
    expect(lines.toArray().slice(count)).toEqual(["last"]);
  }
});

test("a loop may rewrite a small CSV file, which has been read to its end", () => {
  const path = save("id\n1\n2\n");
  const ids = csvRows(path).map(({ id }) => {
    writeFileSync(path, "id,state\n1,done\n2,done\n");
    return id;
  });
  expect(ids.toArray()).toEqual(["1", "2"]);
});

test("an async count works under fake timers, and afterwards", async () => {
  const path = save("a line\n".repeat(2e6));
  onTestFinished(() => vi.useRealTimers());
  vi.useFakeTimers();
  vi.advanceTimersByTime(1e9);
  expect(await lenAsync(fileLinesAsync(path))).toBe(2e6);
  vi.useRealTimers();
  expect(await lenAsync(fileLinesAsync(path))).toBe(2e6);
});
