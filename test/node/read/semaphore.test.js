import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { Semaphore } from "../../../src/node/read/semaphore.js";

test("work starts in order and within the limit, also after failures", async () => {
  const semaphore = new Semaphore(3);
  const started = [];
  let [running, mostRunning] = [0, 0];
  async function work(id) {
    started.push(id);
    mostRunning = Math.max(mostRunning, ++running);
    await setImmediate();
    running--;
    if (id % 2) throw new Error("failed");
  }
  const ids = [...Array(20).keys()];
  await Promise.allSettled(ids.map((id) => semaphore.run(() => work(id))));
  expect([started, mostRunning]).toEqual([ids, 3]);
});
