import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileLinesAsync } from "lenkit/node";
import { expect, test } from "vitest";
import { ROOT, scratch } from "../support/process.js";
import { upTo } from "../support/sources.js";

const { folder } = scratch();
const PRELUDE = 'import * as kit from "lenkit"; import { fileLines, fileLinesAsync } from "lenkit/node";';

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
