// The two measures of cost. Neither uses a clock, so a busy machine changes nothing.
//
// A loop is a function of lenkit's exports and a size. It sets itself up, and returns the work to measure, which may be async.
// Two builds are compared on a loop only if the work returns the same result on both.

import { Session } from "node:inspector/promises";
import { MEMORY_LOOPS } from "./memory-loops.js";
import { SEQUENCE_LOOPS } from "./sequence-loops.js";
import { TREE_LOOPS } from "./tree-loops.js";

const SMALL_SIZE = 150;
const LARGE_SIZE = 4 * SMALL_SIZE;
const MEMORY_SIZE = 40_000;

/**
 * Counts the blocks of lenkit's code that run, with V8's precise coverage. It cannot see the work inside a built-in, such as
 * `Array.prototype.shift`. Counting has to start before lenkit is loaded.
 */
async function startGrowthMeter() {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });

  async function takeBlockCount() {
    const { result } = await session.post("Profiler.takePreciseCoverage");
    const functions = result.filter(({ url }) => url.includes("/dist/")).flatMap((script) => script.functions);
    return functions.flatMap(({ ranges }) => ranges).reduce((sum, { count }) => sum + count, 0);
  }

  async function run(work) {
    await takeBlockCount();
    const result = await work();
    return { result, blocks: await takeBlockCount() };
  }

  return async (workOf) => {
    const small = await run(workOf(SMALL_SIZE));
    const { result, blocks } = await run(workOf(LARGE_SIZE));
    return { result, cost: blocks / Math.max(1, small.blocks), blocks };
  };
}

async function liveBytes() {
  // Whatever only a pending job refers to is released by then.
  await new Promise(setImmediate);
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Weighs what stays alive after the work, while everything that the loop has set up is still reachable. */
function startMemoryMeter() {
  const reachable = [];
  return async (workOf) => {
    // The first run leaves compiled code behind, which is no leak.
    await workOf(MEMORY_SIZE / 10)();
    reachable[0] = workOf(MEMORY_SIZE);
    const before = await liveBytes();
    const result = await reachable[0]();
    return { result, cost: ((await liveBytes()) - before) / MEMORY_SIZE };
  };
}

/**
 * A loop is costly if its `cost` is above the measure's `limit`. With `dependsOnEarlierLoops`, it must also be costly when it
 * runs alone in a new process.
 */
export const MEASURES = {
  growth: {
    loops: { ...TREE_LOOPS, ...SEQUENCE_LOOPS },
    startMeter: startGrowthMeter,
    // Four times the size costs 4 times as much if the loop is linear, and 16 times as much if it is quadratic.
    limit: 8,
    costly: "grow faster than their size",
    describe: ({ cost, blocks }) =>
      `4 times the size runs ${cost.toFixed(1)} times the code, which is ${blocks} blocks`,
  },
  memory: {
    loops: MEMORY_LOOPS,
    startMeter: startMemoryMeter,
    // The smallest leak is one pointer at each step, which is 8 bytes.
    limit: 4,
    // One of V8's own tables may grow during a loop, because earlier loops have nearly filled that table.
    dependsOnEarlierLoops: true,
    costly: "keep memory",
    describe: ({ cost }) => `keeps ${cost.toFixed(1)} bytes for each step`,
  },
};
