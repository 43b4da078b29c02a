// Files that are not what they seem, and what happens at scale.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { len, lenAsync } from "lenkit";
import { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { describe, expect, test } from "vitest";
import { ROOT, scratch, script } from "../support/process.js";
import { upTo } from "../support/sources.js";

const { folder, save } = scratch();
const fixture = (name) => fs.readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const bytes = (text) => Buffer.from(text, "latin1");
const PRELUDE = 'import * as kit from "lenkit"; import { fileLines, fileLinesAsync } from "lenkit/node";';

function limited(limit, code) {
  const args = ["-c", `ulimit ${limit}; exec "$0" --input-type=module -e "$1"`, process.execPath, PRELUDE + code];
  const { stdout, stderr } = spawnSync("sh", args, { cwd: ROOT, encoding: "utf8" });
  return stdout + stderr;
}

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

  test.runIf(fs.existsSync("/proc/self/fdinfo"))("a file that reports no size is counted afresh", async () => {
    const dataset = lines("/proc/self/maps");
    const before = await lenAsync(dataset);
    const memories = upTo(30).map(() => new WebAssembly.Memory({ initial: 1 }));
    expect(await lenAsync(dataset)).toBeGreaterThan(before + memories.length / 2);
  });
});

test("a relative path is resolved when the dataset is made", () => {
  save("a\nb\n", "here.txt");
  const code = `process.chdir(${JSON.stringify(folder)}); const lines = fileLines("here.txt"); process.chdir("/");`;
  expect(script(`${PRELUDE} ${code} console.log(kit.len(lines), lines.at(1))`).stdout).toBe("2 b\n");
});

test("a file that has long been unchanged is still seen to change", async () => {
  const path = save("aa\nbb\n");
  const dataset = fileLines(path);
  await sleep(80);
  expect([len(dataset), dataset.at(1)]).toEqual([2, "bb"]);
  fs.writeFileSync(path, "a\nb\nc\n");
  expect([dataset.at(1), len(dataset)]).toEqual(["b", 3]);
});

test("5,000 files are counted with few descriptors, together or apart", () => {
  const code = `
    const parts = () => Array.from({ length: 5000 }, () => fileLinesAsync(${JSON.stringify(save("a\nb\n"))}));
    console.log(await kit.lenAsync(kit.asyncSeq([]).concat(...parts())), (await Promise.all(parts().map(kit.lenAsync))).length);`;
  expect(limited("-n 128", code)).toBe("10000 5000\n");
});

test("many counts of a gzip file in one blocking loop hold nothing", () => {
  const code = `
    for (let n = 0; n < 5000; n++) kit.len(fileLines(${JSON.stringify(save(gzipSync("a\n")))}));
    gc(); gc(); console.log(process.memoryUsage().arrayBuffers + process.memoryUsage().heapUsed);`;
  expect(Number(script(PRELUDE + code, { flags: ["--expose-gc"] }).stdout || NaN)).toBeLessThan(30e6);
});

test("where WebAssembly cannot start, it is tried once", () => {
  const code = `
    let tries = 0;
    WebAssembly.Instance = function () { tries++; throw new RangeError("Out of memory"); };
    console.log([1, 2, 3].map(() => kit.len(fileLines(${JSON.stringify(save("a\n".repeat(99)))}))).join(), tries);`;
  expect(script(PRELUDE + code).stdout).toBe("99,99,99 1\n");
});

test("a signal during a blocking read of a pipe does not end it", async () => {
  const fifo = join(folder, "signalled");
  spawnSync("mkfifo", [fifo]);
  const code = `process.on("SIGUSR1", () => {}); for (const line of fileLines(${JSON.stringify(fifo)})) console.log(line);`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", PRELUDE + code], { cwd: ROOT });
  const pipe = await fs.promises.open(fifo, "w");
  await pipe.write("a\n");
  await once(child.stdout, "data");
  for (const _ of upTo(5)) await sleep(10, child.kill("SIGUSR1"));
  const ending = Promise.all([once(child.stdout, "data"), once(child, "close")]);
  await pipe.write("b\n");
  await pipe.close();
  const [[output], [status]] = await ending;
  expect([`${output}`, status]).toEqual(["b\n", 0]);
});

test("leaving does not wait for a quiet pipe", async () => {
  const fifo = join(folder, "quiet");
  spawnSync("mkfifo", [fifo]);
  const writer = fs.openSync(fifo, "r+");
  fs.writeSync(writer, "a\n");
  const seen = [];
  for await (const line of fileLinesAsync(fifo).map((line) => sleep(5, line), { concurrency: 2 }))
    if (seen.push(line)) break;
  fs.closeSync(writer);
  expect(seen).toEqual(["a"]);
});
