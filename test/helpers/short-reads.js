import fs from "node:fs";
import { onTestFinished } from "vitest";

/** For one test, makes every read at most `sizeAt(position)` bytes, so that boundaries fall everywhere. */
export function shortenReads(sizeAt) {
  for (const name of ["read", "readSync"]) {
    const real = fs[name];
    fs[name] = (fd, into, at, length, position, done) =>
      real(fd, into, at, Math.min(length, sizeAt(position)), position, done);
    onTestFinished(() => Object.assign(fs, { [name]: real }));
  }
}
