// Runs the BullMQ example against a Redis server of its own, and kills and pauses its processes.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { freePort } from "./free-port.js";

const ROOT = join(import.meta.dirname, "..");
const { Queue } = createRequire(join(ROOT, ".ci/tools/package.json"))("bullmq");
const app = mkdtempSync(join(tmpdir(), "lenkit-bullmq-"));
const children = [];
after(() => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(app, { recursive: true, force: true });
});

/** Starts a program, and collects what it prints in `output`. */
function start(command, args, env) {
  const child = spawn(command, args, { cwd: app, env: { ...process.env, ...env } });
  children.push(Object.assign(child, { output: "" }));
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      child.output += chunk;
    });
  }
  return child;
}

async function untilPrinted(child, text) {
  while (!child.output.includes(text)) await once(child.stdout, "data");
}

cpSync(join(ROOT, "examples/bullmq"), app, { recursive: true });
writeFileSync(join(app, "package.json"), '{ "type": "module" }');
mkdirSync(join(app, "node_modules"));
symlinkSync(ROOT, join(app, "node_modules/lenkit"), "junction");
symlinkSync(join(ROOT, ".ci/tools/node_modules/bullmq"), join(app, "node_modules/bullmq"), "junction");
const rows = Array.from({ length: 20_001 }, (_, id) => [String(id), `note ${id * id}\nits second line`]);
writeFileSync(join(app, "rows.csv"), `id,note\n${rows.map(([id, note]) => `${id},"${note}"\n`).join("")}`);

/** Starts a Redis server, and returns what a test needs to run the example against it. */
async function cluster(context) {
  const port = await freePort();
  const redis = start("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", ""]);
  await untilPrinted(redis, "Ready to accept connections");
  const env = { REDIS_URL: `redis://127.0.0.1:${port}` };
  const queue = new Queue("import", { connection: { url: env.REDIS_URL } });
  context.after(() => queue.close());
  return {
    queue,
    startWorker: () => start(process.execPath, ["worker.js"], env),
    startProducer(shards, file = "rows.csv") {
      const producer = start(process.execPath, ["producer.js", file, String(shards)], env);
      return Object.assign(producer, { closed: once(producer, "close") });
    },
  };
}

async function until(condition) {
  while (!(await condition())) await setTimeout(10);
}

async function assertExact(producer) {
  const [status] = await producer.closed;
  assert.equal(status, 0, producer.output);
  assert.match(producer.output, new RegExp(`Imported 20001 rows, with ${rows.flat().join("").length} characters`));
  assert.match(producer.output, /100% 20,001\/20,001 rows/);
  assert.doesNotMatch(producer.output, /Warning/);
}

const shardsOf = (workers) => workers.flatMap(({ output }) => output.match(/(?<=Importing shard )\d+/g) ?? []).sort();
const options = { timeout: 120_000 };

test("every row is imported and counted once, though a worker is killed", options, async (context) => {
  const { queue, startWorker, startProducer } = await cluster(context);
  // The first worker is alone until it is killed, so the progress that has been reported is its own.
  const doomed = startWorker();
  const producer = startProducer(4);
  await until(async () => (await queue.getActive()).some((job) => job?.progress > 0));
  doomed.kill("SIGKILL");
  const survivors = [startWorker(), startWorker()];
  await assertExact(producer);
  assert.deepEqual([shardsOf([doomed]), shardsOf(survivors)], [["0"], ["0", "1", "2", "3"]]);
});

test("a job that stalls twice is still imported", options, async (context) => {
  const { startWorker, startProducer } = await cluster(context);
  const producer = startProducer(1);
  for (let stalls = 0; stalls < 2; stalls++) {
    const doomed = startWorker();
    await untilPrinted(doomed, "Importing shard 0");
    doomed.kill("SIGKILL");
  }
  startWorker();
  await assertExact(producer);
});

test("eleven shards that end while the producer is paused, and whose events are lost", options, async (context) => {
  const { queue, startWorker, startProducer } = await cluster(context);
  const producer = startProducer(11);
  await until(async () => (await queue.getWaitingCount()) === 11);
  producer.kill("SIGSTOP");
  const workers = [startWorker(), startWorker()];
  await until(async () => (await queue.getCompletedCount()) === 11);
  await queue.trimEvents(0);
  producer.kill("SIGCONT");
  await assertExact(producer);
  assert.equal(new Set(shardsOf(workers)).size, 11);
});

test("a shard that fails at every attempt ends the producer with its reason", options, async (context) => {
  const { queue, startWorker, startProducer } = await cluster(context);
  cpSync(join(app, "rows.csv"), join(app, "gone.csv"));
  const producer = startProducer(1, "gone.csv");
  await until(async () => (await queue.getWaitingCount()) === 1);
  rmSync(join(app, "gone.csv"));
  startWorker();
  assert.deepEqual(await producer.closed, [1, null]);
  assert.match(producer.output, /Shard 0 failed: Cannot read .*gone\.csv/);
});
