import assert from "node:assert/strict";
import fs from "node:fs";
import { StringDecoder } from "node:string_decoder";
import { len } from "lenkit";
import { csvRows } from "lenkit/node";
import { lead, number, table, time } from "../lib/format.js";
import { countRace, inFolder, peakMemory, words, writeLines } from "../lib/text-files.js";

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

export const races = {
  count: countRace(({ path }) => len(csvRows(path))),
  read: {
    lenkit: (file) => () => sumOurs(csvRows(file.path)),
    async uDSV(file) {
      const { inferSchema, initParser } = await import("udsv");
      return () => {
        const [fd, block] = [fs.openSync(file.path), Buffer.allocUnsafe(64 * 1024)];
        const decoder = new StringDecoder();
        let [parser, sum] = [undefined, 0];
        const add = (each) => {
          sum += weigh(each);
        };
        for (let length = fs.readSync(fd, block); length > 0; length = fs.readSync(fd, block)) {
          const text = decoder.write(block.subarray(0, length));
          parser ??= initParser(inferSchema(text, { encl: file.shape === "a quoted column" ? '"' : "" }));
          parser.chunk(text, parser.stringObjs, add);
        }
        parser.end();
        fs.closeSync(fd);
        return sum;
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
    const [reads, counts, memory] = [[], [], []];
    for (const shape of Object.keys(SHAPES)) {
      const file = write(shape, 50e6);
      const [ours, ...peers] = Object.values(await race("read", [file], { budgetMs: 2500 })).map(([{ ns }]) => ns);
      reads.push([shape, time(ours), ...peers.map((ns) => `${time(ns)}, ${lead(ours, ns)}`)]);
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
        table(["Every row of 50 MB", "lenkit", "uDSV, and our lead", "Papa Parse", "csv-parse"], reads),
        table(["First `len` of 50 MB", "lenkit", "`wc -l`", "Lead"], counts),
        table(["Counting and reading", "Peak RSS"], memory),
      ],
    };
  });
}
