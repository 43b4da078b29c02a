import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { len } from "lenkit";
import { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "lenkit/node";
import split2 from "split2";
import { lead, number, table, time, verdict } from "../lib/format.js";
import { SHAPES, writeTextFile } from "../lib/text-files.js";

const isJson = ({ shape }) => shape === "JSON Lines";
const open = (file) => (isJson(file) ? jsonLines : fileLines)(file.path);
const readline = ({ path }) => createInterface({ input: fs.createReadStream(path), crlfDelay: Infinity });
/** What a loop takes from each of our items, and from each of a peer's lines. */
const ofItem = (file) => (isJson(file) ? (record) => record.id : (line) => line.length);
const ofLine = (file) => (isJson(file) ? (line) => JSON.parse(line).id : (line) => line.length);

function readOnly(path) {
  const [fd, block] = [fs.openSync(path), Buffer.allocUnsafe(256 * 1024)];
  let bytes = 0;
  for (let length = 1; length > 0; bytes += length) length = fs.readSync(fd, block);
  fs.closeSync(fd);
  return bytes;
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

async function sumEvents(emitter, event, weigh) {
  let sum = 0;
  emitter.on(event, (line) => {
    sum += weigh(line);
  });
  await once(emitter, "close");
  return sum;
}

const wc = (path) => Number.parseInt(execFileSync("wc", ["-l", path]), 10);

export const races = {
  count: {
    lenkit: (file) => () => len(open(file)),
    wc: (file) => () => wc(file.path),
    start: () => () => wc(devNull),
    read: (file) => () => readOnly(file.path),
  },
  iterate: {
    lenkit: (file) => () => sumSync(open(file), ofItem(file)),
    readline: (file) => () => sumEvents(readline(file), "line", ofLine(file)),
    split2: (file) => () => sumEvents(fs.createReadStream(file.path).pipe(split2()), "data", ofLine(file)),
  },
  await: {
    lenkit: (file) => () => sumAsync((isJson(file) ? jsonLinesAsync : fileLinesAsync)(file.path), ofItem(file)),
    readline: (file) => () => sumAsync(readline(file), ofLine(file)),
  },
  tail: {
    lenkit(file) {
      const lines = open(file);
      len(lines);
      return () => lines.slice(-10).toArray();
    },
  },
  memory: {
    lenkit: (file) => ({
      once() {
        const lines = open(file);
        return { result: [len(lines), sumSync(lines, () => 1)], peak: process.resourceUsage().maxRSS * 1024 };
      },
    }),
  },
};

async function speedRows(race, file) {
  const isMain = file.shape === "ASCII";
  const label = `${file.shape}, ${number(file.bytes / 1e6)} MB, ${Math.round(file.bytes / file.lines)} B a line`;
  const times = async (name, options) =>
    Object.values(await race(name, [file], { budgetMs: isMain ? 9000 : 2500, ...options })).map(([{ ns }]) => ns);
  function judged(ours, theirs, target) {
    const [ratio, met] = lead(ours, theirs, target);
    return [ratio, isMain ? met : "none"];
  }
  const [count, wcAndStart, start, read] = await times("count", { unchecked: ["start", "read"] });
  const [pass, ...peers] = await times("iterate");
  const [awaited, readlineAwaited] = await times("await");
  const wcAlone = Math.max(1, wcAndStart - start);
  return {
    pass,
    count: [label, time(count), time(wcAlone), time(read), ...judged(count, wcAlone, 1.5)],
    iterate: [file.shape, time(pass), ...peers.map(time), ...judged(pass, Math.min(...peers), 3)],
    await: [file.shape, time(awaited), time(readlineAwaited), ...judged(awaited, readlineAwaited, 1.5)],
  };
}

async function memoryRow(race, file) {
  const [{ result, peak }] = (await race("memory", [file])).lenkit;
  assert.deepEqual(result, [file.lines, file.lines]);
  const job = `peak RSS to count and read ${number(file.bytes / 1e6)} MB (${file.lines.toLocaleString("en-US")} lines)`;
  return [job, `${number(peak / 1e6)} MB`, verdict(peak < 150e6, "under 150 MB")];
}

export async function report({ race, size }) {
  const folder = fs.mkdtempSync(join(tmpdir(), "lenkit-bench-"));
  const write = (shape, bytes) => writeTextFile(join(folder, "lines.txt"), shape, size(bytes));
  try {
    const main = write("ASCII", 250e6);
    const rows = [await speedRows(race, main)];
    const [{ ns: tail }] = (await race("tail", [main])).lenkit;
    const share = (100 * tail) / rows[0].pass;
    const others = [
      [
        "the last ten lines, after a count",
        `${time(tail)}, ${number(share)}% of a pass`,
        verdict(share < 1, "under 1%"),
      ],
    ];
    others.push(await memoryRow(race, main), await memoryRow(race, write("ASCII", 2.5e9)));
    for (const shape of Object.keys(SHAPES).slice(1)) rows.push(await speedRows(race, write(shape, 50e6)));
    const of = (name) => rows.map((row) => row[name]);
    return {
      blocks: [
        table(["First `len`", "lenkit", "`wc -l`", "Only reading", "Lead", "Target"], of("count")),
        table(["Every line", "lenkit", "`readline` events", "split2", "Lead", "Target"], of("iterate")),
        table(["`for await`", "lenkit", "`readline`", "Lead", "Target"], of("await")),
        table(["Job", "Measured", "Target"], others),
      ],
    };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
