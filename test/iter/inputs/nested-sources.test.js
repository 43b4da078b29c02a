// Every kind of source, in every position of a chain, a zip and a flatMap, under every reader. `evaluate` reports a pass that
// never settles as an error.
import fc from "fast-check";
import * as core from "lenkit";
import * as files from "lenkit/node";
import { progress } from "lenkit/progress";
import { expect, test } from "vitest";
import { evaluate } from "../../../compare/evaluate.js";
import {
  ASYNC_READERS,
  ASYNC_SOURCES,
  JOINS,
  partOf,
  programOf,
  randomProgram,
  SYNC_READERS,
  SYNC_SOURCES,
} from "../../../compare/programs/pipelines.js";
import { EMPTY_FOR_NOW, WAIT } from "../../../src/iter/core/cursor.js";
import { sourcePlan } from "../../../src/iter/core/plan.js";
import { scratch } from "../../helpers/process.js";
import { randomFrom } from "../../helpers/random.js";

const { folder } = scratch();
const { asyncSeq, chain, LargeDataset, Seq, seq } = core;
const { seed, numRuns } = fc.readConfigureGlobal();

async function check({ code, isRight }) {
  const result = await evaluate(code, { ...core, ...files, progress }, folder);
  expect(isRight(result), `${code}\n// ${JSON.stringify(result)}`).toBe(true);
}

test.each([...SYNC_SOURCES, ...ASYNC_SOURCES])(
  "%s works on each side of each join, under every reader",
  async (source) => {
    const [part, array] = [partOf(source, [1, 2, 3]), partOf("ITEMS", [4, 5])];
    const forms = [["asyncSeq", ASYNC_READERS]];
    if (SYNC_SOURCES.includes(source)) forms.push(["seq", [...SYNC_READERS, ...ASYNC_READERS]]);
    for (const [start, readers] of forms) {
      const joined = Object.values(JOINS).flatMap((join) => [join(part, array, start), join(array, part, start)]);
      for (const [code, items] of joined)
        for (const reader of readers) await check(programOf({ code, items }, reader, false));
    }
  },
);

test("nested pipelines yield what arrays do, and close their sources", async () => {
  const random = randomFrom(seed);
  for (let run = 0; run < numRuns * 15; run++) await check(randomProgram(random));
});

test("a program that never settles is reported", async () => {
  expect(await evaluate("await new Promise(() => {});", core, folder)).toEqual({ error: "It never settles" });
});

test("the chunks of a chain go on into a part whose length is not certain", () => {
  expect([
    ...chain(
      [1],
      seq(() => [2, 3]),
    ).chunks(2),
  ]).toEqual([[1, 2], [3]]);
  expect(chain([1], new URLSearchParams("a=2&b=3")).chunks(2).toArray()).toEqual([[1, ["a", "2"]], [["b", "3"]]]);
});

test("a pool over a chain of a dataset and a function gets both items", async () => {
  const seen = [];
  await asyncSeq(
    chain(
      new LargeDataset([1]),
      seq(() => [2]),
    ),
  ).forEach((item) => seen.push(item), { concurrency: 3 });
  expect(seen).toEqual([1, 2]);
});

test.each([WAIT, EMPTY_FOR_NOW])("a sync pass throws if it gets %s", (signal) => {
  const broken = new Seq(sourcePlan(() => ({ pull: () => signal, bounds: () => ({ min: 0, max: 1 }), close() {} })));
  for (const read of [() => [...broken], () => broken.toArray(), () => broken.at(0), () => broken.join()]) {
    expect(read).toThrow("in place of an item");
  }
});

test("an async pass throws if its source is empty for now when nothing is reading ahead", async () => {
  const cursor = { pull: () => EMPTY_FOR_NOW, bounds: () => ({ min: 0, max: 1 }), close() {} };
  await expect(asyncSeq(new Seq(sourcePlan(() => cursor))).toArray()).rejects.toThrow("in place of an item");
});

test("a callback cannot call next() on its own iterator while a step reads ahead through that iterator", () => {
  const iterator = seq([1, 2])
    .filter(() => iterator.next())
    [Symbol.iterator]();
  expect(() => seq(iterator).chunks(2).toArray()).toThrow("from inside one of its own callbacks");
});
