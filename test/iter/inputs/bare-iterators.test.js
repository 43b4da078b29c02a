import { GeneratorLen, len, range, zip } from "lenkit";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";

test("an iterator that has only `next` can be given a length, and is known to be one-shot", () => {
  let count = 0;
  const sized = new GeneratorLen({ next: () => (count < 3 ? { value: count++ } : { done: true }) }, 3);
  expect(() => len(zip(sized, sized))).toThrow(TypeError);
  expect([len(sized), sized.toArray(), len(sized)]).toEqual([3, [0, 1, 2], 0]);
});

test("an error of a sync iterator that a pool reads ahead in reaches the caller, and no earlier item is lost", async () => {
  const failing = range(5).map((n) => {
    if (n === 3) throw new Error("mine");
    return n;
  });
  const seen = [];
  const work = progress.forEach(failing[Symbol.iterator](), async (n) => seen.push(n), {
    concurrency: 8,
    disabled: true,
  });
  await expect(work).rejects.toThrow("mine");
  expect(seen).toEqual([0, 1, 2]);
});
