import { gzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { len, lenAsync, seq } from "lenkit";
import { csvRows, csvRowsAsync } from "lenkit/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../helpers/process.js";
import { shortenReads } from "../../../helpers/short-reads.js";
import { thrownBy } from "../../../helpers/sources.js";

const { save } = scratch();
const joined = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((list) => list.join(""));
const WORDS = ["a", "é", "😀", "\u0a22", " ", "x".repeat(40)];
const endings = fc.constantFrom("\n", "\r\n", "\r");
const plain = joined([...WORDS, 'b"', "\\"], 3);
const quoted = (quote) => joined([...WORDS, ",", "\n", "\r\n", "\r", ...quote], 5).map((text) => `"${text}"`);
const table = (quote) =>
  fc
    .array(fc.tuple(fc.array(fc.oneof(plain, quoted(quote)), { minLength: 1, maxLength: 4 }), endings), {
      maxLength: 25,
      size: "max",
    })
    .map((rows) => rows.map(([cells, ending]) => cells.join() + ending).join(""));
const FORMS = [(text) => text, gzipSync, (text) => Buffer.from(`\ufeff${text}`, "utf16le")];
const readSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 60, max: 900 })), {
  minLength: 1,
  maxLength: 3,
});

test.each([
  ["SIMD", csvRows],
  ["SIMD", csvRowsAsync],
  ["plain", csvRows],
])("with the %s kernel, %o counts, reads and seeks as csv-parse reads", async (kernel, open) => {
  if (kernel === "plain") vi.stubGlobal("WebAssembly", undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  let sizes;
  shortenReads((position) => sizes[position % sizes.length]);
  const files = fc.oneof(
    fc.tuple(table(['""']), fc.constant(undefined)),
    fc.tuple(table(['\\"', "\\\\"]), fc.constant("\\")),
  );
  const property = fc.asyncProperty(
    files,
    fc.constantFrom(...FORMS),
    fc.boolean(),
    readSizes,
    fc.nat(),
    async ([whole, escaping], form, skipBlank, drawn, pick) => {
      sizes = drawn;
      const text = pick % 2 ? whole : whole.replace(/\r?\n$/, "");
      const format = {
        relax_quotes: true,
        relax_column_count: true,
        record_delimiter: ["\r\n", "\n", "\r"],
        raw: true,
      };
      const expected = parse(text, { ...format, escape: escaping ?? '"' })
        .filter(({ raw }) => !skipBlank || /[^ ,\r\n]/.test(raw))
        .map(({ record }) => record);
      const rows = open(save(form(text)), { header: false, delimiter: ",", escape: escaping, skipBlank });
      const from = pick % (expected.length + 1);
      expect(await rows.at(from)).toEqual(expected[from]);
      expect([await lenAsync(rows), await rows.toArray()]).toEqual([expected.length, expected]);
      expect(await rows.shuffle({ seed: pick }).toArray()).toEqual(seq(expected).shuffle({ seed: pick }).toArray());
      expect(await rows.slice(from).toArray()).toEqual(expected.slice(from));
      expect([...(await rows.shard(0, 2).toArray()), ...(await rows.shard(1, 2).toArray())]).toEqual(expected);
    },
  );
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / (open === csvRows ? 1 : 5) });
});

test("in any jumble, the count and the reader agree on the rows, or on the quote left open", () => {
  let size;
  shortenReads(() => size);
  const sound = ['"a,b",', '"",', '"\n""",', 'x, "y",', "x".repeat(30), "x,"].flatMap((part) => Array(6).fill(part));
  const jumble = fc.array(fc.constantFrom('"', ",", ", ", " ", "\t", "\n", "\r", "\r\n", "\\", ...sound), {
    maxLength: 120,
    size: "max",
  });
  const property = fc.property(
    jumble,
    fc.boolean(),
    fc.boolean(),
    fc.boolean(),
    fc.integer({ min: 1, max: 700 }),
    (parts, spaced, escapes, skipBlank, drawn) => {
      size = drawn;
      const path = save(`a,${spaced ? " " : ""}b\n${parts.join("")}`);
      const options = {
        columns: ["a"],
        delimiter: ",",
        escape: escapes ? "\\" : undefined,
        skipBlank,
        recover: ({ line }) => line,
      };
      let rows;
      try {
        rows = csvRows(path, options).toArray();
      } catch ({ message }) {
        expect([thrownBy(() => len(csvRows(path, options))).message, message]).toEqual([
          message,
          expect.stringContaining("never closed"),
        ]);
        return;
      }
      const counted = csvRows(path, options);
      expect([len(counted), rows.map((_, index) => counted.at(index))]).toEqual([rows.length, rows]);
    },
  );
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns * 3 });
});
