// A report can be made from inside a pipeline, while an item is between two of its steps.
import fc from "fast-check";
import { asyncSeq, range } from "lenkit";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { apply, sizes, stepLists } from "../../iter/model.js";

const RUNS = {
  "a sync loop"(build, options) {
    const loop = progress(
      build(range, () => loop),
      options,
    );
    loop.run();
  },
  async "an async loop"(build, options) {
    const loop = progress(
      build(
        (n) => asyncSeq(range(n)),
        () => loop,
      ),
      options,
    );
    await loop.run();
  },
  async "a pool"(build, options) {
    let controls;
    async function work(_, index, bar) {
      controls = bar;
      bar.setFields({ index });
    }
    await progress.forEach(
      build(range, () => controls),
      work,
      { ...options, concurrency: 3 },
    );
  },
};

test.each(Object.entries(RUNS))("every exact total of %s is the number of its items", async (_, run) => {
  const property = fc.asyncProperty(sizes, stepLists, async (n, steps) => {
    let expected;
    function build(source, barOf) {
      const labelling =
        (callback) =>
        (...args) => {
          barOf()?.setLabel("busy");
          return callback(...args);
        };
      const { sequence, items } = apply(source(n), n, steps, true, labelling);
      expected = items.length;
      return sequence;
    }
    const totals = new Set();
    await run(build, { interval: 0, reporter: ({ total, totalKind }) => totalKind === "exact" && totals.add(total) });
    expect([...totals].filter((total) => total !== expected)).toEqual([]);
  });
  await fc.assert(property);
});
