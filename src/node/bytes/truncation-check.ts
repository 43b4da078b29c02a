import fs from "node:fs";
import type { FileStats } from "./disk.js";
import { changedError } from "./file-error.js";

const SAMPLE_BYTES: number = 256;

interface OpenFile {
  readonly path: string;
  readonly fd: number;
  readonly stats: FileStats;
  tryRead(into: Uint8Array, length: number, position: number): number;
}

/**
 * Notices that a regular file was cut while it was open, as under log rotation.
 *
 * The size alone does not show that, because the writer may have restored it. So this class keeps a sample of each end of
 * the file, and compares them when the file has grown or has lost blocks. Two things count as a cut:
 *
 * - Some of the last bytes have become zero. A writer that is not appending goes on at its old position, and leaves a hole.
 * - Both ends differ, so the file was written again from its start. A change at one end may be only an edit in place.
 *
 * The size of an open file is in memory, and so are bytes that were just written, so even an async pass makes blocking calls.
 */
export class TruncationCheck {
  #size: number;
  #blocks: number;
  /** The first bytes, and the bytes just before `#size`. They are taken after the first read, which often has them. */
  #samples: readonly [head: Buffer, tail: Buffer] | undefined;

  constructor(private readonly file: OpenFile) {
    this.#size = file.stats.size;
    this.#blocks = file.stats.blocks;
  }

  /** Called after `length` bytes were read from `position`, and before any of them is used. */
  afterRead(bytes: Uint8Array, length: number, position: number): void {
    const isWholeFile = position === 0 && length === this.#size;
    this.#samples ??= this.#sampleEnds(isWholeFile ? bytes : undefined);
    // A small file takes two reads that can cut no line: one from its start, and one that finds its expected end.
    if (length > 0 ? position === 0 : position === this.#size) return;
    const { size, blocks } = this.checkSize();
    if (size === this.#size && blocks >= this.#blocks) return;
    // The same bytes as before are compared. The samples move to the new end only after that.
    const [oldHead, oldTail] = this.#samples;
    const [head, tail] = this.#sampleEnds();
    const hasHole = tail.some((byte, at) => byte === 0 && oldTail[at] !== 0);
    const isRewritten = head.length > 0 && !head.equals(oldHead) && !tail.equals(oldTail);
    if (hasHole || isRewritten) throw changedError(this.file.path);
    this.#size = size;
    this.#blocks = blocks;
    this.#samples = this.#sampleEnds();
  }

  /** Throws if the file has become shorter. Otherwise it returns the size, and the number of blocks on the disk. */
  checkSize(): { size: number; blocks: number } {
    const { fd, path, stats } = this.file;
    const now = fs.fstatSync(fd);
    const size = Math.max(0, now.size - stats.start);
    if (size < this.#size) throw changedError(path);
    return { size, blocks: now.blocks };
  }

  /** A file that is too small to have two separate ends has an empty head. */
  #sampleEnds(wholeFile?: Uint8Array): [Buffer, Buffer] {
    const sample = (start: number, end: number): Buffer => {
      if (wholeFile) return Buffer.from(wholeFile.subarray(start, end));
      const bytes = Buffer.allocUnsafe(end - start);
      return bytes.subarray(0, this.file.tryRead(bytes, bytes.length, start));
    };
    const tailStart = Math.max(0, this.#size - SAMPLE_BYTES);
    return [sample(0, tailStart < SAMPLE_BYTES ? 0 : SAMPLE_BYTES), sample(tailStart, this.#size)];
  }
}
