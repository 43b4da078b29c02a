import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { len } from "lenkit";
import { csvRows, fileLines, jsonLines } from "lenkit/node";
import { describe, expect, test } from "vitest";
import { LENKIT, lenkit, shell, startLenkit } from "../../helpers/command.js";
import { scratch } from "../../helpers/process.js";
import { needsUnix } from "../../helpers/systems.js";

const { folder, save } = scratch();
const count = (...args) => lenkit(["count", ...args], { cwd: folder });

/** Four lines, of which three are not blank, and make a header and one row. */
const TEXT = 'id,note\n\n1,"a\nb"';

test.each([
  ["a.txt", 4],
  ["csv", 4],
  ["a.csv", 1],
  ["A.TSV", 1],
  ["a.jsonl", 3],
  ["a.NDJSON", 3],
])("%s is counted by its name, plain or gzip", (name, items) => {
  save(TEXT, name);
  save(gzipSync(TEXT), `${name}.Gz`);
  expect(count(name)).toMatchObject({ status: 0, stdout: `${items}\n`, stderr: "" });
  expect(count(`${name}.Gz`).stdout).toBe(`${items}\n`);
});

test("--format overrides the name, and no file or a dash means standard input", () => {
  expect(count("--format", "lines", save(TEXT, "b.csv")).stdout).toBe("4\n");
  expect(lenkit(["count"], { input: TEXT }).stdout).toBe("4\n");
  expect(lenkit(["count", "--format=csv", "-"], { input: gzipSync(TEXT) }).stdout).toBe("1\n");
  expect(lenkit(["count"], { input: "" }).stdout).toBe("0\n");
});

test("several files get a line each and a total, and a bad one stops no other", () => {
  save("a\nb\n", "two lines");
  save(TEXT, "one.csv");
  save(gzipSync(TEXT).subarray(0, -3), "cut.gz");
  mkdirSync(join(folder, "folder"));
  const { status, stdout, stderr } = count("two lines", "missing", "folder", "cut.gz", "one.csv");
  expect([status, stdout]).toEqual([1, "2\ttwo lines\n1\tone.csv\n3\ttotal\n"]);
  expect(stderr.split("\n")).toEqual([
    "lenkit: Cannot read missing: no such file or directory (ENOENT)",
    "lenkit: Cannot read folder: it is a directory (EISDIR)",
    expect.stringContaining("lenkit: Cannot read cut.gz: its gzip data is cut short"),
    "",
  ]);
});

describe("the same bytes give the library's number", () => {
  /** Writes the first bytes in small pieces, and waits after each until the command has had a chance to read it. */
  async function countOnSlowPipe(format, bytes, pieceSize) {
    const child = startLenkit(["count", "--format", format]);
    child.stdin.on("error", () => {});
    const [output] = [child.stdout.toArray(), once(child, "spawn")];
    for (let at = 0; at < bytes.length; at += pieceSize) {
      child.stdin.write(bytes.subarray(at, at + pieceSize));
      await new Promise((resolve) => setTimeout(resolve, at === 0 ? 150 : 1));
    }
    child.stdin.end();
    return (await output).join("");
  }
  const READERS = { lines: fileLines, csv: csvRows, jsonl: jsonLines };
  function expected(format, path) {
    try {
      return `${len(READERS[format](path))}\n`;
    } catch {
      return "";
    }
  }

  test("in a file and on a pipe, whatever they are", async () => {
    const piece = fc.constantFrom("a", "1,2", "x;y;z", '"', '"q\n"', "\n", "\r\n", "\r", " ", "é", "{}", "\0");
    const bytes = fc
      .tuple(
        fc.array(piece, { maxLength: 30 }),
        fc.constantFrom("utf8", "latin1", "utf16le"),
        fc.boolean(),
        fc.boolean(),
      )
      .map(([pieces, encoding, hasMark, isGzip]) => {
        const plain = Buffer.from((hasMark && encoding !== "latin1" ? "\ufeff" : "") + pieces.join(""), encoding);
        return isGzip ? gzipSync(plain) : plain;
      });
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(READERS)), bytes, async (format, content) => {
      const path = save(content);
      const answer = expected(format, path);
      expect([count("--format", format, path).stdout, await countOnSlowPipe(format, content, 7)]).toEqual([
        answer,
        answer,
      ]);
    });
    await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) });
  });

  test("even if the first rows of a slow pipe look like a table of their own", async () => {
    const title = "Report,May\nMade,today\n";
    const content = Buffer.from(`${title}\nid;name;city\n${"1;a;b\n".repeat(40)}`);
    expect(await countOnSlowPipe("csv", content, title.length)).toBe(expected("csv", save(content)));
  });
});

