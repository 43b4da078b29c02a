// Runs the BullMQ example against a Redis server of its own, and kills a worker in the middle of a job.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

const ROOT = join(import.meta.dirname, "..");
const { QueueEvents } = createRequire(join(ROOT, ".ci/tools/package.json"))("bullmq");
const app = mkdtempSync(join(tmpdir(), "lenkit-bullmq-"));
const children = [];
after(() => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(app, { recursive: true, force: true });
});

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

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

test("every row is imported and counted once, though a worker is killed", { timeout: 120_000 }, async (context) => {
  cpSync(join(ROOT, "examples/bullmq"), app, { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  mkdirSync(join(app, "node_modules"));
  symlinkSync(ROOT, join(app, "node_modules/lenkit"), "junction");
  symlinkSync(join(ROOT, ".ci/tools/node_modules/bullmq"), join(app, "node_modules/bullmq"), "junction");
  const rows = Array.from({ length: 20_001 }, (_, id) => [String(id), `note ${id * id}\nits second line`]);
  writeFileSync(join(app, "rows.csv"), `id,note\n${rows.map(([id, note]) => `${id},"${note}"\n`).join("")}`);

  const port = await freePort();
  const redis = start("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", ""]);
  await untilPrinted(redis, "Ready to accept connections");
  const env = { REDIS_URL: `redis://127.0.0.1:${port}` };
  const events = new QueueEvents("import", { connection: { url: env.REDIS_URL } });
  context.after(() => events.disconnect());
  await events.waitUntilReady();

  // The first worker is alone until it is killed, so the progress that has been reported is its own.
  const doomed = start(process.execPath, ["worker.js"], env);
  const producer = start(process.execPath, ["producer.js", "rows.csv", "4"], env);
  await new Promise((resolve) => events.on("progress", ({ data }) => data > 0 && resolve()));
  doomed.kill("SIGKILL");
  await events.close();
  const survivors = [1, 2].map(() => start(process.execPath, ["worker.js"], env));
  const [status] = await once(producer, "close");

  assert.equal(status, 0, producer.output);
  assert.match(producer.output, new RegExp(`Imported 20001 rows, with ${rows.flat().join("").length} characters`));
  assert.match(producer.output, /100% 20,001\/20,001 rows/);
  const shardsOf = (workers) => workers.flatMap(({ output }) => output.match(/(?<=Importing shard )\d/g) ?? []).sort();
  assert.deepEqual([shardsOf([doomed]), shardsOf(survivors)], [["0"], ["0", "1", "2", "3"]]);
});
