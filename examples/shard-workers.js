// Splits one big file over worker threads. Each seeks to its own share, and decodes nothing else.
//   node examples/shard-workers.js FILE
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { range } from "lenkit";
import { fileLines } from "lenkit/node";

const WORKERS = 4;

if (isMainThread) {
  const path = process.argv[2] ?? import.meta.filename;
  const start = (index) => new Worker(import.meta.filename, { workerData: { path, index } });
  const answers = await Promise.all(range(WORKERS).map((index) => once(start(index), "message")));
  for (const [index, [{ lines, characters }]] of answers.entries()) {
    console.log(`Worker ${index} read ${lines} lines, ${characters} characters`);
  }
} else {
  const totals = { lines: 0, characters: 0 };
  for (const line of fileLines(workerData.path).shard(workerData.index, WORKERS)) {
    totals.lines++;
    totals.characters += line.length;
  }
  parentPort.postMessage(totals);
}
