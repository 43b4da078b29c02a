import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { lenAsync, seq } from "lenkit";
import { fileLines, fileLinesAsync } from "lenkit/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../helpers/process.js";
import { shortenReads } from "../helpers/short-reads.js";

const { save } = scratch();
const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = [
  { encode: (text) => Buffer.from(text) },
  { encode: (text) => Buffer.from(`\ufeff${text}`) },
  { encode: (text) => utf16(`\ufeff${text}`) },
  { encode: (text) => utf16(`\ufeff${text}`).swap16() },
  { encode: (text) => utf16(text).swap16(), encoding: "utf-16be" },
  { encode: (text) => Buffer.from(text, "latin1"), encoding: "latin1", only: /[^ -~\t\r\né]/gu },
];
// U+0A0D and U+200A hold the bytes of LF, CR and a space when written as UTF-16.
const pieces = fc.constantFrom(
  "\n",
  "\n",
  "\r\n",
  "\r",
  " ",
  "\t",
  "a",
  "é",
  "€",
  "😀",
  "\u2028",
  "\u0a0d",
  "\u200a",
  "x".repeat(70),
  " ".repeat(70),
);
const texts = fc.array(pieces, { maxLength: 90, size: "max" }).map((parts) => parts.join(""));
const readSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 60, max: 400 })), {
  minLength: 1,
  maxLength: 4,
});

function plainSplit(text, skipBlank) {
  const lines = text.split(/\r\n|\r|\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines.filter((line) => !skipBlank || /[^ \t]/.test(line));
}

test.each([
  ["SIMD", fileLines],
  ["SIMD", fileLinesAsync],
  ["plain", fileLines],
  ["plain", fileLinesAsync],
])("with the %s kernel, %o counts, iterates and seeks as a plain split does", async (kernel, open) => {
  if (kernel === "plain") vi.stubGlobal("WebAssembly", undefined);
  onTestFinished(() => vi.unstubAllGlobals());
  let sizes;
  shortenReads((position) => sizes[position % sizes.length]);
  const forms = fc.record({ form: fc.constantFrom(...ENCODINGS), skipBlank: fc.boolean(), gzip: fc.nat(3) });
  const property = fc.asyncProperty(
    texts,
    forms,
    readSizes,
    fc.nat(),
    async (raw, { form, skipBlank, gzip }, drawn, pick) => {
      sizes = drawn;
      const text = form.only ? raw.replace(form.only, "é") : raw;
      const bytes = form.encode(text);
      const cut = pick % (bytes.length + 1);
      const content =
        gzip === 3 ? Buffer.concat([gzipSync(bytes.subarray(0, cut)), gzipSync(bytes.subarray(cut))]) : bytes;
      const expected = plainSplit(text, skipBlank);
      const lines = open(save(content), { skipBlank, encoding: form.encoding });
      const from = pick % (expected.length + 1);
      expect(await lines.at(from)).toBe(expected[from]);
      expect(await lenAsync(lines)).toBe(expected.length);
      expect(await lines.toArray()).toEqual(expected);
      expect(await lines.drop(from).toArray()).toEqual(expected.slice(from));
      expect(await lines.reversed().toArray()).toEqual(expected.toReversed());
      expect(await lines.shuffle({ seed: pick }).toArray()).toEqual(seq(expected).shuffle({ seed: pick }).toArray());
      const indices = open === fileLines ? expected.keys() : [-1, 1];
      for (const index of indices) expect(await lines.at(index)).toBe(expected.at(index));
    },
  );
  await fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / (open === fileLines ? 1 : 5) });
});
