import assert from "node:assert/strict";
import fs from "node:fs";
import { len } from "lenkit";
import { csvRows, csvRowsAsync } from "lenkit/node";
import { lead, number, table, time } from "../lib/format.js";
import { countRace, forEachTextBlock, inFolder, peakMemory, words, writeLines } from "../lib/text-files.js";

const HEADER = "id,date,name,city,note,amount\n";
const row = (note) => (line) =>
  `${line},2024-0${1 + (line % 9)}-1${line % 10},${words(line, 2)},${words(line + 1, 1)},${note(line)},${line % 997}.50\n`;
const SHAPES = {
  unquoted: row((line) => words(line, 4)),
  "a quoted column": row((line) => `"${words(line, 2)}, ${words(line + 2, 2)}"`),
  "a stray quote in every row": row((line) => `12" ${words(line, 4)}`),
};

/** Each reader makes an object of every row, and keeps none. */
const weigh = ({ name, amount }) => name.length + amount.length;
const chunksOf = ({ path }) => fs.createReadStream(path, { encoding: "utf8" });

function sumOurs(rows) {
  let sum = 0;
  for (const each of rows) sum += weigh(each);
  return sum;
}

function udsvReader({ inferSchema, initParser }, { shape }) {
  let [parser, sum] = [undefined, 0];
  const add = (each) => {
    sum += weigh(each);
  };
  return {
    write(text) {
      parser ??= initParser(inferSchema(text, { encl: shape === "a quoted column" ? '"' : "" }));
      parser.chunk(text, parser.stringObjs, add);
    },
    end() {
      parser.end();
      return sum;
    },
  };
}

export const races = {
  count: countRace(({ path }) => len(csvRows(path))),
  read: {
    lenkit: (file) => () => sumOurs(csvRows(file.path)),
    async uDSV(file) {
      const udsv = await import("udsv");
      return () => {
        const reader = udsvReader(udsv, file);
        forEachTextBlock(file.path, reader.write);
        return reader.end();
      };
    },
  },
  "read async": {
    lenkit: (file) => async () => {
      let sum = 0;
      await csvRowsAsync(file.path).forEach((each) => {
        sum += weigh(each);
      });
      return sum;
    },
    "lenkit, for await": (file) => async () => {
      let sum = 0;
      for await (const each of csvRowsAsync(file.path)) sum += weigh(each);
      return sum;
    },
    async uDSV(file) {
      const udsv = await import("udsv");
      return async () => {
        const reader = udsvReader(udsv, file);
        for await (const text of chunksOf(file)) reader.write(text);
        return reader.end();
      };
    },
    async "Papa Parse"(file) {
      const { default: Papa } = await import("papaparse");
      return () =>
        new Promise((resolve) => {
          let sum = 0;
          const chunk = ({ data }) => {
            sum += sumOurs(data);
          };
          Papa.parse(chunksOf(file), { header: true, delimiter: ",", chunk, complete: () => resolve(sum) });
        });
    },
    async "csv-parse"(file) {
      const { parse } = await import("csv-parse");
      return () =>
        new Promise((resolve) => {
          let sum = 0;
          const parser = fs.createReadStream(file.path).pipe(parse({ columns: true, relax_quotes: true }));
          parser.on("data", (each) => (sum += weigh(each))).on("end", () => resolve(sum));
        });
    },
  },
  memory: { lenkit: ({ path }) => peakMemory(() => [len(csvRows(path)), csvRows(path).reduce((rows) => rows + 1, 0)]) },
};

export function report({ race, size }) {
  return inFolder(async (pathOf) => {
    const write = (shape, bytes) => ({ ...writeLines(pathOf("rows.csv"), SHAPES[shape], size(bytes), HEADER), shape });
    const [reads, asyncReads, counts, memory] = [[], [], [], []];
    for (const shape of Object.keys(SHAPES)) {
      const file = write(shape, 50e6);
      const sums = new Set();
      for (const [name, rows] of [
        ["read", reads],
        ["read async", asyncReads],
      ]) {
        const [[ours], ...peers] = Object.values(await race(name, [file], { budgetMs: 2500 }));
        rows.push([shape, time(ours.ns), ...peers.map(([{ ns }]) => `${time(ns)}, ${lead(ours.ns, ns)}`)]);
        sums.add(ours.result);
      }
      assert.equal(sums.size, 1);
      const { lenkit, wc, start } = await race("count", [file], { unchecked: ["wc", "start", "read"] });
      assert.equal(lenkit[0].result, file.lines);
      const wcAlone = Math.max(1, wc[0].ns - start[0].ns);
      counts.push([shape, time(lenkit[0].ns), time(wcAlone), lead(lenkit[0].ns, wcAlone)]);
    }
    for (const bytes of [50e6, 500e6]) {
      const file = write("a quoted column", bytes);
      const [{ result, peak }] = (await race("memory", [file])).lenkit;
      assert.deepEqual(result, [file.lines, file.lines]);
      memory.push([`${number(file.bytes / 1e6)} MB`, `${number(peak / 1e6)} MB`]);
    }
    return {
      blocks: [
        table(["Every row of 50 MB, blocking", "lenkit", "uDSV, and our lead"], reads),
        table(
          [
            "Every row of 50 MB, async",
            "lenkit, `forEach`",
            "lenkit, `for await`, and the lead of `forEach`",
            "uDSV, and our lead",
            "Papa Parse",
            "csv-parse",
          ],
          asyncReads,
        ),
        table(["First `len` of 50 MB", "lenkit", "`wc -l`", "Lead"], counts),
        table(["Counting and reading", "Peak RSS"], memory),
      ],
    };
  });
}
