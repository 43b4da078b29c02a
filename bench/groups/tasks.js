import { setTimeout as sleep } from "node:timers/promises";
import { asyncSeq } from "lenkit";
import { progressQueue } from "lenkit/progress";
import pMap, { pMapIterable } from "p-map";
import PQueue from "p-queue";
import { lead, number, table, time } from "../lib/format.js";
import { peakMemory } from "../lib/text-files.js";

const concurrency = 8;
const TASKS = { uneven: (n) => sleep(n % 10 === 0 ? 50 : 5, n), instant: async (n) => n };

function* numbers(count) {
  for (let n = 0; n < count; n++) yield n;
}

async function sumOf(results) {
  let sum = 0;
  for await (const result of results) sum += result;
  return sum;
}

const total = (results) => results.reduce((sum, result) => sum + result, 0);
const ours = (count, task, options) => asyncSeq(numbers(count)).map(task, { concurrency, ...options });

const POOLS = {
  "`map`, unordered, to an array": async (count, task) => total(await ours(count, task, { ordered: false }).toArray()),
  "`map` with `backpressure: 200`, to an array": async (count, task) =>
    total(await ours(count, task, { backpressure: 200 }).toArray()),
  "`map` by default, to an array": async (count, task) => total(await ours(count, task).toArray()),
  async "`forEach`"(count, task) {
    let sum = 0;
    const add = (result) => {
      sum += result;
    };
    await asyncSeq(numbers(count)).forEach((n) => task(n).then(add), { concurrency });
    return sum;
  },
  "`map`, unordered, in `for await`": (count, task) => sumOf(ours(count, task, { ordered: false })),
  "p-map": async (count, task) => total(await pMap(numbers(count), task, { concurrency })),
  "`pMapIterable` with `backpressure: 200`": (count, task) =>
    sumOf(pMapIterable(numbers(count), task, { concurrency, backpressure: 200 })),
};

/** Each returns the `add` of a new queue, and a function that ends that queue. lenkit's also reports its progress. */
const QUEUES = {
  lenkit() {
    const queue = progressQueue(TASKS.instant, { concurrency, reporter() {} });
    return { add: queue.add, close: queue.close };
  },
  "p-queue"() {
    const queue = new PQueue({ concurrency });
    return { add: (n) => queue.add(() => TASKS.instant(n)), close: () => queue.onIdle() };
  },
};

/** Adds `batchSize` items at once, awaits their results, and adds the next batch. */
async function throughQueue(open, count, batchSize) {
  const { add, close } = open();
  let sum = 0;
  for (let start = 0; start < count; start += batchSize) {
    const results = [];
    for (let n = start; n < Math.min(count, start + batchSize); n++) results.push(add(n));
    sum += total(await Promise.all(results));
  }
  await close();
  return sum;
}

export const races = {
  queue: Object.fromEntries(
    Object.entries(QUEUES).map(([name, open]) => [name, (sizes) => () => throughQueue(open, ...sizes)]),
  ),
  queueMemory: { lenkit: (count) => peakMemory(() => throughQueue(QUEUES.lenkit, count, 1000)) },
  time: Object.fromEntries(
    Object.entries(POOLS).map(([name, pool]) => [
      name,
      ([kind, count]) =>
        () =>
          pool(count, TASKS[kind]),
    ]),
  ),
  memory: { lenkit: (count) => peakMemory(() => sumOf(ours(count, TASKS.instant, { ordered: false }))) },
};

export async function report({ race, size }) {
  const results = await race(
    "time",
    [
      ["uneven", size(200)],
      ["instant", size(1e6)],
    ],
    { budgetMs: 2000 },
  );
  const rows = Object.entries(results).map(([name, outcomes]) => [
    name,
    ...outcomes.flatMap(({ ns }, at) => [time(ns), /^`?p/.test(name) ? "" : lead(ns, results["p-map"][at].ns)]),
  ]);
  const memory = [];
  for (const count of [size(1e6), size(1e7)]) {
    const peaks = [await race("memory", [count]), await race("queueMemory", [count])];
    memory.push([number(count), ...peaks.map(({ lenkit: [{ peak }] }) => `${number(peak / 1e6)} MB`)]);
  }
  const batchSizes = [1, 1000, size(1e6)];
  const queues = await race(
    "queue",
    batchSizes.map((batchSize) => [size(1e6), batchSize]),
    { budgetMs: 3000 },
  );
  const queueRows = batchSizes.map((batchSize, at) => {
    const [ourNs, peerNs] = [queues.lenkit[at].ns, queues["p-queue"][at].ns];
    return [`added ${number(batchSize)} at a time`, time(ourNs), time(peerNs), lead(ourNs, peerNs)];
  });
  return {
    blocks: [
      table(["Eight at a time", "200 uneven tasks", "Lead over p-map", "1e6 instant tasks", "Lead over p-map"], rows),
      table(["1e6 instant tasks", "`progressQueue`", "p-queue", "Lead"], queueRows),
      table(["Peak RSS, for instant tasks", "`map`, unordered", "`progressQueue`, 1,000 at a time"], memory),
    ],
  };
}