describe("an error names the flags that help", () => {
  const ROWS = "1,2,3\n".repeat(5);

  test.each([
    ["UTF-16 with no mark", Buffer.from("id,name\n1,a\n", "utf16le"), "--encoding utf-16le", 1],
    ["a header in another encoding", Buffer.from("id,größe\n1,a\n", "latin1"), "--encoding windows-1252", 1],
    ["the same", Buffer.from("id,größe\n1,a\n", "latin1"), "--on-invalid replace", 1],
    ["an escaped quote", 'id,note\n1,"a\\""\n2,b\n', "--escape '\\'", 2],
    ["a lone quote", 'id,note\n1,"a\n2,b\n', "--no-quote", 2],
    ["two tables", "a,b;c\nx,y;z\nu,v;w\n", "--delimiter ';' --skip-lines 0", 2],
    ["two tables with tabs", "a\tb;c\n1\t2;3\n4\t5;6\n", "--delimiter '\\t' --skip-lines 0", 2],
    ["JSON", '{"a":1}\n', "--format lines", 1],
  ])("for %s", (_, content, flags, items) => {
    needsUnix("file names with a colon");
    const path = save(content, "{ quote: true }.csv");
    const { status, stderr } = count(path);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^lenkit: Cannot read .*\{ quote: true \}\.csv: [^{}]*\n$/),
    ]);
    expect(stderr).toContain(flags);
    expect(shell(`lenkit count ${flags} '${path}'`).stdout).toBe(`${items}\n`);
  });

  test("for a header that lacks a name", () => {
    const path = save(`a,b\n${ROWS}`, "narrow.csv");
    const { stderr } = count(path);
    for (const flags of ["--columns", "--skip-lines", "--header NAME,NAME,... --skip-lines 1"])
      expect(stderr).toContain(flags);
    const counts = [["--header", "a,b,c", "--skip-lines", "1"], ["--no-header"], ["--columns", "b"]];
    expect(counts.map((flags) => count(...flags, path).stdout)).toEqual(["5\n", "6\n", "5\n"]);
  });

  test("for a long row", () => {
    const path = save(`a,b,c\n${ROWS}${"x".repeat(2000)}\n`, "long.csv");
    expect(count("--max-line-bytes", "1k", path).stderr).toContain("longer than --max-line-bytes (1000)");
  });

  test("and the other flags work too", () => {
    const path = save('# a\n"a, b"\n1\n# b\n2\n', "comments.csv");
    expect(count("--comment", "#", "--quote", "--columns", "a\\, b", path).stdout).toBe("2\n");
  });
});

describe("in a shell", () => {
  test("a file's name stays text on a terminal, and is exact in a pipe", () => {
    needsUnix("file names with control characters");
    const path = save("a\n", "red\x1b[31m");
    expect(count(path, path).stdout).toContain("red\x1b[31m\n");
    const env = { ...process.env, NAME: path };
    const { stdout } = shell(`script -qec '"${process.execPath}" "${LENKIT}" count "$NAME" "$NAME.not"' /dev/null`, {
      env,
    });
    expect([stdout.includes("\x1b"), stdout.match(/red\ufffd\[31m/g).length]).toEqual([false, 2]);
  });

  test("a full disk is a failure, and a closed pipe is not", () => {
    const path = save("a\n");
    expect(shell(`lenkit count ${path} >/dev/full`)).toMatchObject({
      status: 1,
      stderr: "lenkit: Cannot write to standard output: no space left on device (ENOSPC)\n",
    });
    const { status, stderr } = shell(`lenkit count $(yes ${path} | head -9000) | head -1`);
    expect([status, stderr]).toEqual([0, ""]);
    expect(shell(`lenkit count missing $(yes ${path} | head -9000) | head -1`).status).toBe(1);
  });

  test("it counts a named pipe, and the rest of a file that the shell has begun", () => {
    expect(shell("lenkit count <(seq 5)").stdout).toBe("5\n");
    expect(shell(`{ read -r; lenkit count; } < ${save("a\nb\nc\n")}`).stdout).toBe("2\n");
  });
});
