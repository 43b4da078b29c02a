import { createReadStream } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { asyncSeq, chain } from "lenkit";
import { progress } from "lenkit/progress";
import { describe, expect, test, vi } from "vitest";

const quiet = { reporter() {} };

describe("a failure that waits its turn reaches the caller", () => {
  const slow = () => asyncSeq([sleep(30, 1)]);
  const missing = () => createReadStream("missing");
  const early = () => [sleep(30), Promise.reject(new Error("ENOENT"))];

  test.each([
    ["concat", () => slow().concat(missing())],
    ["zip", () => slow().zip(missing())],
    ["progress", () => slow().concat(progress(missing(), quiet))],
    ["an array of streams", () => asyncSeq([slow(), missing()]).flatMap(asyncSeq)],
    ["an array of promises", () => asyncSeq(early())],
    ["a set of promises", () => asyncSeq(new Set(early()))],
    ["a chain of promises", () => asyncSeq(chain([1], early()))],
    ["promises under a bar", () => asyncSeq(progress(early(), quiet))],
  ])("in %s", async (_, make) => {
    await expect(make().toArray()).rejects.toThrow("ENOENT");
    expect(await make().take(0).toArray()).toEqual([]);
    await sleep(10);
  });

  test("but a lazy thenable is not started early", async () => {
    const lazy = vi.fn();
    await asyncSeq([1, { ["th".concat("en")]: lazy }])
      .take(1)
      .toArray();
    expect(lazy).not.toHaveBeenCalled();
  });
});
