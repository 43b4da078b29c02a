import fs from "node:fs";
import { gzipSync } from "node:zlib";
import { lenAsync } from "lenkit";
import { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { describe, expect, test } from "vitest";
import { scratch } from "../helpers/process.js";
import { upTo } from "../helpers/sources.js";
import { needsLinux } from "../helpers/systems.js";

const { save } = scratch();
const fixture = (name) => fs.readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const bytes = (text) => Buffer.from(text, "latin1");

/** If one test's memories were collected during a later test, that test would see the process's memory maps shrink. */
const keptMemories = [];

describe.each([
  [fileLines, jsonLines],
  [fileLinesAsync, jsonLinesAsync],
])("%o", (lines, records) => {
  test.each([
    ["xz", fixture("lines.txt.xz")],
    ["bzip2", fixture("lines.txt.bz2")],
    ["zstd", fixture("lines.txt.zst")],
    ["zip", fixture("lines.zip")],
    ["zip", gzipSync(fixture("lines.zip"))],
    ["gzip inside gzip", gzipSync(gzipSync("a"))],
    [".xls", bytes("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\n")],
    ["Parquet", bytes("PAR1\x15\x04\n")],
  ])("%s is named, by a count too", async (name, content) => {
    const dataset = lines(save(content));
    await expect(lenAsync(dataset)).rejects.toThrow(name);
    await expect(async () => dataset.toArray()).rejects.toThrow(name);
  });

  test.each(["PK", "PK,name", "BZh", "BZh91 is a code", "PAR1", "PAR1,PAR2", "7z"])("%j is text", async (line) => {
    expect(await lines(save(line)).toArray()).toEqual([line]);
  });

  test("a sound gzip member is read before the error for what follows it", async () => {
    const expected = upTo(300).map(String);
    const seen = [];
    const dataset = lines(save(Buffer.concat([gzipSync(`${expected.join("\n")}\n`), bytes("junk")])));
    await expect(async () => dataset.forEach((line) => void seen.push(line))).rejects.toThrow("gzip data");
    expect(seen).toEqual(expected);
  });

  test("a gzip header may have a name, a comment and extra fields", async () => {
    const plain = gzipSync("a\nb");
    const header = bytes("\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x02\0xyname\0comment\0cc");
    expect(await lines(save(Buffer.concat([header, plain.subarray(10)]))).toArray()).toEqual(["a", "b"]);
  });

  test("a shift that crosses lines is followed by a seek", async () => {
    const dataset = lines(save(bytes("\x1b$BF|\nK\\\x1b(B\nend")), { encoding: "iso-2022-jp", onInvalid: "replace" });
    const all = await dataset.toArray();
    expect([await lenAsync(dataset), await dataset.at(1), all[0]]).toEqual([3, all[1], "日"]);
  });

  test.each([
    JSON.stringify([{ a: 1 }, { a: 2 }], null, 2),
    JSON.stringify({ rows: [1] }, null, "\t"),
    '[\n{"a":1},\n{"a":2}\n]',
    '[{"a":1},\r\n{"a":2}]',
    '\ufeff{"rows": [\n{"a":1},\n{"a":2}]}',
  ])("the JSON document %j is called one", async (text) => {
    const dataset = records(save(text), { recover: () => null });
    await expect(lenAsync(dataset)).rejects.toThrow("it is one JSON document");
    await expect(async () => dataset.toArray()).rejects.toThrow("it is one JSON document");
  });

  test("parse keeps large ids apart, and recover stands in for a bad record", async () => {
    const ids = records(save("1800000000000000001\n1800000000000000002"), { parse: BigInt });
    expect(await ids.toArray()).toEqual([1800000000000000001n, 1800000000000000002n]);
    const mended = records(save('{"a":1,\n\n[2]\noops'), { recover: ({ line }, text) => `${line}: ${text}` });
    expect([await lenAsync(mended), await mended.toArray()]).toEqual([3, ['1: {"a":1,', [2], "4: oops"]]);
  });

  test("a file that reports no size is counted afresh", async () => {
    needsLinux("/proc");
    const dataset = lines("/proc/self/maps");
    const before = await lenAsync(dataset);
    const memories = upTo(30).map(() => new WebAssembly.Memory({ initial: 1 }));
    keptMemories.push(memories);
    expect(await lenAsync(dataset)).toBeGreaterThan(before + memories.length / 2);
  });

  test("a file that reports no size gets its exact count after a change", async () => {
    needsLinux("/proc");
    // This file holds the title of the process.
    const dataset = lines("/proc/self/comm");
    const { title } = process;
    const counts = [];
    for (const newTitle of ["a", "a\nb\nc"]) {
      process.title = newTitle;
      counts.push(await lenAsync(dataset));
    }
    process.title = title;
    expect(counts).toEqual([1, 3]);
  });
});
