import fc from "fast-check";
import { csvRows } from "lenkit/node";
import { expect, test } from "vitest";
import { borrowKernel } from "../../../src/node/scan/kernel.ts";
import { Scanner } from "../../../src/node/scan/scanner.ts";
import { scratch } from "../../helpers/process.js";
import { upTo } from "../../helpers/sources.js";

const { save } = scratch();

test("the kernel ends in the same place and state as the grammar, wherever its blocks are cut", () => {
  const kernel = borrowKernel();
  expect(kernel.simd).toBeDefined();
  const texts = fc.string({
    unit: fc.constantFrom(...'"""\\,,\t  \r\n\nab|\x02\x1a\xa2'),
    maxLength: 500,
    size: "max",
  });
  const [skipBlank, spaced, escapes] = upTo(3).map(() => fc.boolean());
  const dialects = fc.record({ delimiter: fc.constantFrom(44, 9, 32, 124), skipBlank, spaced, escapes });
  const property = fc.property(
    texts,
    dialects,
    fc.nat(200),
    fc.option(fc.integer({ min: 1, max: 20 })),
    (text, dialect, cut, limit) => {
      const scanner = new Scanner(dialect);
      const bytes = Buffer.from(text, "latin1");
      const [mark, expected] = upTo(2).map(() => ({ endings: 0, items: 0, state: 0, quoteLine: 0 }));
      const stop = scanner.scanBytes(bytes, 0, bytes.length, expected, limit ?? Infinity);
      let at = 0;
      for (const block of [bytes.subarray(0, cut), bytes.subarray(cut)]) {
        kernel.block.set(block);
        if (mark.items !== limit) at += scanner.scan(kernel, 0, block.length, mark, limit ?? Infinity);
      }
      expect([at, mark]).toEqual([stop, expected]);
    },
  );
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 10 });
});

test("a character whose low byte is the delimiter's does not split a cell", () => {
  const rows = upTo(5000).map((id) => ({ id: `${id}`, name: "\u012c\u4e2c", note: "" }));
  expect(csvRows(save(`id,name,note\n${rows.map(Object.values).join("\n")}`)).toArray()).toEqual(rows);
});
