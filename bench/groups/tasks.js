import { setTimeout as sleep } from "node:timers/promises";
import { asyncSeq } from "lenkit";
import pMap, { pMapIterable } from "p-map";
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

export const races = {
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
    memory.push([number(count), `${number((await race("memory", [count])).lenkit[0].peak / 1e6)} MB`]);
  }
  return {
    blocks: [
      table(["Eight at a time", "200 uneven tasks", "Lead over p-map", "1e6 instant tasks", "Lead over p-map"], rows),
      table(["Instant tasks, unordered", "Peak RSS"], memory),
    ],
  };
}
