import { spawn } from "node:child_process";
import { once } from "node:events";
import fs, { appendFileSync, truncateSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Chain, len, lenAsync, seq } from "lenkit";
import { csvRows, csvRowsAsync, fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { descriptors } from "../../helpers/descriptors.js";
import { scratch } from "../../helpers/process.js";
import { collect, upTo } from "../../helpers/sources.js";

const { save } = scratch();
const seed = { seed: 7 };
const shuffled = (items) => seq(items).shuffle(seed).toArray();
const textOf = (items) => items.map((item) => `${item}\n`).join("");

test.each([
  [fileLines, String, textOf],
  [fileLinesAsync, String, textOf],
  [jsonLines, Number, (ids) => `\n${ids.join("\r\n\r\n")}`],
  [jsonLinesAsync, Number, (ids) => `\ufeff${ids.join("\r")}`],
  [
    csvRows,
    (id) => ({ id: `${id}`, note: "a\nb" }),
    (ids) => `id;note\r\n${ids.map((id) => `${id};"a\nb"\r\n;\r\n`).join("")}`,
  ],
  [csvRowsAsync, (id) => ({ id: `${id}` }), (ids) => Buffer.from(`\ufeffid\n${textOf(ids)}`, "utf16le")],
])("%o, alone or in a chain, is shuffled by seeking", async (open, itemOf, fileOf) => {
  const ids = upTo(300);
  const items = ids.map(itemOf);
  const part = (from, to) => open(save(fileOf(ids.slice(from, to))));
  const before = descriptors();
  for (const make of [() => part(0), () => part(0, 100).concat(part(100, 100), part(100))]) {
    expect(await collect(make().shuffle(seed))).toEqual(shuffled(items));
    for (const [pick, expected] of [
      [(all) => all.shuffle(seed).shard(2, 10), shuffled(items).slice(60, 90)],
      [(all) => all.shuffle(seed).chunks(8, "only-full").slice(36), [shuffled(items).slice(288, 296)]],
      [(all) => all.reversed().take(3), items.slice(-3).reverse()],
    ]) {
      const read = [];
      expect(await pick(make().map((item) => read.push(item) && item)).toArray()).toEqual(expected);
      // The short last chunk is read before it is known to be short.
      expect(read.length).toBeLessThanOrEqual(expected.flat().length + 4);
    }
    expect(descriptors()).toBe(before);
  }
});

test("what cannot seek is held, in the same order", () => {
  const lines = upTo(50).map(String);
  const zipped = fileLines(save(gzipSync(textOf(lines.slice(20)))));
  expect(
    fileLines(save(textOf(lines.slice(0, 20))))
      .concat(zipped)
      .shuffle(seed)
      .toArray(),
  ).toEqual(shuffled(lines));
  expect(() => fileLines("nowhere.txt").shuffle().toArray()).toThrow("ENOENT");
});

test("a shuffled pass counts the file, and a later one does not scan it again", () => {
  const lines = fileLines(save(textOf(upTo(100_000))));
  lines.shuffle().at(0);
  expect([lines.isCounted, len(lines)]).toEqual([true, 100_000]);
  const read = vi.spyOn(fs, "readSync");
  onTestFinished(() => read.mockRestore());
  lines.shuffle().take(5).toArray();
  expect(read.mock.results.reduce((bytes, { value }) => bytes + value, 0)).toBeLessThan(30_000);
});

test.each([fileLines, fileLinesAsync])("%o keeps few of a long chain's files open", async (open) => {
  const chain = upTo(400).reduce((all, n) => all.concat(open(save(textOf([2 * n, 2 * n + 1])))), open(save("")));
  const before = descriptors();
  let most = 0;
  const seen = await chain
    .shuffle(seed)
    .map((line) => {
      most = Math.max(most, descriptors() - before);
      return Number(line);
    })
    .toArray();
  expect(seen).toEqual(shuffled(upTo(800)));
  expect(most).toBeLessThanOrEqual(64);
  for await (const _ of chain.shuffle(seed).drop(100)) break;
  expect([descriptors(), await lenAsync(chain)]).toEqual([before, 800]);
});

const lines = upTo(3000).map((n) => `<${"x".repeat(n % 17)}${n}>`);
test.each([
  ["rewritten with other lengths", (path) => writeFileSync(path, textOf(lines.toReversed()))],
  ["given a new first line", (path) => writeFileSync(path, `<new>\n${textOf(lines)}`)],
  ["cut short", (path) => truncateSync(path, 20_000)],
])("a file that is %s during a pass gives whole lines, and then an error", async (_, change) => {
  for (const open of [fileLines, fileLinesAsync]) {
    const path = save(lines.join("\n"));
    const seen = [];
    await expect(async () =>
      open(path)
        .shuffle(seed)
        .forEach((line) => seen.push(line) === 10 && change(path)),
    ).rejects.toThrow("it changed while");
    expect(seen.filter((line) => !lines.includes(line))).toEqual([]);
  }
});

test("a file that only gains lines gives those that it had, and the next pass gives all", () => {
  const path = save(textOf(lines));
  const all = Chain.from([fileLines(path)]).shuffle(seed);
  const seen = [];
  for (const line of all) if (seen.push(line) === 10) appendFileSync(path, "new\n");
  expect([seen, all.toArray()]).toEqual([shuffled(lines), shuffled([...lines, "new"])]);
});

test.each([jsonLines, jsonLinesAsync])("%o names the line of a bad record that it jumped to", async (open) => {
  const around = (bad) =>
    save(Buffer.concat([Buffer.from("1\r\n\r\n2\r\n"), Buffer.from(bad, "latin1"), Buffer.from("\r\n3")]));
  for (const [bad, problem] of [
    ["{", "not valid JSON"],
    ['"\xff"', "UTF-8"],
    ["1".repeat(99), "maxLineBytes"],
  ]) {
    await expect(collect(open(around(bad), { maxLineBytes: 50 }).shuffle(seed))).rejects.toThrow(
      new RegExp(`line 4 of .*${problem}`, "i"),
    );
  }
  expect(
    await open(around("{"), { recover: ({ line }) => line })
      .reversed()
      .toArray(),
  ).toEqual([3, 4, 2, 1]);
  const long = JSON.stringify("x".repeat(2e6));
  expect(await open(around(long)).reversed().toArray()).toEqual([3, JSON.parse(long), 2, 1]);
});

test.each([fileLines, fileLinesAsync])(
  "%o gives the lines that it found, when its last line is completed",
  async (open) => {
    for (const reorder of [(all) => all.shuffle(seed), (all) => all.reversed()]) {
      const path = save("one\ntwo\nthr");
      const appended = reorder(open(path)).map((line, index) => {
        if (index === 0) appendFileSync(path, "ee\nfour\n");
        return line;
      });
      expect(await appended.toArray()).toEqual(reorder(seq(["one", "two", "thr"])).toArray());
    }
  },
);

test.each([fileLines, fileLinesAsync])("%o can be reordered while another process writes half lines", async (open) => {
  const path = save(textOf(upTo(100).map((n) => `<${n}>`)));
  // Each pass asks the writer for more lines, so the size of the file does not depend on how fast the machine is.
  const code = `
    const fs = require("node:fs");
    const fd = fs.openSync(process.argv[1], "a");
    let n = 100;
    process.stdin.on("data", () => {
      for (let line = 0; line < 30; line++, n++) {
        for (const part of ["<", n + ">", "\\n"]) {
          fs.writeSync(fd, part);
          if (line === 0 && part === "<") fs.writeSync(1, "writing");
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.05);
        }
      }
    });`;
  const writer = spawn(process.execPath, ["-e", code, path]);
  onTestFinished(() => writer.kill());
  const log = open(path);
  const lengths = new Set();
  for (const _ of upTo(40)) {
    writer.stdin.write("more");
    await once(writer.stdout, "data");
    const [newest, ...tail] = await log.reversed().take(5).toArray();
    const last = Number(tail[0].slice(1, -1));
    expect([tail, `<${last + 1}>`.startsWith(newest)]).toEqual([upTo(4).map((back) => `<${last - back}>`), true]);
    const all = await log.shuffle(seed).toArray();
    const expected = shuffled(upTo(all.length).map((n) => `<${n}>`));
    expect(all.map((line) => (line === "<" ? `<${all.length - 1}>` : line))).toEqual(expected);
    lengths.add(all.length);
  }
  expect(lengths.size).toBeGreaterThan(1);
});

test("stat and fstat may disagree about the device", () => {
  const { fstatSync } = fs;
  const spy = vi.spyOn(fs, "fstatSync").mockImplementation((fd) => Object.assign(fstatSync(fd), { dev: -1 }));
  onTestFinished(() => spy.mockRestore());
  expect(fileLines(save("a\nb\n")).reversed().toArray()).toEqual(["b", "a"]);
  expect(spy).toHaveBeenCalled();
});
