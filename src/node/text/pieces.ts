import type { Task } from "../../support/task.js";
import { CR, isEnding, LF } from "../scan/grammar.js";
import { BLOCK_BYTES } from "../scan/kernel.js";
import { type UnitReader, unitBytes, unitReader } from "./encoding.js";
import type { TextFile } from "./text-file.js";

/** A string of this size is still allocated in V8's young generation, where it is several times cheaper. */
const PIECE_BYTES: number = 32 * 1024;

/** Pieces and reads start at this size and grow, so that a small file, or one line of a large one, costs little. */
const FIRST_BYTES: number = 1024;

export const TOO_LONG: unique symbol = Symbol("too long");

/** Cuts bytes into single lines, for finding the line that does not decode. */
export function* linesOf(bytes: Buffer, encoding: string): Generator<Buffer> {
  const width = unitBytes(encoding);
  const unitAt = unitReader(encoding);
  let start = 0;
  for (let at = 0; at + width <= bytes.length; at += width) {
    const unit = unitAt(bytes, at);
    if (!isEnding(unit) || (unit === CR && unitAt(bytes, at + width) === LF)) continue;
    yield bytes.subarray(start, at + width);
    start = at + width;
  }
  if (start < bytes.length) yield bytes.subarray(start);
}

/**
 * Cuts a file's bytes into pieces of whole lines, so that no piece splits a character. A piece may end between the CR
 * and the LF of a line ending.
 */
export class Pieces {
  readonly #width: number;
  readonly #unitAt: UnitReader;
  #pieceBytes: number;
  readonly #readBytes: number;
  #buffer: Buffer;
  #start: number = 0;
  #end: number = 0;
  /** How many bytes after `#start` are known to hold no ending. */
  #searched: number = 0;
  #atEnd: boolean = false;
  /** Whether the last read filled the buffer, which suggests that a larger buffer is worth its memory. */
  #wasFull: boolean = false;

  constructor(
    private readonly file: TextFile,
    private readonly maxLineBytes: number,
  ) {
    this.#width = unitBytes(file.encoding);
    this.#unitAt = unitReader(file.encoding);
    // A piece is either this small or a single line, so only a single line can be too long.
    this.#pieceBytes = Math.min(file.raw.stats.size < PIECE_BYTES ? PIECE_BYTES : FIRST_BYTES, maxLineBytes);
    // Each async read is a trip to another thread and back, so fewer and larger ones are faster.
    this.#readBytes = file.raw.disk.async ? 4 * BLOCK_BYTES : BLOCK_BYTES;
    const { bytes } = file;
    this.#buffer = bytes.take(bytes.head.length - (bytes.head.length % this.#width));
    this.#end = this.#buffer.length;
  }

  /** The next piece, which is valid until the next call, or `undefined` at the end. */
  *next(): Task<Buffer | typeof TOO_LONG | undefined> {
    for (;;) {
      const ending = this.#findEnding();
      if ((ending < 0 ? this.#end : ending) - this.#start > this.maxLineBytes) return TOO_LONG;
      if (ending >= 0) return this.#cut(ending + this.#width);
      if (this.#atEnd) return this.#start < this.#end ? this.#cut(this.#end) : undefined;
      yield* this.#fill();
    }
  }

  /** The last ending within a piece's size, else the first one after that, else -1. */
  #findEnding(): number {
    const width = this.#width;
    const start = this.#start;
    const units = Math.floor((this.#end - start) / width);
    const pieceUnits = Math.min(units, Math.floor(this.#pieceBytes / width));
    const searched = this.#searched / width;
    for (let unit = pieceUnits - 1; unit >= searched; unit--) {
      if (isEnding(this.#unitAt(this.#buffer, start + unit * width))) return start + unit * width;
    }
    for (let unit = Math.max(pieceUnits, searched); unit < units; unit++) {
      if (isEnding(this.#unitAt(this.#buffer, start + unit * width))) return start + unit * width;
    }
    this.#searched = units * width;
    return -1;
  }

  #cut(end: number): Buffer {
    const piece = this.#buffer.subarray(this.#start, end);
    this.#start = end;
    this.#searched = 0;
    this.#pieceBytes = Math.min(this.#pieceBytes * 4, PIECE_BYTES, this.maxLineBytes);
    return piece;
  }

  *#fill(): Task<void> {
    const held = this.#end - this.#start;
    const { length: had } = this.#buffer;
    const forLine = held * 2 > had ? Math.min(held * 4, this.maxLineBytes + this.#readBytes) : 0;
    const size = Math.max(FIRST_BYTES, forLine, this.#wasFull ? Math.min(had * 8, this.#readBytes) : 0);
    const buffer = size > had ? Buffer.allocUnsafe(size) : this.#buffer;
    if (held > 0 && (this.#start > 0 || buffer !== this.#buffer)) this.#buffer.copy(buffer, 0, this.#start, this.#end);
    this.#buffer = buffer;
    this.#start = 0;
    const room = Math.min(buffer.length - held, this.#readBytes) & ~1;
    const length = yield* this.file.read(buffer.subarray(held, held + room));
    this.#end = held + length;
    this.#atEnd = length === 0;
    this.#wasFull = length === room;
  }
}
