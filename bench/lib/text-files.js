import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { join } from "node:path";
import { StringDecoder } from "node:string_decoder";

const WORDS = "alpha bravo charlie delta echo foxtrot golf hotel india juliett kilo".split(" ");
const FOREIGN = "größe café 長さ длина μήκος lengte 길이 délka €uro".split(" ");
export const words = (line, count, list = WORDS) =>
  Array.from({ length: count }, (_, at) => list[(line * (at + 3) + (line >> at)) % list.length]).join(" ");

/** Each gives line number `line`, with its ending. */
export const SHAPES = {
  ASCII: (line) => `${line} ${words(line, 8)}\n`,
  "short lines": (line) => `${words(line, 1)}\n`,
  CRLF: (line) => `${line} ${words(line, 8)}\r\n`,
  "non-ASCII": (line) => `${line} ${words(line, 6, FOREIGN)}\n`,
  "JSON Lines": (line) => `${JSON.stringify({ id: line, name: words(line, 4), ok: line % 2 === 0 })}\n`,
};

/** Writes about `bytes` of what `lineAt` gives, below any header, and returns what it wrote. */
export function writeLines(path, lineAt, bytes, header = "") {
  const lines = Math.ceil(Math.min(20_011, bytes / 100));
  const block = Buffer.from(Array.from({ length: lines }, (_, line) => lineAt(line)).join(""));
  const blocks = Math.round(bytes / block.length);
  const fd = openSync(path, "w");
  writeSync(fd, header);
  for (let written = 0; written < blocks; written++) writeSync(fd, block);
  closeSync(fd);
  return { path, lines: lines * blocks, bytes: block.length * blocks };
}

/** Gives `work` a way to name files in a folder that is removed after it. */
export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "lenkit-bench-"));
  try {
    return await work((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function lengthsOf(lines) {
  let sum = 0;
  for (const line of lines) sum += line.length;
  return sum;
}

/** Reads a file with blocking calls, 64 KiB at a time, and gives the text of each block to `visit`. */
export function forEachTextBlock(path, visit) {
  const [fd, block, decoder] = [openSync(path), Buffer.allocUnsafe(64 * 1024), new StringDecoder()];
  for (let length = readSync(fd, block); length > 0; length = readSync(fd, block)) {
    visit(decoder.write(block.subarray(0, length)));
  }
  closeSync(fd);
}

function readOnly(path) {
  const [fd, block] = [openSync(path), Buffer.allocUnsafe(256 * 1024)];
  let bytes = 0;
  for (let length = 1; length > 0; bytes += length) length = readSync(fd, block);
  closeSync(fd);
  return bytes;
}

const wc = (path) => Number.parseInt(execFileSync("wc", ["-l", path]), 10);

/** Our `count` of a file, beside `wc -l`, the starting of `wc`, and reading alone. */
export function countRace(count) {
  return {
    lenkit: (file) => () => count(file),
    wc: (file) => () => wc(file.path),
    start: () => () => wc(devNull),
    read: (file) => () => readOnly(file.path),
  };
}

/** On Linux, a new process inherits its parent's size as its `maxRSS`. The kernel's own high-water mark starts afresh. */
function peakRss() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS * 1024;
  return Number(readFileSync("/proc/self/status", "utf8").match(/^VmHWM:\s*(\d+) kB/m)[1]) * 1024;
}

/** A contender that runs `work` once, and reports its process's peak memory. */
export function peakMemory(work) {
  return { once: async () => ({ result: await work(), peak: peakRss() }) };
}
