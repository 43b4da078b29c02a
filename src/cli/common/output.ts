// Blocking writes to the standard streams. Unlike those of `process.stdout`, they report an error at once, to their caller.

import fs from "node:fs";
import { syncDisk } from "../../node/bytes/disk.js";
import { printable, systemReason } from "../../node/bytes/file-error.js";

export const STDOUT: number = 1;
export const STDERR: number = 2;

/** Repeats a read or a write until it is not told to try again. Another program may have made a shared pipe non-blocking. */
export function whenReady(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") syncDisk.sleep(1);
      else if (code !== "EINTR") throw error;
    }
  }
}

function writeAll(fd: number, bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length; ) at += whenReady(() => fs.writeSync(fd, bytes, at));
}

export function writeOutput(bytes: Uint8Array): void {
  try {
    writeAll(STDOUT, bytes);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw Object.assign(new Error(`Cannot write to standard output: ${systemReason(error)}`), { code });
  }
}

export function printLine(text: string): void {
  writeOutput(Buffer.from(`${text}\n`));
}

export function errorLine(message: string): string {
  return `lenkit: ${printable(message)}`;
}

export function writeErrorOutput(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // There is nowhere left to report it. The exit status still shows any failure of the command.
  }
}

export function printError(message: string): void {
  writeErrorOutput(`${errorLine(message)}\n`);
}

/** Whether the program that reads the output has ended. Windows reports that as the end of a file. */
export function isClosedPipe(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EPIPE" || code === "EOF" || code === "ECONNRESET";
}
