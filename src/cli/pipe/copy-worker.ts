// The thread that copies. Blocking calls are much faster than streams, and here they do not stop the clock of the bar.

import fs from "node:fs";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { systemError } from "../../node/bytes/file-error.js";
import type { FileLocation } from "../../node/bytes/raw-file.js";
import { SharedCounter } from "../../progress/meter/shared-counter.js";
import { STDOUT, whenReady, writeOutput } from "../common/output.js";
import type { CopyOrder } from "./copy.js";
import { LineCounter } from "./line-counter.js";

const STDIN: number = 0;
/** What a pipe usually holds. A write blocks until all of it is taken, so a larger block would freeze the bar for a slow reader. */
const BLOCK_BYTES: number = 65_536;

/** Copying a file to its own end would fill the disk. */
function checkIsNotOutput(fd: number): void {
  const [input, output] = [fd, STDOUT].map((each) => fs.fstatSync(each, { bigint: true })) as [
    fs.BigIntStats,
    fs.BigIntStats,
  ];
  const isOutput = input.isFile() && input.size > 0 && input.dev === output.dev && input.ino === output.ino;
  if (isOutput) throw new Error("it is also the output");
}

function readInto(block: Uint8Array, fd: number): number {
  try {
    return whenReady(() => fs.readSync(fd, block));
  } catch (error) {
    // On Windows, this is how a pipe ends.
    if ((error as NodeJS.ErrnoException).code === "EOF") return 0;
    throw error;
  }
}

/** Fills `block` again and again, and yields each length. If the input cannot be read, it reports that, and ends. */
function* readsOf({ path, absolutePath, isStdin }: FileLocation, block: Uint8Array): Generator<number> {
  let fd: number | undefined;
  try {
    fd = isStdin ? STDIN : fs.openSync(absolutePath, "r");
    checkIsNotOutput(fd);
    for (let length = readInto(block, fd); length > 0; length = readInto(block, fd)) yield length;
  } catch (error) {
    (parentPort as MessagePort).postMessage(systemError(path, error).message);
  } finally {
    if (fd !== undefined && !isStdin) fs.closeSync(fd);
  }
}

function copy({ inputs, countsLines, share }: CopyOrder): void {
  const done = new SharedCounter(share);
  const lines = countsLines ? new LineCounter() : undefined;
  const block = lines?.block.subarray(0, BLOCK_BYTES) ?? new Uint8Array(BLOCK_BYTES);
  for (const input of inputs) {
    for (const length of readsOf(input, block)) {
      writeOutput(block.subarray(0, length));
      done.add(lines ? lines.scan(length) : length);
    }
  }
  if (lines) done.add(lines.unendedLines());
}

copy(workerData);
