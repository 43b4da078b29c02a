// A cached count must never change which items a pass yields.
import { appendFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import {
  AsyncLargeDataset,
  asyncSeq,
  LargeDataset,
  len,
  lenAsync,
  lengthHint,
  paginate,
  tryLen,
  zipStrict,
} from "lenkit";
import { csvRows, csvRowsAsync, fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { progress } from "lenkit/progress";
import { describe, expect, test } from "vitest";
import { scratch } from "../../helpers/process.js";
import { recorder } from "../../helpers/recorder.js";
import { collect, generate, generateAsync, upTo } from "../../helpers/sources.js";
import { apply, sizes, stepLists } from "../../iter/model.js";

const { save } = scratch();
const textOf = (items) => items.map((item) => `${item}\n`).join("");

function inFile(open, header = "") {
  return () => {
    const path = save("");
    return { dataset: open(path), write: (items) => writeFileSync(path, header + textOf(items)) };
  };
}

function inMemory(make) {
  return () => {
    const table = [];
    let version = 0;
    function write(items) {
      table.splice(0, Infinity, ...items);
      version++;
    }
    return { dataset: make(table, () => version), write };
  };
}

const pagesOf = (table) => ({
  page: (at, limit) => table.slice(at, at + limit),
  count: () => table.length,
  pageSize: 3,
});

/** Each makes a dataset, and a function that replaces the numbers in its source. */
const KINDS = {
  fileLines: inFile(fileLines),
  fileLinesAsync: inFile(fileLinesAsync),
  jsonLines: inFile(jsonLines),
  jsonLinesAsync: inFile(jsonLinesAsync),
  csvRows: inFile(csvRows, "n\n"),
  csvRowsAsync: inFile(csvRowsAsync, "n\n"),
  paged: inMemory((table, version) => AsyncLargeDataset.paged({ ...pagesOf(table), version })),
  "strict pages": inMemory((table, version) => AsyncLargeDataset.paged({ ...pagesOf(table), version, strict: true })),
  "an array": inMemory((table, version) => new LargeDataset(table, { version })),
  "a function": inMemory((table, version) => new LargeDataset(() => generate(table), { version })),
  "an async function": inMemory((table, version) => new AsyncLargeDataset(() => generateAsync(table), { version })),
};

const scenarios = fc.record({
  parts: fc.array(fc.record({ before: sizes, after: sizes }), { minLength: 1, maxLength: 3 }),
  isCountedFirst: fc.boolean(),
  steps: stepLists,
  // Steps that seek are the ones that use a count, so every pipeline starts with one.
  firstStep: fc.tuple(fc.constantFrom("drop", "slice", "sliceFromEnd", "shard", "reversed"), fc.nat(5), fc.nat(5)),
  hasBar: fc.boolean(),
  questions: fc.array(fc.constantFrom(undefined, tryLen, lengthHint, lenAsync), { minLength: 4, maxLength: 4 }),
});

test.each(Object.keys(KINDS))("after %s has changed, a pipeline yields the new items", async (kind) => {
  const property = fc.asyncProperty(
    scenarios,
    async ({ parts, isCountedFirst, firstStep, steps, hasBar, questions }) => {
      const sources = parts.map(KINDS[kind]);
      for (const [index, { write }] of sources.entries()) write(upTo(parts[index].before).map((n) => n + 100));
      const [head, ...rest] = sources.map(({ dataset }) => dataset);
      const all = rest.length > 0 ? head.concat(...rest) : head;
      await (isCountedFirst ? lenAsync(all) : collect(all));
      let total = 0;
      for (const [index, { write }] of sources.entries()) write(upTo(parts[index].after).map(() => total++));

      // The first step comes before the `map`, because `drop` does not seek past callbacks.
      const moved = apply(all, total, [firstStep], true);
      const positions = moved.sequence.map((item) => moved.items.indexOf(Number(item.n ?? item)));
      const { sequence, items } = apply(positions, moved.items.length, steps, true);
      const { seen, options } = recorder();
      const loop = hasBar ? progress(sequence, options) : sequence;
      const iterator = (loop[Symbol.asyncIterator] ?? loop[Symbol.iterator]).call(loop);
      const ask = (turn, value) => Promise.resolve(questions[turn % questions.length]?.(value)).catch(() => {});
      const found = [];
      await ask(3, sequence);
      for (;;) {
        await ask(found.length, iterator);
        const { done, value } = await iterator.next();
        if (done) break;
        found.push(value);
      }
      expect(found).toEqual(items);
      expect(seen.filter(({ total, totalKind }) => totalKind === "exact" && total !== items.length)).toEqual([]);
    },
  );
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / 2 });
});

describe("after lines were appended to a file that was read", () => {
  const named = (letter, from, to) => upTo(to - from).map((n) => `${letter}${from + n}`);
  async function grown() {
    const path = save(textOf(named("a", 0, 4)));
    const lines = fileLinesAsync(path);
    await lines.toArray();
    appendFileSync(path, textOf(named("a", 4, 10)));
    return lines;
  }

  test("a slice from the end under a bar gives the last lines", async () => {
    expect(await collect(progress((await grown()).slice(-2), recorder().options))).toEqual(["a8", "a9"]);
  });

  test("shards under a bar give every line once", async () => {
    const lines = await grown();
    const shard = (index) => collect(progress(lines.shard(index, 2), recorder().options));
    expect([...(await shard(0)), ...(await shard(1))]).toEqual(named("a", 0, 10));
  });

  test("a slice above a bar gives the last lines, even if its length was asked", async () => {
    const iterator = asyncSeq(progress(await grown(), recorder().options))
      .shard(1, 2)
      [Symbol.asyncIterator]();
    len(iterator);
    expect(await collect(iterator)).toEqual(named("a", 5, 10));
  });

  test("a jump over part of a chain lands on the right line", async () => {
    const [first, second] = ["a", "b"].map((letter) => save(textOf(named(letter, 0, 3))));
    const both = fileLinesAsync(first).concat(fileLinesAsync(second));
    await lenAsync(both);
    appendFileSync(first, textOf(named("a", 3, 6)));
    expect(await both.drop(4).toArray()).toEqual(["a4", "a5", "b0", "b1", "b2"]);
  });
});

test("a strict pass is not held to a count from before it", async () => {
  const items = [1, 2];
  const rows = paginate({ page: () => ({ items }), count: () => items.length });
  await lenAsync(rows);
  items.push(3);
  expect(await rows.toArray()).toEqual([1, 2, 3]);
});

test("zipStrict does not seek past a difference that a stale count hides", () => {
  const paths = [save("a\nb\n"), save("a\nb\n")];
  const pairs = zipStrict(...paths.map((path) => fileLines(path)));
  len(pairs);
  appendFileSync(paths[0], "c\n");
  expect(() => pairs.slice(5).toArray()).toThrow("zipStrict");
});
