import { setTimeout as sleep } from "node:timers/promises";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { recorder } from "../helpers/recorder.js";

describe("promises", () => {
  test("all moves as each settles, and keeps the order", async () => {
    const { seen, last, options } = recorder();
    const all = progress.all([sleep(40, "a"), "b", sleep(5, "c")], options);
    await expect.poll(() => seen.some(({ done }) => done === 2), { interval: 1 }).toBe(true);
    expect([await all, last()]).toEqual([["a", "b", "c"], "3/3 finished"]);
  });

  test("all fails with the first rejection, and allSettled does not", async () => {
    const promises = () => new Set([Promise.reject(new Error("first")), sleep(5).then(() => JSON.parse("{"))]);
    const [all, settled] = [recorder(), recorder()];
    await expect(progress.all(promises(), all.options)).rejects.toThrow("first");
    const outcomes = await progress.allSettled(promises(), settled.options);
    expect([all.last(), settled.last(), outcomes[1].status]).toEqual(["1/2 failed", "2/2 finished", "rejected"]);
  });
});
