// The file system calls that are used, in a blocking and a waiting form. Tasks yield them, and so serve both.

import fs, { type Stats } from "node:fs";
import type { Later } from "../../support/later.js";

export interface Disk {
  readonly async: boolean;
  open(path: string): Later<number>;
  stat(path: string): Later<Stats>;
  fstat(fd: number): Later<Stats>;
  read(fd: number, into: Uint8Array, length: number, position: number | null): Later<number>;
  close(fd: number): Later<void>;
  sleep(ms: number): Later<unknown>;
  /** Lets the event loop turn, during work that needs no read. */
  yieldToEventLoop(): Later<void>;
}

export const syncDisk: Disk = {
  async: false,
  open: (path) => fs.openSync(path, "r"),
  stat: (path) => fs.statSync(path),
  fstat: (fd) => fs.fstatSync(fd),
  read: (fd, into, length, position) => fs.readSync(fd, into, 0, length, position),
  close: (fd) => fs.closeSync(fd),
  sleep: (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms),
  yieldToEventLoop(): void {},
};

function promised<T>(start: (done: (error: Error | null, value?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value as T))));
}

export const asyncDisk: Disk = {
  async: true,
  open: (path) => promised((done) => fs.open(path, "r", done)),
  stat: (path) => promised((done) => fs.stat(path, done)),
  fstat: (fd) => promised((done) => fs.fstat(fd, done)),
  read: (fd, into, length, position) => promised((done) => fs.read(fd, into, 0, length, position, done)),
  close: (fd) => promised((done) => fs.close(fd, done)),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
  yieldToEventLoop: () => new Promise((resolve) => setImmediate(resolve)),
};
