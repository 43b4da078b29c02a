import { closeSync, openSync, writeSync } from "node:fs";

const WORDS = "alpha bravo charlie delta echo foxtrot golf hotel india juliett kilo".split(" ");
const FOREIGN = "größe café 長さ длина μήκος lengte 길이 délka €uro".split(" ");
const words = (list, line, count) =>
  Array.from({ length: count }, (_, at) => list[(line * (at + 3) + (line >> at)) % list.length]).join(" ");

/** Each gives line number `line`, with its ending. */
export const SHAPES = {
  ASCII: (line) => `${line} ${words(WORDS, line, 8)}\n`,
  "short lines": (line) => `${words(WORDS, line, 1)}\n`,
  CRLF: (line) => `${line} ${words(WORDS, line, 8)}\r\n`,
  "non-ASCII": (line) => `${line} ${words(FOREIGN, line, 6)}\n`,
  "JSON Lines": (line) => `${JSON.stringify({ id: line, name: words(WORDS, line, 4), ok: line % 2 === 0 })}\n`,
};

/** Writes about `bytes` of one shape, and returns what it wrote. */
export function writeTextFile(path, shape, bytes) {
  const lines = Math.ceil(Math.min(20_011, bytes / 100));
  const block = Buffer.from(Array.from({ length: lines }, (_, line) => SHAPES[shape](line)).join(""));
  const blocks = Math.round(bytes / block.length);
  const fd = openSync(path, "w");
  for (let written = 0; written < blocks; written++) writeSync(fd, block);
  closeSync(fd);
  return { path, shape, lines: lines * blocks, bytes: block.length * blocks };
}
