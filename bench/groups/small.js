import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Chain, LargeDataset, len, RingBuffer, range } from "lenkit";
import { fileLines } from "lenkit/node";
import { table, time, times } from "../lib/format.js";
import { inFolder, lengthsOf, SHAPES, writeLines } from "../lib/text-files.js";

const CALLS = 1000;
const pathsOf = ({ prefix, files }) => Array.from({ length: files }, (_, index) => prefix + index);
const chainOf = (paths) => Chain.from(paths.map((path) => fileLines(path)));
const split = (path) => fs.readFileSync(path, "utf8").split("\n");
const overPaths = (work) => (input) => work.bind(null, pathsOf(input));

/** The same scattered numbers below `limit` in every process. */
const scattered = (limit) => range(limit).shuffle({ seed: 1 }).take(CALLS).toArray();

const lenOf = (make) => () => {
  const subjects = [make(), make()];
  return () => {
    let sum = 0;
    for (let call = 0; call < CALLS; call++) sum += len(subjects[call & 1]);
    return sum;
  };
};

export const races = {
  read: {
    lenkit: overPaths((paths) => lengthsOf(chainOf(paths))),
    bare: overPaths((paths) => paths.reduce((sum, path) => sum + lengthsOf(split(path)), 0)),
  },
  count: {
    lenkit: overPaths((paths) => len(chainOf(paths))),
    bare: overPaths((paths) => paths.reduce((sum, path) => sum + split(path).length - 1, 0)),
  },
  at: {
    lenkit({ path }) {
      const lines = fileLines(path);
      const positions = scattered(len(lines));
      return () => positions.filter((position) => lines.at(position)).length;
    },
    bare({ path, bytes, lines }) {
      const [offsets, buffer] = [
        scattered(lines).map((line) => Math.floor((line * bytes) / lines)),
        Buffer.alloc(4096),
      ];
      return () =>
        offsets.filter((offset) => {
          const fd = fs.openSync(path);
          const length = fs.readSync(fd, buffer, 0, buffer.length, offset);
          fs.closeSync(fd);
          return length > 0;
        }).length;
    },
  },
  len: {
    lenkit: lenOf(() => new LargeDataset(() => range(100))),
    bare: lenOf(() => RingBuffer.from(range(100), 100)),
  },
};

export function report({ race, size }) {
  return inFolder(async (pathOf) => {
    const many = { prefix: pathOf("part-"), files: size(5000) };
    for (const [index, path] of pathsOf(many).entries()) {
      fs.writeFileSync(
        path,
        range(index, index + 40)
          .map(SHAPES.ASCII)
          .join(""),
      );
    }
    const large = writeLines(pathOf("lines.txt"), SHAPES.ASCII, size(30e6));
    // A file that has only just been written is checked more closely at each use.
    await sleep(100);
    const rows = [];
    for (const [label, peer, name, input, calls] of [
      ["read a chain of 5,000 files of 40 lines", "`readFileSync` and `split`", "read", many, 1],
      ["count the same", "`readFileSync` and `split`", "count", many, 1],
      ["`at` at random in a counted 30 MB file", "an open, a 4 kB read and a close", "at", large, CALLS],
      ["`len` of a counted `LargeDataset`", "`len` of a `RingBuffer`", "len", 0, CALLS],
    ]) {
      const [ours, bare] = Object.values(await race(name, [input], { budgetMs: 3000 })).map(([{ ns }]) => ns / calls);
      rows.push([label, time(ours), peer, time(bare), times(ours / bare)]);
    }
    return { blocks: [table(["Work", "lenkit", "Beside", "Its time", "Cost"], rows)] };
  });
}
