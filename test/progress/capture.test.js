// Other output beside a bar, in a real pseudo-terminal.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { app } from "../support/app.js";
import { ROOT } from "../support/process.js";
import { terminal } from "../support/terminal.js";

const { folder, save } = app();
const bun = join(ROOT, ".ci/tools/node_modules/.bin/bun");
const RUNTIMES = Object.entries({ Node: process.execPath, ...(existsSync(bun) && { Bun: bun }) });
const PRELUDE = `
  import { progress, progressBar } from "lenkit/progress";
  const { stdout, stderr } = process;
  const bar = (label, options) => progressBar({ label, total: 2, interval: 0, ...options });`;

describe.runIf(process.platform === "linux").each(RUNTIMES)("on %s", (_, runtime) => {
  /** What is on screen at the end, with each bar cut down to its label and count. */
  async function run(code, { redirect = "", env } = {}) {
    const command = `stty cols 60 rows 12; ${runtime} ${save(PRELUDE + code, "program.js")} ${redirect}`;
    const options = { cwd: folder, encoding: "utf8", env: { PATH: process.env.PATH, TERM: "xterm", ...env } };
    const raw = spawnSync("script", ["-qec", command, "/dev/null"], options).stdout;
    const { stream, screen, emulator } = terminal(60, 12);
    stream.write(raw);
    const lines = (await screen()).map((line) => line.replace(/^(\w+) +\d+% \S+ +(\d+\/\d+).*/, "[$1 $2]"));
    return { lines: lines.slice(0, lines.findLastIndex(Boolean) + 1), raw, emulator };
  }

  test("the console, strings and buffers land above nested bars, whole and in order", async () => {
    const { lines, raw } = await run(`
      for (const outer of progress([1, 2], { label: "out", interval: 0 })) {
        for (const inner of progress([1, 2], { label: "in", interval: 0 })) console.warn("warn " + outer + inner);
        console.log("x".repeat(70));
        stdout.write(Buffer.from("é\\n\\nb\\n"));
      }`);
    const round = (n) => [`warn ${n}1`, `warn ${n}2`, "x".repeat(60), "x".repeat(10), "é", "", "b"];
    expect(lines).toEqual([...round(1), ...round(2), "[out 2/2]", "[in 2/2]"]);
    expect(raw).not.toContain("\x1b[?");
  });

  test("a part line is not drawn over, before a bar or during one", async () => {
    const { lines } = await run(`
      stdout.write("before");
      const [a, b] = [bar("a"), bar("b", { stream: stdout })];
      for (const word of ["one ", "two"]) { stdout.write(word); a.advance(); }
      stderr.write(" three\\n");
      stdout.write("open");
      b.log("logged");
      stdout.write("last");
      a.stop(); b.stop();`);
    expect(lines).toEqual(["before", "one two three", "open", "logged", "last", "[a 2/2]", "[b 0/2]"]);
  });

  test("a colour that spans writes is kept, and does not reach the bar", async () => {
    const { emulator } = await run(`
      const a = bar("a");
      stdout.write("\\x1b[3"); a.advance(); stdout.write("1mred\\n"); a.advance();
      stdout.write("red\\n\\x1b[0m"); stdout.write("plain\\n"); a.stop();`);
    const colours = [0, 1, 2, 3].map((row) => emulator.buffer.active.getLine(row).getCell(0).getFgColor());
    expect(colours).toEqual([1, 1, -1, -1]);
  });

  test("a write keeps its result and its callback, and all is put back", async () => {
    const { lines } = await run(`
      const state = () => [stdout.write, stderr.write, console.log, Object.hasOwn(stdout, "write"), process.listenerCount("exit")];
      const [before, a] = [state(), bar("a")];
      let result;
      await new Promise((done) => (result = stdout.write("hi\\n", "utf8", done)));
      a.stop();
      console.log(String(result), String(state().every((each, index) => each === before[index])), String(process.listenerCount("SIGINT")));`);
    expect(lines).toEqual(["hi", "[a 0/2]", "true true 0"]);
  });

  test.each(["before", "after"])("another library may wrap write %s us", async (when) => {
    const wrap =
      "{ const write = stdout.write; stdout.write = function (text) { return write.call(this, '> ' + text); }; }";
    const { lines } = await run(`
      ${when === "before" ? wrap : ""} const a = bar("a"); ${when === "after" ? wrap : ""}
      stdout.write("one\\n"); a.advance(); a.stop(); stdout.write("two\\n");
      const b = bar("b"); stdout.write("three\\n"); b.stop();`);
    expect(lines).toEqual(["> one", "[a 1/2]", "> two", "> three", "[b 0/2]"]);
  });

  test("an uncaught error is not lost under a bar that is never stopped", async () => {
    const { lines } = await run(`bar("a"); console.log("said"); throw new Error("mi" + "ne");`);
    expect(lines[0]).toBe("said");
    expect(lines.join("\n")).toMatch(/rror: mine$/m);
  });

  test("redirected output is untouched", async () => {
    const code = `const a = bar("a"); console.log("one"); stdout.write("part"); a.advance(); stdout.write(Buffer.from([255])); a.stop();`;
    expect((await run(code, { redirect: "> out.bin" })).lines).toEqual(["[a 1/2]"]);
    expect(readFileSync(join(folder, "out.bin"), "latin1")).toBe("one\npart\xff");
  });

  test("capture: false wraps nothing, and leave: false leaves nothing", async () => {
    const { lines } = await run(`
      const { write } = stdout;
      const a = bar("a", { capture: false, leave: false });
      const same = write === stdout.write;
      a.stop();
      for (const _ of progress([1, 2], { label: "out" })) for (const _ of progress([1], { label: "in", leave: false }));
      console.log(String(same));`);
    expect(lines).toEqual(["[out 2/2]", "true"]);
  });
});
