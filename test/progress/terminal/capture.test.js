// Other output beside a bar, in a real pseudo-terminal.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pseudoTerminal, RUNTIMES } from "../../helpers/pty.js";

describe.each(RUNTIMES)("on %s", (_, runtime) => {
  const { folder, run } = pseudoTerminal(runtime);

  test("lines that are rewritten in place all stay", async () => {
    const { lines } = await run(`
      const a = bar("a");
      console.log("one\\ntwo\\nthree");
      stdout.moveCursor(0, -3); a.advance();
      stdout.write("ONE"); stdout.moveCursor(-3, 3); a.advance(); a.stop();`);
    expect(lines).toEqual(["ONE", "two", "three", "[a 2/2]"]);
  });

  test.each(["stdout", "stderr"])("corked lines on %s land above the bar", async (name) => {
    const { lines } = await run(`
      const a = bar("a");
      ${name}.cork(); ${name}.write("one\\n"); a.advance(); ${name}.write("two\\n"); ${name}.uncork(); a.stop();`);
    expect(lines).toEqual(["one", "two", "[a 1/2]"]);
  });

  test("the bar returns when a spinner clears its line", async () => {
    const { lines } = await run(`
      const a = bar("a");
      stdout.write("working"); a.advance(); stdout.write("\\r\\x1b[K");
      process.kill(process.pid, "SIGKILL");`);
    expect(lines[0]).toMatch(/^\[a 1\/2\]/);
  });

  test("a log from a late exit listener leaves one bar", async () => {
    const { lines } = await run(`bar("a"); process.on("exit", () => console.log("bye")); process.exit();`);
    expect(lines).toEqual(["bye", "[a 0/2]"]);
  });

  test("a child process that inherits the terminal runs inside suspend", async () => {
    const { lines } = await run(`
      import { spawn, spawnSync } from "node:child_process";
      import { once } from "node:events";
      const [a, b] = [bar("a"), bar("b")];
      const { status } = b.suspend(() => spawnSync("printf", ["one\\ntwo"], { stdio: "inherit" }));
      a.advance(1 + status);
      await a.suspend(async () => { b.advance(); a.log("note"); await once(spawn("echo", ["three"], { stdio: "inherit" }), "exit"); });
      a.stop(); b.stop();`);
    expect(lines).toEqual(["one", "two", "note", "three", "[a 1/2]", "[b 1/2]"]);
  });

  test("pino, given standard output, and ora keep their lines", async () => {
    const { lines } = await run(`
      import ora from "ora";
      import pino from "pino";
      const logger = pino({ base: null, timestamp: false }, stdout);
      for (const n of progress([1, 2], { label: "a", interval: 0 })) {
        logger.info("item " + n);
        const spinner = ora({ text: "two\\nlines", interval: 5, discardStdin: false }).start();
        await new Promise((resolve) => setTimeout(resolve, 30));
        spinner.stopAndPersist({ symbol: "+", text: "done " + n });
      }`);
    const round = (n) => [`{"level":30,"msg":"item ${n}"}`, `+ done ${n}`];
    expect(lines).toEqual([...round(1), ...round(2), "[a 2/2]"]);
  });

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
