import { setTimeout as sleep } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { AsyncLargeDataset, asyncSeq, LargeDataset, len, lenAsync } from "lenkit";
import { expect, test, vi } from "vitest";
import { upTo } from "../../helpers/sources.js";

test("a version may be a Date of another realm", () => {
  const counter = vi.fn(() => 1);
  const dataset = new LargeDataset([], { count: counter, version: () => runInNewContext("new Date(5)") });
  expect([len(dataset), len(dataset), counter.mock.calls.length]).toEqual([1, 1, 1]);
});

test("only a few counts run side by side", async () => {
  let [running, most] = [0, 0];
  async function count() {
    most = Math.max(most, ++running);
    await sleep(1);
    running--;
    return 1;
  }
  const parts = upTo(100).map(() => new AsyncLargeDataset([0], { count }));
  expect([await lenAsync(asyncSeq([]).concat(...parts)), most]).toEqual([100, 8]);
});
