import { createReadStream } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { AsyncLargeDataset, GeneratorLen, LargeDataset, lenAsync, range } from "lenkit";
import { progress, progressBar } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { scratch } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { collect, generate, generateAsync, upTo } from "../../helpers/sources.js";

const { save } = scratch();

describe("totals", () => {
  test("bytes weigh their size, and their number is no total", async () => {
    const [file, list] = [recorder({ unit: "bytes" }), recorder({ unit: "bytes" })];
    await collect(progress(createReadStream(save(Buffer.alloc(2e6))), file.options));
    Array.from(progress([new Uint8Array(5), new ArrayBuffer(2)], list.options));
    expect([file.last(), list.last(), list.seen[0].total]).toEqual([
      "2000000/undefined finished",
      "7/undefined finished",
      undefined,
    ]);
  });

  test.each([
    ["a dataset", () => new LargeDataset(() => generate(upTo(25)))],
    ["an async dataset", () => new AsyncLargeDataset(() => generateAsync(upTo(25)))],
    ["a one-shot iterator", () => new GeneratorLen(generate(upTo(25)), 25)],
  ])("may be the length of %s", async (_, make) => {
    const rows = make();
    const { seen, last, options } = recorder({ total: rows, weight: (batch) => batch.length });
    for await (const _ of progress(rows.chunks(10), options)) await sleep(2);
    expect([seen.find(({ done }) => done === 10).total, last()]).toEqual([25, "25/25 finished"]);
  });

  test("a length that is given is asked live", () => {
    const work = [1];
    const { seen, options } = recorder({ total: work });
    const bar = progressBar(options);
    work.push(2);
    bar.update(2);
    bar.stop();
    expect([seen[0].total, seen.at(-1).total, seen.at(-1).status, bar.done]).toEqual([1, 2, "finished", 2]);
  });

  test("one that is not reached stays, unless it was lowered", async () => {
    let table = upTo(20);
    const rows = AsyncLargeDataset.paged({ count: () => 20, page: (at, n) => table.slice(at, at + n), pageSize: 5 });
    const [short, lowered] = [recorder({ interval: 1e6 }), recorder({ interval: 1e6 })];
    for await (const row of progress(rows, short.options))
      table = await sleep(
        1,
        table.filter((other) => other !== row),
      );
    const sized = new GeneratorLen(generate(upTo(3)), 9);
    for (const _ of progress(sized, lowered.options)) sized.setTotal(3);
    expect([short.last(), lowered.last()]).toEqual(["10/20 finished", "3/3 finished"]);
  });

  test.each([
    [1, 10, 0.1],
    [0.3, 3, 0.1],
  ])("%d is finished by %d steps of %d", (total, steps, step) => {
    const { last, options } = recorder({ total });
    const bar = progressBar(options);
    for (const _ of range(steps)) bar.advance(step);
    bar.stop();
    expect(last()).toBe(`${total}/${total} finished`);
  });

  test.each([false, true])("a count stops with its loop, unless someone else awaits it (%s)", async (awaited) => {
    let open = 0;
    async function* rows() {
      open++;
      try {
        for (const n of range(awaited ? 20 : 1e9)) yield sleep(1, n);
      } finally {
        open--;
      }
    }
    const dataset = new AsyncLargeDataset(rows);
    const length = awaited && lenAsync(dataset);
    for await (const _ of progress(dataset, recorder().options)) break;
    await expect.poll(() => open).toBe(0);
    expect(await length).toBe(awaited && 20);
  });
});
