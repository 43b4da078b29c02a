import { len } from "lenkit";
import { csvRows, csvRowsAsync, fileLines, jsonLines } from "lenkit/node";
import { describe, expect, test } from "vitest";
import { scratch } from "../../../helpers/process.js";
import { thrownBy } from "../../../helpers/sources.js";

const { save } = scratch();
const MARK = "\ufeff";
const recover = ({ line, code }, text) => ({ line, code, text });

describe("files that each start with a byte-order mark, and were joined", () => {
  test.each(["utf8", "utf16le"])("lose the marks, in %s", (encoding) => {
    const joined = (...texts) => save(Buffer.from(texts.map((text) => MARK + text).join(""), encoding));
    const records = jsonLines(joined('{"a":1}\n', "", '{"a":2}\r\n', "3"));
    expect([len(records), records.toArray(), records.reversed().at(1)]).toEqual([3, [{ a: 1 }, { a: 2 }, 3], { a: 2 }]);
    const rows = csvRows(joined("id,note\n1,a\n", "id,note\n2,b\n", "3,c\n")).map(({ id }) => id);
    expect([len(rows), rows.toArray(), rows.reversed().at(0)]).toEqual([4, ["1", "id", "2", "3"], "3"]);
  });

  test("give an error that names a mark before a quote", () => {
    const path = save(`${MARK}"id","note"\n"1","a"\n${MARK}"2,5","b"\n"3","c"\n`);
    expect(() => csvRows(path).toArray()).toThrow(/line 3 of .*byte-order mark before a quote/);
    expect(
      csvRows(path, { recover })
        .map((row) => row.id ?? row.line)
        .toArray(),
    ).toEqual(["1", 3, "3"]);
  });

  test("keep a mark that is within quotes or within a row, or is in a file of plain lines", () => {
    expect(csvRows(save(`a,b\n"${MARK}x",${MARK}y\n`)).toArray()).toEqual([{ a: `${MARK}x`, b: `${MARK}y` }]);
    expect(fileLines(save(`a\n${MARK}b\n`)).toArray()).toEqual(["a", `${MARK}b`]);
  });

  test("name a mark that is alone on a line of JSON Lines", () => {
    expect(() => jsonLines(save(`1\n${MARK}\n2\n`)).toArray()).toThrow(/line 2 of .*only a byte-order mark/);
  });
});

test("text after a closing quote says where the quote opened, if that was on an earlier line", () => {
  const rows = csvRows(save('id,note\n1,a\n2,"oops\n3,c\n4,"d"\n5,e'));
  for (const read of [() => rows.toArray(), () => rows.reversed().toArray(), () => rows.at(1)]) {
    expect(read).toThrow(/line 5 of .*The quote opened on line 3\./);
  }
  const sameLine = csvRows(save('id,note\n1,a\n"2\n","b"c\n3,d\n'));
  expect(thrownBy(() => sameLine.toArray()).message).toMatch(/line 4 of .*closing quote\. If/);
});

describe("shortRows", () => {
  const path = save("id,name,note\n1,tea,hot\n2,jam\n3,,\n4,oak,tall\n");

  test("pads by default", () => {
    for (const options of [{}, { shortRows: "pad" }]) {
      expect(csvRows(path, options).at(1)).toEqual({ id: "2", name: "jam", note: "" });
    }
  });

  test.each([{}, { columns: ["id"] }, { header: ["id", "b", "c"], skipLines: 1 }])(
    "can throw, with %o",
    async (options) => {
      const strict = { ...options, shortRows: "throw" };
      const problem = /line 3 of .*: it has 2 cells, but the header has 3 columns/;
      expect(() => csvRows(path, strict).toArray()).toThrow(problem);
      await expect(csvRowsAsync(path, strict).toArray()).rejects.toThrow(problem);
      const rows = csvRows(path, { ...strict, recover }).map((row) => row.id ?? row);
      expect([len(rows), rows.toArray()]).toEqual([
        4,
        ["1", { line: 3, code: "INVALID_CSV", text: "2,jam" }, "3", "4"],
      ]);
    },
  );

  test.each([{}, { columns: ["a", "b"] }])(
    "does not count empty names at the end of the header, with %o",
    (options) => {
      expect(csvRows(save("a,b,\n1,2\n"), { ...options, shortRows: "throw" }).toArray()).toEqual([{ a: "1", b: "2" }]);
    },
  );

  test("must be one of its two values", () => {
    expect(() => csvRows(path, { shortRows: "skip" })).toThrow(/csvRows.*shortRows.*"skip"/);
  });
});
