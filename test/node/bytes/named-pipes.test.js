import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileLinesAsync } from "lenkit/node";
import { beforeEach, describe, expect, test } from "vitest";
import { ROOT, scratch, script } from "../../helpers/process.js";
import { upTo } from "../../helpers/sources.js";
import { makeNamedPipes, needsLinux } from "../../helpers/systems.js";

const { folder } = scratch();
const PRELUDE = 'import * as kit from "lenkit"; import { fileLines, fileLinesAsync } from "lenkit/node";';

test("a signal during a blocking read of a pipe does not end it", async () => {
  const fifo = join(folder, "signalled");
  makeNamedPipes(fifo);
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
  makeNamedPipes(fifo);
  const writer = fs.openSync(fifo, "r+");
  fs.writeSync(writer, "a\n");
  const seen = [];
  for await (const line of fileLinesAsync(fifo).map((line) => sleep(5, line), { concurrency: 2 }))
    if (seen.push(line)) break;
  fs.closeSync(writer);
  expect(seen).toEqual(["a"]);
});

test("a worker that has read a named pipe closes no other thread's file as it exits", () => {
  const [fifo, log] = [join(folder, "for-worker"), join(folder, "log")];
  makeNamedPipes(fifo);
  const worker = `
    const { parentPort, workerData } = require("node:worker_threads");
    require("lenkit/node").fileLinesAsync(workerData).toArray().then((lines) => parentPort.postMessage(lines));
    parentPort.once("message", () => {});`;
  const { stdout, stderr } = script(`
    import { spawn } from "node:child_process";
    import { once } from "node:events";
    import fs from "node:fs";
    import { Worker } from "node:worker_threads";
    const fifo = ${JSON.stringify(fifo)};
    const worker = new Worker(${JSON.stringify(worker)}, { eval: true, workerData: fifo, execArgv: [] });
    spawn("sh", ["-c", 'echo a > "$0"', fifo], { stdio: "ignore" });
    const [lines] = await once(worker, "message");
    // One of these gets the number that the pipe had.
    const files = Array.from({ length: 20 }, () => fs.openSync(${JSON.stringify(log)}, "a"));
    worker.postMessage("exit");
    await once(worker, "exit");
    for (const file of files) fs.writeSync(file, "x");
    console.log(lines);`);
  expect(stdout + stderr).toBe("[ 'a' ]\n");
  expect(fs.readFileSync(log, "utf8")).toBe("x".repeat(20));
});

describe("on Linux's main thread", () => {
  beforeEach(() => needsLinux("this way of reading a named pipe"));

  /** Runs a script that has the new named pipes `fifos`. It keeps each of them open as the descriptor in `writers`. */
  function withIdlePipes(name, count, code) {
    const fifos = upTo(count).map((index) => join(folder, `${name}-${index}`));
    makeNamedPipes(...fifos);
    const { stdout, stderr, status } = script(
      `${PRELUDE}
      import fs from "node:fs";
      const fifos = ${JSON.stringify(fifos)};
      const writers = fifos.map((fifo) => fs.openSync(fifo, "r+"));
      ${code}`,
      { killSignal: "SIGKILL" },
    );
    return [stdout + stderr, status];
  }

  test("passes that wait for idle pipes leave Node's threads free", () => {
    const code = `
      for (const [index, fifo] of fifos.entries()) {
        const lines = fileLinesAsync(fifo)[Symbol.asyncIterator]();
        fs.writeSync(writers[index], "a\\n");
        await lines.next();
        lines.next();
      }
      console.log((await fs.promises.stat(".")).isDirectory());
      process.exit(0);`;
    expect(withIdlePipes("threads", 6, code)).toEqual(["true\n", 0]);
  });

  test("a pass that is suspended takes no more input, and lets the process end", () => {
    const code = `
      fs.writeSync(writers[0], "a\\n");
      await fileLinesAsync(fifos[0])[Symbol.asyncIterator]().next();
      fs.writeSync(writers[0], "b\\n");
      await fs.promises.stat(".");
      console.log(await fileLinesAsync(fifos[0]).take(1).toArray());`;
    expect(withIdlePipes("suspended", 1, code)).toEqual(["[ 'b' ]\n", 0]);
  });

  test("a pass reads a large input to its end, and closes the pipe", async () => {
    const fifo = join(folder, "large");
    makeNamedPipes(fifo);
    const lines = upTo(100_000).map((number) => `é${number}`);
    const [read] = await Promise.all([fileLinesAsync(fifo).toArray(), fs.promises.writeFile(fifo, lines.join("\n"))]);
    expect(read).toEqual(lines);
    expect(() => fs.openSync(fifo, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK)).toThrow("ENXIO");
  });
});
