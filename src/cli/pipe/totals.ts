// The total of a copy, where all its inputs are regular files.

import { asyncDisk, type FileStats, syncDisk } from "../../node/bytes/disk.js";
import { type FileLocation, RawFile, type StopSignal, statOf } from "../../node/bytes/raw-file.js";
import { runSync, type Task } from "../../support/task.js";
import { LineCounter } from "./line-counter.js";

export interface RegularFile {
  readonly location: FileLocation;
  readonly stats: FileStats;
}

/**
 * Returns `undefined` if an input is a pipe or a device, or if none can be read. An input that cannot be read is left out, and the copy reports it. Call
 * this before the copy starts, since that moves the position of standard input.
 */
export function regularFilesOf(inputs: readonly FileLocation[]): RegularFile[] | undefined {
  const files: RegularFile[] = [];
  for (const location of inputs) {
    let stats: FileStats;
    try {
      stats = runSync(statOf(syncDisk, location));
    } catch {
      continue;
    }
    if (stats.kind === "file") files.push({ location, stats });
    else if (stats.kind !== "directory") return undefined;
  }
  return files.length > 0 ? files : undefined;
}

export function bytesOf(files: readonly RegularFile[]): number {
  return files.reduce((sum, { stats }) => sum + stats.size, 0);
}

/** Counts the lines of the files as the copy does: as one series of bytes. It does not move the position of standard input. */
export function* linesOf(files: readonly RegularFile[], stop: StopSignal): Task<number> {
  const counter = new LineCounter();
  let lines = 0;
  for (const { location, stats } of files) {
    const file = yield* RawFile.open(asyncDisk, location, stop, stats);
    try {
      for (let length = yield* file.read(counter.block); length > 0; length = yield* file.read(counter.block)) {
        lines += counter.scan(length);
      }
    } finally {
      yield file.close();
    }
  }
  return lines + counter.unendedLines();
}
