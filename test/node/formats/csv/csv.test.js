import fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { len, lenAsync } from "lenkit";
import { csvRows, csvRowsAsync } from "lenkit/node";
import { describe, expect, test } from "vitest";
import { scratch } from "../../../helpers/process.js";
import { upTo } from "../../../helpers/sources.js";
import { makeNamedPipes } from "../../../helpers/systems.js";

const { folder, save } = scratch();
const bytes = (text) => Buffer.from(text, "latin1");
const ROWS = [
  { sku: "mug", note: "big, café", qty: "2" },
  { sku: "nail", note: '12" long', qty: "" },
  { sku: "jam", note: "two\nlines", qty: "007" },
];
const table = (by = ",", end = "\n") =>
  [
    ["sku", "note", "qty"],
    ["mug", '"big, café"', "2"],
    ["nail", '12" long', ""],
    ["jam", '"two\nlines"', "007"],
  ]
    .map((cells) => cells.join(by) + end)
    .join("");

describe.each([csvRows, csvRowsAsync])("%o", (open) => {
  async function read(content, options) {
    const dataset = open(save(content), options);
    const rows = await dataset.toArray();
    dataset.invalidate();
    expect([await lenAsync(dataset), await dataset.at(-1)]).toEqual([rows.length, rows.at(-1)]);
    return rows;
  }

  test.each([
    ["clean", table()],
    ["with a mark before a quoted header", `\ufeff${table().replace("sku", '"sku"')}`],
    ["as UTF-16 with tabs", Buffer.from(`\ufeff${table("\t", "\r\n").replace("sku", '"sku"')}`, "utf16le")],
    ["in a code page", bytes(table()), { encoding: "windows-1252" }],
    ["gzipped", gzipSync(table())],
    ["with semicolons", table(";")],
    ["with pipes", table("|")],
    ["with a sep line", `sep=;\r\n${table(";")}`],
    ["with a sep line of its own kind", `"sep=~"\n${table("~")}`],
    ["with a title", `Stock; May\n\n${table()}`],
    ["with a padded title", `"Stock, May";;\n;;\n${table(";")}`],
    ["with spaces after delimiters", table(", ")],
    ["with trailing delimiters", table(",", ",,\n")],
    ["with short rows", table().replace("long,", "long")],
    ["with empty rows", `\n${table(",", "\n,,\n \t\n")}`],
    ["with CR alone", table(",", "\r")],
    ["with mixed endings and none at the end", table().replace("\n", "\r").replace("\n", "\r\n").trimEnd()],
    ["with padded names", table().replace("sku,note,qty", " sku ,note  ,qty ")],
  ])("a table saved %s reads the same, with or without columns", async (_, content, options) => {
    expect(await read(content, options)).toEqual(ROWS);
    expect(await read(content, { ...options, columns: ["QTY", "sku"] })).toEqual(
      ROWS.map(({ qty, sku }) => ({ QTY: qty, sku })),
    );
  });

  test("export details need columns or skipLines, and the error says so", async () => {
    const content = `"Account:","Demo"\n\n${table()}`;
    expect([await read(content, { skipLines: 2 }), await read(content, { columns: ["sku", "note", "qty"] })]).toEqual([
      ROWS,
      ROWS,
    ]);
    await expect(read(content)).rejects.toThrow(/line 3 of .*columns.*skipLines/);
  });

  test.each([
    ["sep=;\nsku;qty\nmug;2", [{ sku: "mug", qty: "2" }]],
    ["id,tag,tag\n1,2,3", [{ id: "1", tag: "2", tag_2: "3" }]],
    [",a,a,a_2,,\n1,2,3,4", [{ column1: "1", a: "2", a_3: "3", a_2: "4" }]],
    ["a;b\n1,5;2,5", [{ a: "1,5", b: "2,5" }]],
    [
      "id,tags,n\n1,x|y\n2,y|z\n3,z|x,4",
      [
        { id: "1", tags: "x|y", n: "" },
        { id: "2", tags: "y|z", n: "" },
        { id: "3", tags: "z|x", n: "4" },
      ],
    ],
    ["url\na;b\nc\nd", [{ url: "a;b" }, { url: "c" }, { url: "d" }]],
    ["a,b\n1, 2", [{ a: "1", b: " 2" }]],
    ['a,b\n"1" ,"2" ', [{ a: "1", b: "2" }]],
    ["a,b", []],
    ["", []],
    ["\n \n", [], { skipBlank: false }],
    [
      "a,b\n\n,",
      [
        { a: "", b: "" },
        { a: "", b: "" },
      ],
      { skipBlank: false },
    ],
    ["1,5;2,5\n3", [["1,5", "2,5"], ["3"]], { header: false }],
    ['1,"a 5\\" nail, bent","C:\\dir\\\\"', [["1", 'a 5" nail, bent', "C:\\dir\\"]], { header: false, escape: "\\" }],
    [`${upTo(20).map((n) => `c${n}`)}\n${upTo(20)}`, [Object.fromEntries(upTo(20).map((n) => [`c${n}`, `${n}`]))]],
  ])("reads %j", async (content, expected, options) => {
    expect(await read(content, options)).toEqual(expected);
  });

  test("__proto__ is an ordinary name", async () => {
    const [row] = await read("__proto__,b\n1,2");
    expect([Object.entries(row), Object.getPrototypeOf(row)]).toEqual([
      [
        ["__proto__", "1"],
        ["b", "2"],
      ],
      Object.prototype,
    ]);
  });

  test.each([
    ["shift_jis", "\x83\x7c", "ポ", "\x95\x5c", "表"],
    ["gbk", "\x96\x7c", "東", "\xd5\x5c", "誠"],
  ])("in %s a second byte is no | or backslash", async (encoding, pipe, first, backslash, second) => {
    const content = bytes(`a|b\n${`${pipe}"|"${backslash}"\n`.repeat(30)}`);
    expect(await read(content, { encoding, escape: "\\" })).toEqual(Array(30).fill({ a: `${first}"`, b: second }));
  });

  test.each([
    ['a,b\n1,"x\ny","open\n\n2,3', /line 3 of .*never closed/],
    ['"a,b\n1,2', /line 1 of .*never closed/],
    ["```csv\na,b\n1,2\n```", /line 1 of .*Markdown code fence/],
    ["Title\na,b\n1,2", /line 2 of .*columns.*skipLines/],
    ["Sales,,,2024\na,b,c,d\n1,2,3,4", /line 1 of .*no name.*columns.*skipLines/],
    ["Title\nid,nom\n1,2", /line 2 of .*"name" cannot be found.*"id", "nom"/, { columns: ["id", "name"] }],
    [bytes("caf\xe9,b\n1,2"), /line 1 of .*encoding/],
    [bytes("caf\xe9,b\n1,2"), /line 1 of .*encoding/, { columns: ["café"] }],
    [Buffer.from("a,b\n1,2", "utf16le"), /encoding: "utf-16le"/],
    [`a,b\n1,2\n3,"${"x\n".repeat(1e6)}`, /line 3 of .*not closed within maxLineBytes/, { maxLineBytes: 1000 }],
    [`"${"x\n".repeat(1e6)}`, /line 1 of .*not closed within maxLineBytes/, { maxLineBytes: 1000 }],
  ])("the count and the reader both refuse file %#", async (content, message, options) => {
    const path = save(content);
    await expect(lenAsync(open(path, options))).rejects.toThrow(message);
    await expect(async () => open(path, options).toArray()).rejects.toThrow(message);
  });

  test("a bad row is named by its line, and recover stands in for it", async () => {
    const content = 'a,b\n"1\n",2\n1,"a 5\\" nail, bent"\n1,2,3\n4,5';
    await expect(read(content)).rejects.toThrow(/line 4 of .*escape/);
    await expect(async () => open(save(content)).at(2)).rejects.toThrow(/line 5 of .*"3" in cell 3/);
    const rows = await read(content, { recover: ({ line }, text) => [line, text] });
    expect(rows.slice(1)).toEqual([[4, '1,"a 5\\" nail, bent"'], [5, "1,2,3"], { a: "4", b: "5" }]);
  });

  test("maxLineBytes is of a row", async () => {
    const content = `a,b\n1,"${"é\n".repeat(100)}"`;
    expect(await read(content, { maxLineBytes: 304 })).toHaveLength(1);
    await expect(read(content, { maxLineBytes: 303 })).rejects.toThrow(/line 2 of .*maxLineBytes/);
  });

  test.each([
    [{ columns: [] }, "columns"],
    [{ columns: ["a", "a"] }, "each of columns"],
    [{ columns: ["a"], header: false }, "columns"],
    [{ delimiter: "::" }, "delimiter"],
    [{ escape: "'" }, "escape"],
    [{ skipLines: -1 }, "skipLines"],
    [{ recover: true }, "recover"],
  ])("refuses %j", (options, name) => {
    expect(() => open("a", options)).toThrow(`Cannot call ${open.name}(): ${name} must be`);
  });
});

test("a large file is sought by rows", () => {
  const rows = csvRows(
    save(
      `id,note\n${upTo(60_000)
        .map((id) => `${id},"a\n""b"""\n`)
        .join("")}`,
    ),
  );
  expect([len(rows), rows.at(45_678), rows.shard(1, 2).at(0).id]).toEqual([
    60_000,
    { id: "45678", note: 'a\n"b"' },
    "30000",
  ]);
});

test("a quiet pipe gives its first rows", async () => {
  const fifo = join(folder, "pipe");
  makeNamedPipes(fifo);
  const writer = fs.openSync(fifo, "r+");
  fs.writeSync(writer, "a;b\n1;2\n");
  expect(await csvRowsAsync(fifo).take(1).toArray()).toEqual([{ a: "1", b: "2" }]);
  fs.closeSync(writer);
});
