import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { lenAsync } from "lenkit";
import { csvRows, csvRowsAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import { describe, expect, test } from "vitest";
import { ENDS_ITEM, ENDS_LINE, HAS_TEXT, STATE, step } from "../../../src/node/scan/grammar.js";
import { scratch } from "../../helpers/process.js";

const { save } = scratch();

/** The line on which each item starts, by the grammar alone. The first `skipped` lines hold no items. */
function linesByGrammar(text, dialect, skipped) {
  const lines = [];
  let [state, line, startLine] = [0, 1, 1];
  for (const byte of Buffer.from(text)) {
    const next = step(line > skipped ? dialect : { skipBlank: true }, state, byte);
    state = next & STATE;
    if (next & ENDS_ITEM && line > skipped) lines.push(startLine);
    if (next & ENDS_LINE) line++;
    if (next & ENDS_LINE && !(state & HAS_TEXT)) startLine = line;
  }
  return state & HAS_TEXT && line > skipped ? [...lines, startLine] : lines;
}

const ending = fc.constantFrom("\n", "\r\n", "\r");
const bodyOf = (...rows) =>
  fc
    .tuple(fc.array(fc.tuple(fc.constantFrom(...rows), ending), { maxLength: 25 }), fc.constantFrom("", rows[0]))
    .map(([lines, last]) => lines.flat().join("") + last);

const LONG = "x".repeat(9000);
const csvFile = fc
  .tuple(fc.nat(2), ending, bodyOf("1,a", "", " , ", '# "note', '2,"a\nb"', '3,"\r\n\r"', "4,a,extra", `5,${LONG}`))
  .map(([titles, end, body]) => ({
    text: [...Array(titles).fill("A title"), "id,note", body].join(end),
    dialect: { skipBlank: true, delimiter: 44, comment: 35 },
    skipped: titles + 1,
    options: { columns: ["id", "note"], delimiter: ",", comment: "#", recover: ({ line }) => `bad ${line}` },
  }));
const jsonFile = bodyOf('{"a":1}', "", " \t", "2", "oops", `"${LONG}"`).map((text) => ({
  text,
  dialect: { skipBlank: true },
  skipped: 0,
  options: { recover: ({ line }) => `bad ${line}` },
}));

const ENCODINGS = {
  plain: (text) => text,
  gzip: (text) => gzipSync(text),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
};

describe.each([
  [csvRows, csvFile],
  [csvRowsAsync, csvFile],
  [jsonLines, jsonFile],
  [jsonLinesAsync, jsonFile],
])("%o", (open, file) => {
  test("gives each item the line that the grammar gives, in any order", async () => {
    const encoding = fc.constantFrom(...Object.keys(ENCODINGS));
    const property = fc.asyncProperty(file, encoding, fc.nat(20), async (given, name, start) => {
      const { text, dialect, skipped, options } = given;
      const path = save(ENCODINGS[name](text));
      const values = await open(path, options).toArray();
      const expected = linesByGrammar(text, dialect, skipped).map((line, index) => ({ line, value: values[index] }));
      const items = open(path, { ...options, lineNumbers: true });
      expect([await items.toArray(), await lenAsync(items)]).toEqual([expected, values.length]);
      expect(await items.slice(start).toArray()).toEqual(expected.slice(start));
      expect(await items.at(-1)).toEqual(expected.at(-1));
      expect(await items.reversed().toArray()).toEqual(expected.toReversed());
      const shuffled = await items.shuffle({ seed: start }).toArray();
      expect(shuffled.toSorted((a, b) => a.line - b.line)).toEqual(expected);
    });
    await fc.assert(property);
  });

  test("takes only a boolean", () => {
    expect(() => open("a", { lineNumbers: 1 })).toThrow(`${open.name}(): lineNumbers must be a boolean`);
  });
});

test("the value is what parse returns, even if that is undefined or a symbol", () => {
  const values = [undefined, Symbol("more")];
  const rows = csvRows(save("0\n\n1"), { header: false, lineNumbers: true, parse: ([index]) => values[index] });
  expect(rows.toArray()).toEqual([
    { line: 1, value: values[0] },
    { line: 3, value: values[1] },
  ]);
});

test("false gives plain items", () => {
  expect(jsonLines(save("1"), { lineNumbers: false }).toArray()).toEqual([1]);
});
