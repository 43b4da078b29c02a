import assert from "node:assert/strict";
import fs from "node:fs";
import { range, seq } from "lenkit";
import { fileLines } from "lenkit/node";
import { number, table, time, times } from "../lib/format.js";
import { inFolder, lengthsOf, peakMemory, SHAPES, writeLines } from "../lib/text-files.js";

const seed = 1;

function fisherYates(items) {
  const copy = items.slice();
  for (let last = copy.length - 1; last > 0; last--) {
    const other = Math.floor(Math.random() * (last + 1));
    const item = copy[last];
    copy[last] = copy[other];
    copy[other] = item;
  }
  return copy;
}

const overArray = (shuffle) => (n) => {
  const items = range(n).toArray();
  return () => {
    let sum = 0;
    for (const item of shuffle(items)) sum += item;
    return sum;
  };
};

export const races = {
  file: {
    lenkit:
      ({ path }) =>
      () =>
        lengthsOf(fileLines(path).shuffle({ seed })),
    // It is given each line's place beforehand, and decodes nothing.
    readSync({ path }) {
      const places = fileLines(path).scan(([, end], line) => [end, end + line.length + 1], [0, 0]);
      const flat = Int32Array.from(places.shuffle({ seed }).toArray().flat());
      const buffer = Buffer.alloc(4096);
      return () => {
        const fd = fs.openSync(path);
        let sum = 0;
        for (let at = 0; at < flat.length; at += 2)
          sum += fs.readSync(fd, buffer, 0, flat[at + 1] - flat[at], flat[at]) - 1;
        fs.closeSync(fd);
        return sum;
      };
    },
  },
  array: { lenkit: overArray((items) => seq(items).shuffle({ seed })), copy: overArray(fisherYates) },
  memory: {
    shuffled: ({ path }) =>
      peakMemory(() =>
        fileLines(path)
          .shuffle({ seed })
          .reduce((lines) => lines + 1, 0),
      ),
    plain: ({ path }) => peakMemory(() => fileLines(path).reduce((lines) => lines + 1, 0)),
  },
};

export function report({ race, size }) {
  return inFolder(async (pathOf) => {
    const write = (bytes) => writeLines(pathOf("lines.txt"), SHAPES.ASCII, size(bytes));
    async function row(label, peer, name, input, items) {
      const [ours, theirs] = Object.values(await race(name, [input], { budgetMs: 4000 })).map(([{ ns }]) => ns / items);
      return [label, time(ours), peer, time(theirs), times(ours / theirs)];
    }
    const file = write(11e6);
    const rows = [
      await row(`a new file of ${number(file.lines)} lines`, "a bare `readSync` for each", "file", file, file.lines),
      await row("an array of 1e6", "a Fisher–Yates copy", "array", size(1e6), size(1e6)),
    ];
    const memory = [];
    for (const bytes of [56e6, 556e6]) {
      const large = write(bytes);
      const { shuffled, plain } = await race("memory", [large]);
      assert.equal(shuffled[0].result, large.lines);
      memory.push([
        `${number(large.lines)} lines`,
        ...[shuffled, plain].map(([{ peak }]) => `${number(peak / 1e6)} MB`),
      ]);
    }
    return {
      blocks: [
        table(["A shuffled pass over", "An item", "Beside", "An item", "Cost"], rows),
        table(["Peak RSS for a file of", "Shuffled", "In order"], memory),
      ],
    };
  });
}
