// Set CSV_REPORT=1 to print the share of each outcome.
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { len } from "lenkit";
import { csvRows, csvRowsAsync } from "lenkit/node";
import { expect, test } from "vitest";
import { scratch } from "../../../helpers/process.js";
import { thrownBy, upTo } from "../../../helpers/sources.js";
import { generateCsv, generateEvenTable } from "./csv-generator.js";

const { save } = scratch();
const { seed, numRuns } = fc.readConfigureGlobal();
const read = (text, options) => csvRows(save(text, "file.csv"), options).toArray();

/** The options that an error's message suggests, each as an object. */
function suggestions(message) {
  const literals = message.match(/\{ \w+: [^{}…]* \}/g) ?? [];
  return literals.map((literal) => JSON.parse(literal.replace(/([{,] )(\w+):/g, '$1"$2":')));
}

function outcomeOf({ text, table }) {
  const readsRight = (options) => isDeepStrictEqual(read(text, options), table);
  try {
    return readsRight() ? "read" : "misread";
  } catch ({ message }) {
    const works = suggestions(message).some((options) => {
      try {
        return readsRight(options);
      } catch {
        return false;
      }
    });
    return works ? "advice works" : "advice fails";
  }
}

/** The shapes that docs/csv.md lists as too ambiguous to detect. */
function isAmbiguous({ names, preamble, quoting, table, fullRows }) {
  const [first] = names;
  const isOddColumn = ["tags", "genres"].includes(first) || (first === "title" && quoting === "none");
  const isOneOddColumn = names.length === 1 && isOddColumn && table.length < 10;
  const isMostlyShort = fullRows <= table.length / 2;
  return (preamble !== "none" && names.length <= 2) || isOneOddColumn || isMostlyShort;
}

test("a generated file is read as it was written, or its error says how to read it", () => {
  const counts = {};
  const failures = [];
  // In a smaller sample, the shares that are checked below would vary too much.
  const files = Math.max(1000, numRuns * 5);
  for (const file of upTo(files).map((run) => generateCsv(seed * 1e6 + run))) {
    const outcome = outcomeOf(file);
    const key = `${isAmbiguous(file) ? "ambiguous" : "other"}: ${outcome}`;
    counts[key] = (counts[key] ?? 0) + 1;
    const mustRead = file.preamble === "none" && file.fullRows >= 10;
    const isAllowed = isAmbiguous(file) || (outcome === "advice works" && !mustRead);
    if (outcome !== "read" && !isAllowed) failures.push([outcome, file.text.slice(0, 200)]);
    if (file.quoting !== "none") expect(read(file.text, { columns: file.names }), file.text).toEqual(file.table);
  }
  if (process.env.CSV_REPORT) console.log(counts);
  expect(failures).toEqual([]);
  // The exempt shapes are a fifth of the files, and most of them still read or give advice that works.
  const share = (...keys) => keys.reduce((sum, key) => sum + (counts[`ambiguous: ${key}`] ?? 0), 0) / files;
  expect(share("read", "advice works", "advice fails", "misread")).toBeLessThan(0.25);
  expect(share("advice fails", "misread")).toBeLessThan(0.06);
});

test("an even table with its header on line 1 is read exactly, whatever its values are", () => {
  for (const { text, table, cells } of upTo(numRuns * 5).map((run) => generateEvenTable(seed * 1e6 + run))) {
    expect(read(text), text).toEqual(table);
    expect(read(text, { header: false }), text).toEqual(cells);
  }
});

const spectrum = upTo(40).map((n) => `${400 + n}.00,0.010`);

test.each([
  ["sku,name\nGIFT,Gift card\nSHIP,Shipping\nA100,Widget\nA101,Gadget", 4, { sku: "GIFT", name: "Gift card" }],
  ["sku,name\nGIFT,Gift card\nSHIP,Shipping\nA100,Widget\nA101", 4, { sku: "GIFT", name: "Gift card" }],
  ["Name:,Age:\nAda,unknown\nBo,31\nCy,44\nDi,50", 4, { "Name:": "Ada", "Age:": "unknown" }],
  ["left,right\n1;2;3,4;5;6\nx;y;z,u;v;w", 2, { left: "1;2;3", right: "4;5;6" }],
  ["id;sizes\n1;38,39,40\n2;41,42,43\n3;44,45,46\n4;36,37,38", 5, ["id", "sizes"], { header: false }],
  ["a,b,c\n1,2,3\n\nd,e,f\n4,5,6", 3, { a: "1", b: "2", c: "3" }],
  [`Exported by the lab,Run 7 on Monday, May 4 2026\nnm,A\n${spectrum.join("\n")}`, 40, { nm: "400.00", A: "0.010" }],
  [`Instrument,UV-1800,Serial 12\nnm,A\n${spectrum.join("\n")}`, 40, { nm: "400.00", A: "0.010" }],
  ["name,age,note\nAda,unknown\nBo,31\nCy,44", 3, { name: "Ada", age: "unknown", note: "" }],
  ["# Free to use, copy, and share\nsite,day,level\nA,1,2.5", 1, { site: "A", day: "1", level: "2.5" }],
  ["Updated,2020\nRuns,7\nname,id,level\nA,1,2.5\nB,2,3.5", 2, { name: "A", id: "1", level: "2.5" }],
  [
    'Sales report\ntitle|tags|a|b\nlake stone|jam\ngreen moss|moss;hill|"hill|tea"',
    2,
    { title: "lake stone", tags: "jam", a: "", b: "" },
  ],
])("%j starts with the right row", (text, length, first, options) => {
  const rows = read(text, options);
  expect([rows.length, rows[0]]).toEqual([length, first]);
});

test.each([
  ["a header with the same names", "plot,trees,height", (n) => `${n},12,3.5`],
  ["a header with the same names, and columns", "plot,height,trees", (n) => `${n},3.5,12`, { columns: ["rain"] }],
  ["a header with other names", "site,count,size", (n) => `${n},12,3.5`],
  ["no header", "0,11,2.5", (n) => `${n},12`],
])("rows above the header are not skipped silently, under %s", (_, first, rowOf, options) => {
  const lines = [first, ...upTo(6).map(rowOf), "plot,trees,height,rain", ...upTo(300).map((n) => `${n},12,3.5,80`)];
  const { message } = thrownBy(() => read(lines.join("\n"), options));
  expect(message).toMatch(/^Cannot read line 8 of .*skipLines: 7/);
  expect(read(lines.join("\n"), suggestions(message)[0])).toHaveLength(300);
});

const prices = upTo(100).map((id) => (id % 33 === 32 ? `${id};4,50;0,90` : `${id};4,50;0,90;ok`));
const genres = upTo(30).map((n) =>
  ["Drama", "Crime", "War", "Music", "Drama"].slice(n % 2, (n % 2) + 1 + (n % 4)).join("|"),
);

test.each([
  [`id;price;tax;note\n${prices.join("\n")}`, 100, { id: "99", price: "4,50", tax: "0,90", note: "ok" }],
  ['id;name;note\n1;x;"a, b, c\nd, e, f\ng, h, i"', 1, { id: "1", name: "x", note: "a, b, c\nd, e, f\ng, h, i" }],
  ["1,\tx,2,3,4\n5,\ty,6,7,8", 2, ["5", "\ty", "6", "7", "8"], { header: false }],
  ["tags\na;b\nc;d", 2, { tags: "c;d" }, { columns: ["tags"] }],
  [`genres\n${genres.join("\n")}`, 30, { genres: genres.at(-1) }],
  ['id\ttitle\n1\t"Blue" Monday', 1, { id: "1", title: '"Blue" Monday' }],
  ['id\ttext\n1\t"Hello\n2\tplain\n3\tbye"', 3, { id: "3", text: 'bye"' }],
  ['id\ttext\n1\t"Hello\n2\tplain\n3\tbye"', 1, { id: "1", text: "Hello\n2\tplain\n3\tbye" }, { quote: true }],
  ["Source,Survey\nUpdated,2020\nname,code,value\nA,a,1\nB,b,2", 2, { name: "B", code: "b", value: "2" }],
  ["Category: All\n\nWeek,tea\n2020-01-05,40\n2020-01-12,41", 2, { Week: "2020-01-12", tea: "41" }],
  [
    "# Free to use, copy, and share\n# Stations\nsite,day,level\nA,1,2.5\nB,2,3.5",
    2,
    { site: "B", day: "2", level: "3.5" },
  ],
  ["#id,name\n1,tea\n2,jam", 2, { "#id": "2", name: "jam" }],
  ["# x,y\n1,2\n3,4", 2, { "# x": "3", y: "4" }],
  ["time,speed\ns,m/s\n1,2\n3,4", 3, { time: "3", speed: "4" }],
  ["date,amount,\n1 May,5,\n2 May,9,CR", 2, { date: "2 May", amount: "9", column3: "CR" }],
  ["date,amount,\n1 May,5,\n2 May,9,CR", 2, { amount: "9" }, { columns: ["amount"] }],
  ["id,name\n1,a,X\n2,b\n3,c\n4,d", 4, { id: "4", name: "d" }, { recover: ({ line }) => line }],
  ["a,b\nr1,1,2\nr2,3,4", 2, { row: "r2", a: "3", b: "4" }, { header: ["row", "a", "b"], skipLines: 1 }],
  [`\ufffd,b\n${"1,é€€\n".repeat(3000)}`, 3000, { "\ufffd": "1", b: "é€€" }],
])("reads file %#", (text, length, last, options) => {
  const path = save(text);
  const rows = csvRows(path, options).toArray();
  expect([len(csvRows(path, options)), rows.length, rows.at(-1)]).toEqual([length, length, last]);
});

test.each([
  ["a,b\nr1,1,2\nr2,3,4", "header: […], skipLines: 1"],
  ['"a" "b"\n1 "x"', 'delimiter: " "'],
  ["a,b;c\nd,e;f\ng,h;i", "two different tables"],
  ["Source,Survey\nUpdated,2020\n\nname,value\nA,1\nB,2", "skipLines: 3"],
])("len of %j names the option that reads it", (text, advice) => {
  expect(() => len(csvRows(save(text)))).toThrow(advice);
});

test("quotes that join rows beyond the sample are an error, not a silent loss", () => {
  const text = `id\ttext\n${"0\tplain\n".repeat(500)}1\t"Hello\n2\tplain\n3\tbye"`;
  const { message } = thrownBy(() => read(text));
  expect([message, read(text, suggestions(message)[0]).length]).toEqual([expect.stringContaining("line 502"), 503]);
});

const tenSongs = `${"Hey Jude\n".repeat(9)}"Blue" Monday\n`;

test("one column with bare quotes is read as it was typed", async () => {
  const path = save(`title\n${tenSongs}12" mix`);
  const last = [{ title: '"Blue" Monday' }, { title: '12" mix' }];
  expect([len(csvRows(path)), csvRows(path).slice(9).toArray()]).toEqual([11, last]);
  expect(await csvRowsAsync(path).slice(9).toArray()).toEqual(last);
});

test.each([
  ["a space in the header", `song title\n${tenSongs}`],
  ["a quoted header", `"title"\n${tenSongs}`],
  ["a valid quoted value", `title\n${tenSongs}"Help"`],
  ["an escaped quote", `title\n${tenSongs}"12\\" mix"`],
  ["a quote that is never closed", `title\n${tenSongs}"Help`],
  ["few rows", 'title\n"Blue" Monday'],
  ["quote: true", `title\n${tenSongs}`, { quote: true }],
])("one column with bare quotes and %s is an error, not a guess", (_, text, options) => {
  expect(() => read(text, options)).toThrow("quote");
});

test("a first row of 360 kB is split", () => {
  expect(read(`${Array(40_000).fill("12345678").join("\t")}\n`.repeat(2), { header: false })[0]).toHaveLength(40_000);
});

test("one missing name among 5,000 is named", () => {
  const names = upTo(5000).map((n) => `c${n}`);
  const text = `${names}\n${`${upTo(5000)}\n`.repeat(20)}`;
  expect(() => read(text, { columns: [...names, "absent"] })).toThrow('"absent" cannot be found');
});
