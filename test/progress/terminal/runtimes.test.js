import { stripVTControlCharacters } from "node:util";
import { beforeEach, describe, expect, test } from "vitest";
import { pseudoTerminal, tool } from "../../helpers/pty.js";
import { skipUnless } from "../../helpers/systems.js";

describe("Node", () => {
  const { run } = pseudoTerminal(process.execPath, "");

  test("a bar fits a terminal that is narrowed during a blocking loop", async () => {
    const { raw } = await run(`
      import { execSync } from "node:child_process";
      const work = bar("narrow");
      execSync("stty cols 20", { stdio: ["inherit", "ignore", "ignore"] });
      work.advance(2);
      work.stop();`);
    const frames = stripVTControlCharacters(raw)
      .split(/[\r\n]+/)
      .filter(Boolean);
    expect([frames[0].length > 20, frames.at(-1).length < 20]).toEqual([true, true]);
  });

  test("a bar leaves a piped standard output blocking", async () => {
    const code = `
      import { writeSync } from "node:fs";
      const loop = progress(Array(200000), { leave: false });
      for (const _ of loop) writeSync(1, "a line of text\\n");`;
    expect((await run(code, { redirect: "| (sleep 1; wc -l)" })).lines).toEqual(["200000"]);
  });
});

describe("Bun", () => {
  beforeEach(() => skipUnless(tool("bun"), "Bun is installed only by .ci/run"));
  const { run } = pseudoTerminal(tool("bun"));

  test("a tracked response keeps its status when it is served", async () => {
    const { lines } = await run(`
      const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => progress.response(new Response("no", { status: 404 }), { disabled: true }) });
      console.log(String((await fetch(server.url)).status));
      server.stop(true);`);
    expect(lines).toEqual(["404"]);
  });
});

describe("Deno", () => {
  beforeEach(() => skipUnless(tool("deno"), "Deno is installed only by .ci/run"));
  // Deno's code cache can mistake a rebuilt file for an earlier build of it.
  const { run } = pseudoTerminal(`${tool("deno")} run --no-code-cache --no-prompt --allow-read`);

  test("a bar is drawn without permission to read the environment", async () => {
    const { lines } = await run('progress([1, 2], { label: "a" }).run();', { env: { DENO_NO_UPDATE_CHECK: "1" } });
    expect(lines).toEqual(["[a 2/2]"]);
  });
});
