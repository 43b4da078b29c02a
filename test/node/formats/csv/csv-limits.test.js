import fc from "fast-check";
import { len } from "lenkit";
import { csvRows } from "lenkit/node";
import { expect, test } from "vitest";
import { scratch, script } from "../../../helpers/process.js";

const { save } = scratch();
const ROWS = "a,b\n1,2\n".concat("3,4\n".repeat(200));

function outcomeOf(work) {
  try {
    return work();
  } catch ({ line }) {
    return `line ${line}`;
  }
}

test.each([
  ["a first row of short cells", () => "1,".repeat(35e6), /line 1 .*1000000 cells/],
  ["a later row of short cells", () => ROWS + "1,".repeat(35e6), /line 203 .*1000000 cells/],
  ["a long first line", () => "x".repeat(140e6), /line 1 .*maxLineBytes/],
  ["a long later line", () => ROWS + "x".repeat(140e6), /line 203 .*maxLineBytes/],
  ["minified JSON", () => `[${'{"id":1,"name":"a;b"},'.repeat(2.7e6)}{}]`, /line 1 .*1000000 cells/],
])("%s is an error that names a limit, within a 512 MB heap", (_, make, message) => {
  const program = `
    import { len } from "lenkit";
    import { csvRows } from "lenkit/node";
    for (const use of [len, (rows) => rows.toArray()]) {
      try { use(csvRows(${JSON.stringify(save(make(), "large.csv"))})); } catch (error) { console.log(error.message); }
    }`;
  const lines = script(program, { flags: ["--max-old-space-size=512"] })
    .stdout.trimEnd()
    .split("\n");
  expect(lines).toEqual([expect.stringMatching(message), expect.stringMatching(message)]);
});

test("a row may have exactly a million cells, and commas in quotes are not cells", () => {
  const open = (row) => csvRows(save(`${ROWS}${row}\n5,6`, "wide.csv"), { header: false });
  for (const [row, outcome] of [
    [`${"1,".repeat(999_999)}1`, 204],
    [`${"1,".repeat(1e6)}1`, "line 203"],
    [`1,"${",".repeat(2e6)}"`, 204],
  ]) {
    expect([outcomeOf(() => len(open(row))), outcomeOf(() => open(row).toArray().length)]).toEqual([outcome, outcome]);
  }
});

test("a count and a pass agree on which row is longer than maxLineBytes", () => {
  const files = fc.tuple(
    fc.constantFrom(100, 40_000, 300_000),
    fc.array(fc.integer({ min: -3, max: 1 }), { maxLength: 6 }),
  );
  const property = fc.property(files, ([maxLineBytes, excesses]) => {
    const path = save(
      ROWS + excesses.map((excess) => `1,${"x".repeat(maxLineBytes - 2 + excess)}\r\n`).join(""),
      "long.csv",
    );
    const expected = excesses.includes(1) ? `line ${203 + excesses.indexOf(1)}` : 201 + excesses.length;
    const open = () => csvRows(path, { maxLineBytes });
    expect([outcomeOf(() => len(open())), outcomeOf(() => open().toArray().length)]).toEqual([expected, expected]);
  });
  fc.assert(property, { numRuns: 60 });
});

test("a small JSON document is named, and not read as an empty table", () => {
  expect(() => len(csvRows(save('[{"id":1,"name":"tea"}]')))).toThrow("it is JSON");
});
