import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, closeSync, openSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { LENKIT, lenkit, shell, startLenkit } from "../../helpers/command.js";
import { scratch } from "../../helpers/process.js";
import { needsPseudoTerminal } from "../../helpers/systems.js";
import { terminal } from "../../helpers/terminal.js";

const { save } = scratch();
const LARGE = randomBytes(3_000_000);
const linesIn = (bytes) => bytes.toString("latin1").match(/[^\r\n]*(\r\n?|\n)|[^\r\n]+/g)?.length ?? 0;
const grouped = (number) => number.toLocaleString("en-US");

function pipe(args, options) {
  const { status, stdout, stderr } = lenkit(["pipe", ...args], { encoding: null, ...options });
  return { status, stdout, bar: String(stderr) };
}

describe.each([[[]], [["--lines"]]])("with %o", (flags) => {
  test.each([
    ["binary data", LARGE],
    ["gzip", gzipSync("a\nb\n".repeat(99))],
    ["text with a mark and no final line break", Buffer.from("\ufeffa\r\nb\rc")],
    ["nothing", Buffer.alloc(0)],
  ])("it copies %s unchanged, from a file, a redirection and a pipe", (_, bytes) => {
    const path = save(bytes);
    const descriptor = openSync(path);
    const fromFile = [pipe([...flags, path]), pipe(flags, { stdio: [descriptor, "pipe", "pipe"] })];
    closeSync(descriptor);
    const fromPipe = pipe(flags, { input: bytes });
    for (const { status, stdout } of [...fromFile, fromPipe]) expect([status, stdout.equals(bytes)]).toEqual([0, true]);
    for (const { bar } of fromFile) expect(bar).toMatch(/^100% (.+)\/\1.* in 0:\d\d\n$/);
    expect(fromPipe.bar).not.toContain("%");
    if (flags.length > 0) expect(fromPipe.bar).toMatch(new RegExp(`^${grouped(linesIn(bytes))} lines `));
  });

  test("it passes each byte on before the next one comes", async () => {
    const child = startLenkit(["pipe", ...flags]);
    for (const text of ["a", "\r", "\n", "no ending"]) {
      child.stdin.write(text);
      expect(String(await once(child.stdout, "data"))).toBe(text);
    }
    child.stdin.end();
    expect(await once(child, "close")).toEqual([0, null]);
  });

  test("it waits for a slow reader, and ends at 100% though its file grows meanwhile", async () => {
    const path = save(LARGE);
    const child = startLenkit(["pipe", ...flags, path]);
    const bar = child.stderr.toArray();
    const chunks = [];
    for await (const chunk of child.stdout) {
      if (chunks.push(chunk) === 1) appendFileSync(path, LARGE);
      await sleep(2);
    }
    expect(Buffer.concat(chunks).equals(readFileSync(path))).toBe(true);
    expect((await bar).join("")).toMatch(/^100% (.+)\/\1.*\n$/m);
  });
});

test("--lines counts the lines of several files as one series of bytes", () => {
  const text = fc
    .array(fc.constantFrom("a", "\n", "\r", "x".repeat(70)), { maxLength: 20 })
    .map((parts) => parts.join(""));
  const property = fc.property(fc.array(text, { minLength: 1, maxLength: 4 }), (texts) => {
    const { stdout, bar } = pipe(["--lines", ...texts.map((each) => save(each))]);
    const lines = linesIn(Buffer.from(texts.join("")));
    expect([String(stdout), bar]).toEqual([texts.join(""), expect.stringContaining(`100% ${lines}/${lines} lines`)]);
  });
  fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 10) });
});

test.each([
  ["10", "50%  5/10 lines"],
  ["1.5k", "5/1,500 lines"],
  ["2M", "5/2,000,000 lines"],
  ["3G", "5/3,000,000,000 lines"],
  ["2", "load 5 lines"],
])("--total %s is the total of a pipe", (total, shown) => {
  const { bar } = pipe(["--lines", "--total", total, "--label", "load\x1b[2J"], { input: "a\n".repeat(5) });
  expect(bar).toMatch(/^load .* in 0:\d\d\n$/);
  expect(bar).toContain(shown.replace(/ +/g, " "));
});

test("a bad file gets a message, and the rest are copied", () => {
  const { status, stdout, bar } = pipe([save("a"), "missing", "-", save("c")], { input: "b" });
  expect([status, String(stdout)]).toEqual([1, "abc"]);
  expect(bar).toMatch(/^lenkit: Cannot read missing: no such file or directory \(ENOENT\)\n3 B .*failed\n$/);
});

test("LENKIT_PROGRESS=off leaves only the errors", () => {
  const { stdout, bar } = pipe(["--lines", save("a"), "missing"], { env: { LENKIT_PROGRESS: "off" } });
  expect([String(stdout), bar]).toEqual(["a", expect.stringMatching(/^lenkit: Cannot read missing.*\n$/)]);
});

