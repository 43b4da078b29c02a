// Splits a CSV file into jobs for workers on other machines, and shows one bar for them all.
// It needs a Redis server, and `npm install bullmq ioredis`. Start any number of workers, and then this:
//   REDIS_URL=redis://127.0.0.1:6379 node worker.js
//   REDIS_URL=redis://127.0.0.1:6379 node producer.js FILE [SHARDS]
// Every worker must see the file at the same path, and scans it once to find its shard.
import { resolve } from "node:path";
import { Queue, QueueEvents } from "bullmq";
import { len, range, seq } from "lenkit";
import { csvRows } from "lenkit/node";
import { progressBar } from "lenkit/progress";

const [file, shardsText = "8"] = process.argv.slice(2);
const shards = Number(shardsText);
if (!file || !process.env.REDIS_URL || !Number.isInteger(shards) || shards < 1) {
  console.error("Usage: REDIS_URL=redis://HOST:PORT node producer.js FILE [SHARDS]");
  process.exit(2);
}

const path = resolve(file);
const total = len(csvRows(path));
const connection = { url: process.env.REDIS_URL };
const queue = new Queue("import", { connection });
const events = new QueueEvents("import", { connection });
await events.waitUntilReady();

const bar = progressBar({ label: "import", unit: "rows", total });
const sum = (numbers) => seq(numbers).reduce((a, b) => a + b, 0);

// A job that is retried starts again from 0. Adding up each job's latest count, instead of advancing the bar, means
// that the rows of its first attempt do not count twice.
const run = crypto.randomUUID();
const latestCounts = new Map(range(shards).map((index) => [`${run}-${index}`, 0]));
function record(jobId, count) {
  if (!latestCounts.has(jobId)) return;
  latestCounts.set(jobId, count);
  bar.update(sum(latestCounts.values()));
}
events.on("progress", ({ jobId, data }) => record(jobId, data));

try {
  const jobOf = (jobId, index) => ({ name: "shard", data: { path, index, shards }, opts: { jobId, attempts: 3 } });
  const jobs = await queue.addBulk(Array.from(latestCounts.keys(), jobOf));
  const results = await Promise.all(jobs.map((job) => job.waitUntilFinished(events)));
  for (const [index, { rows }] of results.entries()) record(jobs[index].id, rows);
  bar.stop();
  const [rows, characters] = ["rows", "characters"].map((key) => sum(results.map((result) => result[key])));
  console.log(`Imported ${rows} rows, with ${characters} characters`);
} finally {
  bar.stop();
  await Promise.all([queue.close(), events.close()]);
}
