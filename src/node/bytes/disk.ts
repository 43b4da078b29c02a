// The file system calls that are used, in a blocking and a waiting form. Tasks yield them, and so serve both.

import fs, { type BigIntStats } from "node:fs";
import type { Later } from "../../support/later.js";

/** What lenkit needs from a `stat`. */
export interface FileStats {
  readonly kind: "file" | "directory" | "pipe" | "device";
  /** Where the contents start. It is 0, except in a standard input of which another program has read a part. */
  readonly start: number;
  /** The number of bytes from `start` on. */
  readonly size: number;
  readonly blocks: number;
  readonly ino: number;
  readonly mtimeMs: number;
  readonly ctimeMs: number;
}

export interface Disk {
  readonly async: boolean;
  open(path: string): Later<number>;
  stat(path: string): Later<FileStats>;
  fstat(fd: number): Later<FileStats>;
  read(fd: number, into: Uint8Array, length: number, position: number | null): Later<number>;
  close(fd: number): Later<void>;
  sleep(ms: number): Later<unknown>;
  /** Lets the event loop turn, during work that needs no read. */
  yieldToEventLoop(): Later<void>;
}

/** Without this option, a `stat` of a pipe breaks later imports through symbolic links (nodejs/node#51142). */
const BIGINT = { bigint: true } as const;

function kindOf(stats: BigIntStats): FileStats["kind"] {
  if (stats.isFile()) return "file";
  if (stats.isDirectory()) return "directory";
  return stats.isFIFO() ? "pipe" : "device";
}

function fileStatsOf(stats: BigIntStats): FileStats {
  return {
    kind: kindOf(stats),
    start: 0,
    size: Number(stats.size),
    blocks: Number(stats.blocks),
    ino: Number(stats.ino),
    mtimeMs: Number(stats.mtimeNs) / 1e6,
    ctimeMs: Number(stats.ctimeNs) / 1e6,
  };
}

export const syncDisk: Disk = {
  async: false,
  open: (path) => fs.openSync(path, "r"),
  stat: (path) => fileStatsOf(fs.statSync(path, BIGINT)),
  fstat: (fd) => fileStatsOf(fs.fstatSync(fd, BIGINT)),
  read: (fd, into, length, position) => fs.readSync(fd, into, 0, length, position),
  close: (fd) => fs.closeSync(fd),
  sleep: (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
  yieldToEventLoop(): void {},
};

function promised<T>(start: (done: (error: Error | null, value?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value as T))));
}

/** Resolves on a later turn of the event loop. It posts a message, because a test's fake timers stop `setImmediate`. */
export function nextTurn(): Promise<void> {
  // Jest's jsdom environment has no global `MessageChannel`.
  const Channel = globalThis.MessageChannel ?? process.getBuiltinModule("node:worker_threads").MessageChannel;
  const { port1, port2 } = new Channel();
  return new Promise((resolve) => {
    port1.addEventListener("message", () => resolve(port1.close()));
    port1.start();
    port2.postMessage(undefined);
  });
}

export const asyncDisk: Disk = {
  async: true,
  open: (path) => promised((done) => fs.open(path, "r", done)),
  stat: (path) => promised<BigIntStats>((done) => fs.stat(path, BIGINT, done)).then(fileStatsOf),
  fstat: (fd) => promised<BigIntStats>((done) => fs.fstat(fd, BIGINT, done)).then(fileStatsOf),
  read: (fd, into, length, position) => promised((done) => fs.read(fd, into, 0, length, position, done)),
  close: (fd) => promised((done) => fs.close(fd, done)),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
  yieldToEventLoop: nextTurn,
};
