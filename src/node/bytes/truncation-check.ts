import fs from "node:fs";
import type { FileStats } from "./disk.js";
import { changedError } from "./file-error.js";

const TAIL_BYTES: number = 256;

interface OpenFile {
  readonly path: string;
  readonly fd: number;
  readonly stats: FileStats;
  tryRead(into: Uint8Array, length: number, position: number): number;
}

/**
 * Notices that a regular file was cut while it was open, as under log rotation.
 *
 * The size alone does not show that. A writer that is not appending goes on at its old position, which restores the size
 * and leaves a hole of zero bytes before it. So this class also keeps the file's last bytes, which an append never changes.
 *
 * The size of an open file is in memory, and so are bytes that were just written, so even an async pass makes blocking calls.
 */
export class TruncationCheck {
  #size: number;
  #blocks: number;
  /** The bytes just before `#size`. They are first taken after the first read, which often has them. */
  #tail: Buffer | undefined;

  constructor(private readonly file: OpenFile) {
    this.#size = file.stats.size;
    this.#blocks = file.stats.blocks;
  }

  /** Called after `length` bytes were read from `position`, and before any of them is used. */
  afterRead(bytes: Uint8Array, length: number, position: number): void {
    const isWholeFile = position === 0 && length === this.#size;
    this.#tail ??= isWholeFile ? Buffer.from(bytes.subarray(tailStart(length), length)) : this.#readTail();
    // A small file takes two reads that can cut no line: one from its start, and one that finds its expected end.
    if (length > 0 ? position === 0 : position === this.#size) return;
    const { size, blocks } = this.checkSize();
    if (size === this.#size && blocks >= this.#blocks) return;
    if (!this.#tail.equals(this.#readTail())) throw changedError(this.file.path);
    this.#size = size;
    this.#blocks = blocks;
    this.#tail = this.#readTail();
  }

  /** Throws if the file has become shorter. Otherwise it returns the size, and the number of blocks on the disk. */
  checkSize(): { size: number; blocks: number } {
    const { fd, path, stats } = this.file;
    const now = fs.fstatSync(fd);
    const size = Math.max(0, now.size - stats.start);
    if (size < this.#size) throw changedError(path);
    return { size, blocks: now.blocks };
  }

  #readTail(): Buffer {
    const start = tailStart(this.#size);
    const tail = Buffer.allocUnsafe(this.#size - start);
    return tail.subarray(0, this.file.tryRead(tail, tail.length, start));
  }
}

function tailStart(size: number): number {
  return Math.max(0, size - TAIL_BYTES);
}
