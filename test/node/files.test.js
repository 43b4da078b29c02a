import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { len, lenAsync, lengthBounds, lengthHint, range } from "lenkit";
import { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { descriptors } from "../helpers/descriptors.js";
import { ROOT, scratch, script } from "../helpers/process.js";
import { collect, upTo } from "../helpers/sources.js";
import { needsUnix, sh } from "../helpers/systems.js";

const { folder, save } = scratch();
const utf16 = (text) => Buffer.from(text, "utf16le");
const numbered = (n) =>
  `${range(n)
    .map((line) => `line ${String(line).padStart(7, "0")}`)
    .toArray()
    .join("\n")}\n`;
const big = save(numbered(400_000));

function spyOn(name) {
  const spy = vi.spyOn(fs, name);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe.each([
  [fileLines, jsonLines],
  [fileLinesAsync, jsonLinesAsync],
])("%o", (lines, records) => {
  const countAndRead = async (dataset) => [await lenAsync(dataset), await collect(dataset)];

  /** What was read before the error, and the error. No descriptor may be left open. */
  async function failure(dataset) {
    const [before, seen] = [descriptors(), []];
    const error = await (async () => dataset.forEach((item) => void seen.push(item)))().catch((thrown) => thrown);
    expect(descriptors()).toBe(before);
    return { seen, message: error?.message, code: error?.code };
  }

  test.each([
    ["", []],
    ["\n", [""]],
    ["h\np\nq", ["h", "p", "q"]],
    ["a\n\r\n\rb\r", ["a", "", "", "b"]],
    ["\ufeff", []],
    [gzipSync("a\nb\nc\n"), ["a", "b", "c"]],
    [Buffer.concat([gzipSync("a\n"), Buffer.alloc(512)]), ["a"]],
  ])("reads %j", async (content, expected) => {
    expect(await countAndRead(lines(pathToFileURL(save(content))))).toEqual([expected.length, expected]);
  });

  test.each(["\r\n", "€"])("%j is whole where a read boundary cuts it", async (cut) => {
    for (const boundary of [4096, 32 * 1024, 256 * 1024, 260 * 1024, 1028 * 1024]) {
      const text = `${"x".repeat(boundary - 1)}${cut}y`;
      const expected = text.split("\r\n");
      expect(await countAndRead(lines(save(text)))).toEqual([expected.length, expected]);
    }
  });

  const clean = '{"a":"é€"}\n{"b":"x\u2028y"}\n3\n';
  test.each([
    ["clean", clean],
    ["by Notepad", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
    ["by PowerShell", utf16(`\ufeff${clean.replaceAll("\n", "\r\n")}`)],
    ["as UTF-16 BE", utf16(`\ufeff${clean}`).swap16()],
    ["by an old Mac", clean.replaceAll("\n", "\r")],
    ["with mixed endings", clean.replace("\n", "\r").replace("\n", "\r\n")],
    ["with no last ending", clean.trimEnd()],
    ["with blank lines at the end", `${clean}\r\n \t\n\n`],
    ["as gzipped UTF-16", gzipSync(utf16(`\ufeff${clean}`))],
  ])("a file saved %s reads the same", async (_, content) => {
    const path = save(content);
    expect(await countAndRead(records(path))).toEqual([3, [{ a: "é€" }, { b: "x\u2028y" }, 3]]);
    expect(await countAndRead(lines(path, { skipBlank: true }))).toEqual([3, clean.trimEnd().split("\n")]);
  });

  test("a legacy code page is refused by name, and read once it is given", async () => {
    const path = save(Buffer.from("ok\ncaf\xe9 \x80\n", "latin1"));
    expect(await lenAsync(lines(path))).toBe(2);
    expect(await failure(lines(path))).toMatchObject({
      seen: ["ok"],
      message: expect.stringMatching(`line 2 of ${path.replaceAll("\\", "\\\\")}: .*encoding`),
    });
    expect(await collect(lines(path, { encoding: "windows-1252" }))).toEqual(["ok", "café €"]);
    expect(await collect(lines(path, { onInvalid: "replace" }))).toEqual(["ok", "caf\ufffd \ufffd"]);
    expect(await collect(lines(save(Buffer.from([0x93, 0xfa, 0x0a])), { encoding: "shift_jis" }))).toEqual(["日"]);
  });

  test.each([
    ["UTF-16 with no mark", utf16("one\r\ntwo\r\n"), 'line 1 of .*encoding: "utf-16le"'],
    ["big-endian UTF-16 with no mark", utf16("один\nдва\n").swap16(), 'line 1 of .*encoding: "utf-16be"'],
    ["UTF-16 that is cut short", utf16("\ufeffa\nb").subarray(0, -1), "line 2 of .*not valid utf-16le"],
    ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), "it is UTF-32"],
  ])("%s is an error", async (_, content, message) => {
    expect((await failure(lines(save(content)))).message).toMatch(new RegExp(message));
  });

  test("a missing file and a directory are named", async () => {
    const missing = join(folder, "missing");
    for (const [path, cause] of [
      [missing, "no such file or directory (ENOENT)"],
      [folder, "it is a directory (EISDIR)"],
    ]) {
      expect((await failure(lines(path))).message).toBe(`Cannot read ${path}: ${cause}`);
      await expect(lenAsync(lines(path))).rejects.toThrow(cause);
    }
  });

  test("a lack of permission is named", () => {
    needsUnix("mode that forbids reading");
    const locked = save("secret");
    fs.chmodSync(locked, 0);
    const { stdout } = script(`
      import { ${lines.name} } from "lenkit/node";
      if (process.getuid() === 0) process.setuid(65534);
      try { await ${lines.name}(${JSON.stringify(locked)}).toArray(); } catch (error) { console.log(error.message); }`);
    expect(stdout).toBe(`Cannot read ${locked}: permission denied (EACCES)\n`);
  });

  test("damaged gzip is an error, never a short count", async () => {
    const member = gzipSync(numbered(20));
    const whole = Buffer.concat([member, member]);
    const flipped = (at) => whole.map((byte, index) => (index === at ? ~byte : byte));
    const cuts = upTo(whole.length)
      .filter((at) => at > 1 && at !== member.length)
      .map((at) => whole.subarray(0, at));
    const zeroed = Buffer.concat([member, Buffer.alloc(1), member.subarray(1)]);
    const before = descriptors();
    for (const content of [...cuts, flipped(30), flipped(member.length), flipped(whole.length - 6), zeroed]) {
      const path = save(content);
      await expect(lenAsync(lines(path))).rejects.toThrow(`Cannot read ${path}: its gzip data is cut short or corrupt`);
      expect((await failure(lines(path))).message).toContain("gzip");
    }
    expect(descriptors()).toBe(before);
  });

  test("a bad record is named by its line in the file, also after a seek", async () => {
    const path = save("1\n\n2\r\n{oops\x1b[2J\n3\n");
    expect(await lenAsync(records(path))).toBe(4);
    const message = expect.stringContaining(`Cannot read line 4 of ${path}: it is not valid JSON`);
    expect(await failure(records(path))).toMatchObject({ seen: [1, 2], message });
    expect(await failure(records(path).drop(2))).toMatchObject({ seen: [], message });
    expect(await records(path).at(3)).toBe(3);
  });

  test("a line above the limit is refused by number", async () => {
    const path = save(`${"x".repeat(1000)}\r\n${"y".repeat(1001)}\nz`);
    const message = `Cannot read line 2 of ${path}: it is longer than maxLineBytes (1000)`;
    expect(await failure(lines(path, { maxLineBytes: 1000 }))).toMatchObject({ seen: ["x".repeat(1000)], message });
    expect((await lines(save(`a\n${"x".repeat(3e6)}\nb`)).toArray()).map((line) => line.length)).toEqual([1, 3e6, 1]);
  });

  test("breaking at the first line leaves no descriptor open", async () => {
    const before = descriptors();
    for (const _ of range(100)) for await (const _ of lines(big)) break;
    expect([await lines(big).take(1).toArray(), descriptors()]).toEqual([["line 0000000"], before]);
  });

  test("nothing is lost by waiting before the pass", async () => {
    const dataset = lines(save("a\nb\n"));
    await sleep(50);
    expect(await collect(dataset)).toEqual(["a", "b"]);
  });

  test("the count notices a rewritten or replaced file", async () => {
    const path = save("aa\nbb\n");
    const dataset = lines(path);
    expect(await lenAsync(dataset)).toBe(2);
    fs.writeFileSync(path, "a\nb\nc\n");
    expect(await lenAsync(dataset)).toBe(3);
    fs.renameSync(save("abcde\n"), path);
    expect([await lenAsync(dataset), await dataset.at(-1)]).toEqual([1, "abcde"]);
  });

  test("before a count there is only an estimate", () => {
    for (const path of [big, save(gzipSync(fs.readFileSync(big)))]) {
      const dataset = lines(path);
      expect(Math.abs(lengthHint(dataset) / 400_000 - 1)).toBeLessThan(0.1);
      expect([lengthBounds(dataset), dataset.isCounted]).toEqual([{ min: 0, max: Infinity }, false]);
    }
  });

  test("a pipe has no length, and asking does not consume it", () => {
    const code = `
      import { lenAsync, lengthHint, tryLen } from "lenkit";
      import { ${lines.name} } from "lenkit/node";
      const lines = ${lines.name}("/dev/stdin");
      console.log(tryLen(lines), lengthHint(lines), await lenAsync(lines).catch((error) => error.name), await lines.toArray());`;
    const expected = "undefined 0 TypeError [ 'a', 'b' ]\n";
    expect(script(code, { input: gzipSync("a\nb") }).stdout).toBe(expected);
    expect(sh('printf "a\\nb" | "$0" --input-type=module -e "$1"', [code], { cwd: ROOT }).stdout).toBe(expected);
  });

  test.each([
    [42],
    [""],
    ["a", { encoding: "klingon" }],
    ["a", { onInvalid: "skip" }],
    ["a", { maxLineBytes: 0 }],
    ["a", { skipBlank: 1 }],
    ["a", "utf8"],
  ])("refuses the arguments %j, %j", (...args) => {
    expect(() => lines(...args)).toThrow(`Cannot call ${lines.name}()`);
  });
});

test("after a count, a jump reads only near its target", () => {
  const lines = fileLines(big);
  len(lines);
  const reads = spyOn("readSync");
  const jumps = [lines.slice(-1), lines.drop(399_999), lines.shard(399_999, 400_000), lines.map(String).slice(399_999)];
  for (const jump of jumps) {
    reads.mockClear();
    expect(jump.toArray()).toEqual(["line 0399999"]);
    expect(reads.mock.results.reduce((bytes, { value }) => bytes + value, 0)).toBeLessThan(300_000);
  }
});

test("an async count and pass keep the event loop turning", async () => {
  for (const path of [big, save(gzipSync("\n".repeat(5e6)))]) {
    let turns = 0;
    let next = setImmediate(function turn() {
      turns++;
      next = setImmediate(turn);
    });
    await lenAsync(fileLinesAsync(path));
    await fileLinesAsync(path)
      .take(400_000)
      .forEach(() => {});
    clearImmediate(next);
    expect(turns).toBeGreaterThan(15);
  }
});

test("the kernel is compiled on first use, and is not needed", () => {
  const code = `
    let compiled = 0;
    if (globalThis.WebAssembly) WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Real, args) => (compiled++, new Real(...args)) });
    const { len } = require("lenkit");
    const lines = require("lenkit/node").fileLines(${JSON.stringify(big)});
    console.log(compiled, len(lines), compiled);`;
  const run = (...flags) => spawnSync(process.execPath, [...flags, "-e", code], { cwd: ROOT, encoding: "utf8" }).stdout;
  expect([run(), run("--jitless")]).toEqual(["0 400000 1\n", "0 400000 0\n"]);
});