describe("in a shell", () => {
  test("a reader that closes early ends it quietly", () => {
    const { status, stdout, stderr } = shell("lenkit pipe /dev/zero | head -c 3");
    expect([status, stdout, stderr]).toEqual([0, "\0\0\0", expect.stringMatching(/^[^\n]*stopped\n$/)]);
  });

  test("a full disk is a failure, even while more input may come", () => {
    const { status, stderr } = shell("lenkit pipe /dev/zero >/dev/full");
    expect([status, stderr.split("\n").slice(1)]).toEqual([
      1,
      ["lenkit: Cannot write to standard output: no space left on device (ENOSPC)", ""],
    ]);
  });

  test("it does not copy a file to its own end", () => {
    const path = save("a\n");
    const { status, stderr } = shell(`lenkit pipe ${path} >>${path}`);
    expect([status, stderr, readFileSync(path, "utf8")]).toEqual([
      1,
      expect.stringContaining("it is also the output"),
      "a\n",
    ]);
  });

  test("it goes on where the shell stopped in a file, and leaves the file at its end", () => {
    const { stdout, stderr } = shell(`{ read -r; lenkit pipe --lines; cat; } < ${save("a\nb\nc\n")}`);
    expect([stdout, stderr]).toEqual(["b\nc\n", expect.stringContaining("100% 2/2 lines")]);
  });

  test("it leaves a pipe on standard error blocking, for the programs that share it", () => {
    const { status, stdout } = shell(
      "{ head -c 5000000 /dev/zero | lenkit pipe | cat; } 2>&1 | { sleep 0.5; tr -cd '\\0' | wc -c; }",
    );
    expect([status, stdout]).toEqual([0, "5000000\n"]);
  });

  test("the bar counts what a reader has taken before it closes", () => {
    expect(shell(`lenkit pipe ${save(LARGE)} | head -c 150000 >/dev/null`).stderr).toMatch(
      / (131|197) kB\/3\.0+ MB .*stopped/,
    );
  });

  test("a missing file alone has no total", () => {
    expect(shell("lenkit pipe missing").stderr).toMatch(/\n0 B .*failed\n$/);
  });

  test("it loses nothing if the bar shares its pipe", () => {
    const { stdout } = shell("head -c 5000000 /dev/zero | lenkit pipe 2>&1 | { sleep 0.5; tr -cd '\\0' | wc -c; }");
    expect(stdout).toBe("5000000\n");
  });
});

describe("on a pseudo-terminal", () => {
  /** Starts a line of shell, in which LENKIT is the command. `shows` waits until the screen matches. */
  function start(line) {
    needsPseudoTerminal();
    const command = `stty cols 80 rows 12; ${line.replace("LENKIT", `'${process.execPath}' '${LENKIT}'`)}`;
    const env = { PATH: process.env.PATH, TERM: "xterm", SHELL: "/bin/bash" };
    const child = spawn("script", ["-qec", command, "/dev/null"], { env });
    onTestFinished(() => child.kill());
    const { stream, screen } = terminal(80, 12);
    child.stdout.setEncoding("utf8").on("data", (text) => stream.write(text));
    const text = async () => (await screen()).join("\n");
    return { child, closed: once(child, "close"), shows: (pattern) => expect.poll(text).toMatch(pattern) };
  }

  test("the clock runs while the input is idle, and Ctrl-C ends the bar and the process", async () => {
    const { child, closed, shows } = start("exec LENKIT pipe --total 10 </dev/tty >/dev/null");
    child.stdin.write("abcd\n");
    await shows(/ 50% .* 5 B\/10 B .* (?!0:0[01])\d+:\d\d(,|$)/m);
    child.stdin.write("\x03");
    expect(await closed).toEqual([130, null]);
    await shows(/ 50% .* stopped at 0:\d\d\n/);
  });

  test("the clock runs and the lines are counted while the output is stalled", async () => {
    const path = save("a line\n".repeat(500_000));
    const { child, closed, shows } = start(`LENKIT pipe --lines ${path} | { read -r </dev/tty; cat >/dev/null; }`);
    await shows(/ \d% .*\/500,000 lines .* (?!0:0[01])\d+:\d\d(,|$)/m);
    child.stdin.write("\n");
    expect(await closed).toEqual([0, null]);
    await shows(/100% .* 500,000\/500,000 lines /);
  });

  test("the bar overwrites no byte that goes to the terminal too", async () => {
    const { closed, shows } = start(`LENKIT pipe ${save("first\nno ending")}`);
    await closed;
    await shows(/^first\nno ending100% /);
  });
});
