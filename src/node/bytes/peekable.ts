import type { Task } from "../../support/task.js";
import type { ByteSource } from "./raw-file.js";

const HEAD_BYTES: number = 4096;

/** A source whose first bytes can be looked at and are then read again, as a pipe's cannot be by seeking. */
export class Peekable implements ByteSource {
  /** What has been looked at and not yet read. */
  head: Buffer = Buffer.alloc(0);
  #ended: boolean = false;

  constructor(private readonly source: ByteSource) {}

  /** Reads no further than it takes to tell, so a pipe that is slow to fill is not waited for in vain. */
  *startsWith(prefix: readonly number[]): Task<boolean> {
    for (const [index, byte] of prefix.entries()) {
      if (index === this.head.length && !this.#ended) {
        const more = Buffer.allocUnsafe(HEAD_BYTES);
        const length = yield* this.source.read(more);
        this.#ended = length === 0;
        this.head = Buffer.concat([this.head, more.subarray(0, length)]);
      }
      if (this.head[index] !== byte) return false;
    }
    return true;
  }

  /** Discards up to `count` bytes of the head. */
  skip(count: number): void {
    this.head = this.head.subarray(count);
  }

  *read(into: Uint8Array): Task<number> {
    if (this.head.length === 0) return this.#ended ? 0 : yield* this.source.read(into);
    const length = this.head.copy(into);
    this.skip(length);
    return length;
  }
}
