import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { len } from "lenkit";
import { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import split2 from "split2";
import { lead, number, table, time } from "../lib/format.js";
import { countRace, forEachTextBlock, inFolder, peakMemory, SHAPES, writeLines } from "../lib/text-files.js";

const isJson = ({ shape }) => shape === "JSON Lines";
const open = (file) => (isJson(file) ? jsonLines : fileLines)(file.path);
const openAsync = (file) => (isJson(file) ? jsonLinesAsync : fileLinesAsync)(file.path);
const readline = ({ path }) => createInterface({ input: fs.createReadStream(path), crlfDelay: Infinity });
/** What a loop takes from each of our items, and from each of a peer's lines. */
const ofItem = (file) => (isJson(file) ? (record) => record.id : (line) => line.length);
const ofLine = (file) => (isJson(file) ? (line) => JSON.parse(line).id : (line) => line.length);
const lineEndingOf = ({ shape }) => (shape === "CRLF" ? "\r\n" : "\n");

/** The usual way to read lines with blocking calls. It holds the whole file, and is told which line ending the file has. */
function allLines(file) {
  const lines = fs.readFileSync(file.path, "utf8").split(lineEndingOf(file));
  lines.pop();
  return lines;
}

/** Sums the weights of the lines with blocking calls, and holds only one block of the file at a time. */
function sumBlocks(file, weigh) {
  let [sum, rest] = [0, ""];
  forEachTextBlock(file.path, (text) => {
    const lines = (rest + text).split(lineEndingOf(file));
    rest = lines.pop();
    sum += sumSync(lines, weigh);
  });
  return sum;
}

function sumSync(items, weigh) {
  let sum = 0;
  for (const item of items) sum += weigh(item);
  return sum;
}

async function sumAsync(items, weigh) {
  let sum = 0;
  for await (const item of items) sum += weigh(item);
  return sum;
}

async function sumForEach(items, weigh) {
  let sum = 0;
  await items.forEach((item) => {
    sum += weigh(item);
  });
  return sum;
}

async function sumEvents(emitter, event, weigh) {
  let sum = 0;
  emitter.on(event, (line) => {
    sum += weigh(line);
  });
  await once(emitter, "close");
  return sum;
}

export const races = {
  count: countRace((file) => len(open(file))),
  iterate: {
    lenkit: (file) => () => sumSync(open(file), ofItem(file)),
    readSync: (file) => () => sumBlocks(file, ofLine(file)),
    split: (file) => () => sumSync(allLines(file), ofLine(file)),
  },
  await: {
    lenkit: (file) => () => sumForEach(openAsync(file), ofItem(file)),
    "lenkit, for await": (file) => () => sumAsync(openAsync(file), ofItem(file)),
    readline: (file) => () => sumAsync(readline(file), ofLine(file)),
    "readline events": (file) => () => sumEvents(readline(file), "line", ofLine(file)),
    split2: (file) => () => sumEvents(fs.createReadStream(file.path).pipe(split2()), "data", ofLine(file)),
  },
  tail: {
    lenkit(file) {
      const lines = open(file);
      len(lines);
      return () => lines.slice(-10).toArray();
    },
  },
  memory: { lenkit: (file) => peakMemory(() => [len(open(file)), sumSync(open(file), () => 1)]) },
};

async function speedRows(race, file) {
  const label = `${file.shape}, ${number(file.bytes / 1e6)} MB, ${Math.round(file.bytes / file.lines)} B a line`;
  const budgetMs = file.shape === "ASCII" ? 6000 : 2000;
  const timesOf = async (name, options) =>
    Object.values(await race(name, [file], { budgetMs, ...options })).map(([{ ns }]) => ns);
  const [count, wcAndStart, start, read] = await timesOf("count", { unchecked: ["start", "read"] });
  const [pass, ...blocking] = await timesOf("iterate");
  const [called, awaited, ...peers] = await timesOf("await");
  const wcAlone = Math.max(1, wcAndStart - start);
  return {
    pass,
    count: [label, time(count), time(wcAlone), time(read), lead(count, wcAlone)],
    iterate: [file.shape, time(pass), ...blocking.map(time), lead(pass, Math.min(...blocking))],
    await: [file.shape, time(called), time(awaited), ...peers.map(time), lead(called, Math.min(...peers))],
  };
}

async function memoryRow(race, file) {
  const [{ result, peak }] = (await race("memory", [file])).lenkit;
  assert.deepEqual(result, [file.lines, file.lines]);
  const job = `peak RSS to count and read ${number(file.bytes / 1e6)} MB (${file.lines.toLocaleString("en-US")} lines)`;
  return [job, `${number(peak / 1e6)} MB`];
}

export function report({ race, size }) {
  return inFolder(async (pathOf) => {
    const write = (shape, bytes) => ({ ...writeLines(pathOf("lines.txt"), SHAPES[shape], size(bytes)), shape });
    const main = write("ASCII", 250e6);
    const rows = [await speedRows(race, main)];
    const [{ ns: tail }] = (await race("tail", [main])).lenkit;
    const others = [
      ["the last ten lines, after a count", `${time(tail)}, ${number((100 * tail) / rows[0].pass)}% of a pass`],
    ];
    others.push(await memoryRow(race, main), await memoryRow(race, write("ASCII", 2.5e9)));
    for (const shape of Object.keys(SHAPES).slice(1)) rows.push(await speedRows(race, write(shape, 50e6)));
    const of = (name) => rows.map((row) => row[name]);
    return {
      blocks: [
        table(["First `len`", "lenkit", "`wc -l`", "Only reading", "Lead"], of("count")),
        table(
          [
            "Every line, blocking",
            "lenkit",
            "a `readSync` loop by hand",
            "`readFileSync` and `split`",
            "Lead over the fastest",
          ],
          of("iterate"),
        ),
        table(
          [
            "Every line, async",
            "lenkit, `forEach`",
            "lenkit, `for await`",
            "`readline`, `for await`",
            "`readline` events",
            "split2",
            "Lead of `forEach` over the fastest peer",
          ],
          of("await"),
        ),
        table(["Job", "Measured"], others),
      ],
    };
  });
}
