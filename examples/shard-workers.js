// Splits one big file over worker threads, under one bar. Each seeks to its own share, and decodes nothing else.
//   node examples/shard-workers.js FILE
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { range } from "lenkit";
import { fileLines } from "lenkit/node";
import { progress, progressBar } from "lenkit/progress";

const WORKERS = 4;

if (isMainThread) {
  const path = process.argv[2] ?? import.meta.filename;
  const bar = progressBar({ label: "reading", unit: "lines", total: fileLines(path) });
  const start = (index) => new Worker(import.meta.filename, { workerData: { path, index, into: bar.share() } });
  const answers = await Promise.all(range(WORKERS).map((index) => once(start(index), "message")));
  bar.stop();
  for (const [index, [{ lines, characters }]] of answers.entries()) {
    console.log(`Worker ${index} read ${lines} lines, ${characters} characters`);
  }
} else {
  const { path, index, into } = workerData;
  const totals = { lines: 0, characters: 0 };
  for (const line of progress(fileLines(path).shard(index, WORKERS), { into })) {
    totals.lines++;
    totals.characters += line.length;
  }
  parentPort.postMessage(totals);
}
