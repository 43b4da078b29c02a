import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { lenAsync, seq } from "lenkit";
import { csvRows, csvRowsAsync, jsonLines } from "lenkit/node";
import { expect, test } from "vitest";
import { scratch, script } from "../../../helpers/process.js";
import { thrownBy } from "../../../helpers/sources.js";

const { save } = scratch();
const cells = fc.constantFrom("a", "bad", "#1", '"', '"q" x', "x".repeat(70), "\n# in quotes");
const lines = fc.oneof(fc.tuple(cells, cells), fc.constantFrom("# a comment", '#, "open', "#", ""));

test.each([csvRows, csvRowsAsync])(
  "%o: quote, comment, header and parse hold through counts and seeks",
  async (open) => {
    const files = fc.record({
      list: fc.array(lines, { maxLength: 40, size: "max" }),
      quote: fc.boolean(),
      hasComments: fc.boolean(),
      delimiter: fc.constantFrom(",", "\t"),
      ending: fc.constantFrom("\n", "\r\n", "\r"),
      form: fc.constantFrom(String, gzipSync),
      from: fc.nat(20),
    });
    const property = fc.asyncProperty(files, async ({ list, quote, hasComments, delimiter, ending, form, from }) => {
      const expected = [];
      let text = "";
      for (const entry of list) {
        if (typeof entry === "string") {
          text += (hasComments ? entry : "") + ending;
          continue;
        }
        const [x, y] = entry.map((cell, place) => (quote ? cell : cell.replace(place === 0 ? /[\n#]/g : "\n", "")));
        const line = text.split(/\r\n?|\n/).length;
        expected.push(x === "bad" ? `line ${line}` : `${x}+${y}`);
        text += [x, y].map((cell) => (quote ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter) + ending;
      }
      const rows = open(save(form(text)), {
        delimiter,
        quote,
        comment: hasComments ? "#" : undefined,
        header: ["x", "y"],
        parse: ({ x, y }) => (x === "bad" ? JSON.parse(x) : `${x}+${y}`),
        recover: ({ line }) => `line ${line}`,
      });
      expect(await rows.at(from)).toEqual(expected[from]);
      expect([await lenAsync(rows), await rows.toArray()]).toEqual([expected.length, expected]);
      expect(await rows.slice(from).toArray()).toEqual(expected.slice(from));
      expect(await rows.shard(1, 2).toArray()).toEqual(seq(expected).shard(1, 2).toArray());
      expect(await rows.shuffle({ seed: from }).toArray()).toEqual(seq(expected).shuffle({ seed: from }).toArray());
    });
    await fc.assert(property);
  },
);

test("a comment may come before the header, and a cell that starts like one is data", () => {
  const rows = csvRows(save("#a, b\nx, y\n, #1\n#2, 3\n"), { comment: "#" });
  expect([rows.toArray(), rows.reversed().toArray().length]).toEqual([[{ x: "", y: "#1" }], 1]);
});

test("recover gets the path, the line and a code, and is not advised to pass recover", () => {
  const path = save("id,name\n1,a,X\n2,b\n3,c\n4,d");
  const cause = new TypeError("no b");
  function parse(row) {
    if (row.name === "b") throw cause;
  }
  const [extra, invalid] = csvRows(path, { parse, recover: (error) => error }).toArray();
  expect([extra, invalid]).toMatchObject([
    { path, line: 2, code: "INVALID_CSV" },
    { path, line: 3, code: "PARSE_FAILED", cause },
  ]);
  expect(extra.message).not.toContain("recover");
  expect(thrownBy(() => csvRows(path, { parse }).at(1)).message).toContain("line 3");
  expect(jsonLines(save("{"), { recover: ({ code }) => code }).at(0)).toBe("INVALID_JSON");
});

test.each([{ quote: '"' }, { comment: "//" }, { comment: "," }, { header: [] }, { header: ["a", "a"] }, { parse: 1 }])(
  "%j is refused by name",
  (options) => expect(() => csvRows("a", options)).toThrow(`${Object.keys(options)[0]} must be`),
);

test("a 56 MB cell with doubled quotes is read within a 512 MB heap", () => {
  const path = save(`id,json\n1,"${'{""a"":""b""},'.repeat(4e6)}"\n`);
  const code = `import { csvRows } from "lenkit/node"; console.log(csvRows(${JSON.stringify(path)}).at(0).json.length);`;
  expect(script(code, { flags: ["--max-old-space-size=512"] }).stdout).toBe("40000000\n");
});

test("an error of several lines from parse is quoted as readable text", () => {
  function parse() {
    throw new Error("Invalid row:\r\n\tid: expected a number");
  }
  for (const open of [csvRows, jsonLines]) {
    expect(() => open(save("id\n1"), { parse }).toArray()).toThrow("(Invalid row: id: expected a number)");
  }
});
