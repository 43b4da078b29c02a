import type { Task } from "../../support/task.js";
import type { Disk } from "../bytes/disk.js";
import { fileError } from "../bytes/file-error.js";
import { GunzipSource, GZIP_MAGIC } from "../bytes/gunzip.js";
import { Peekable } from "../bytes/peekable.js";
import { RawFile } from "../bytes/raw-file.js";
import type { Mark } from "../scan/scan.js";
import { guessUnmarkedUtf16, readMark, unitBytes } from "./encoding.js";

/** A file's text as bytes: inflated if it is gzip, past any byte-order mark, and with its encoding known. */
export class TextFile {
  encoding: string = "utf-8";
  /** The kind of UTF-16 that the text seems to be, when neither a mark nor the caller has said. */
  unmarkedUtf16: string | undefined;
  #bytes: Peekable;
  #gunzip: GunzipSource | undefined;

  constructor(readonly raw: RawFile) {
    this.#bytes = new Peekable(raw);
  }

  /** Whether `seek` is possible. */
  get seekable(): boolean {
    return !this.#gunzip && this.raw.stats.isFile();
  }

  /** The size of the text in bytes; for gzip, an estimate from what has been inflated. */
  get size(): number {
    const { input, output } = this.#gunzip?.totals ?? { input: 1, output: 1 };
    return (Number(this.raw.stats.size) * output) / input;
  }

  /** Reads the first bytes to learn what the file is. A byte-order mark outranks `encoding`. */
  *identify(encoding: string | undefined): Task<Mark> {
    if (yield* this.#bytes.startsWith(GZIP_MAGIC)) {
      this.#gunzip = new GunzipSource(this.#bytes, this.raw);
      this.#bytes = new Peekable(this.#gunzip);
    }
    const [marked, markLength] = yield* readMark(this.#bytes);
    if (marked === "utf-32") throw fileError(this.raw.path, "it is UTF-32, which is not supported. Save it as UTF-8");
    this.#bytes.skip(markLength);
    this.encoding = marked ?? encoding ?? "utf-8";
    if (!marked && !encoding) this.unmarkedUtf16 = guessUnmarkedUtf16(this.#bytes.head);
    return { offset: markLength, endings: 0, items: 0, afterCr: false, hasText: false };
  }

  seek(offset: number): void {
    this.#bytes = new Peekable(this.raw);
    this.raw.position = offset;
  }

  /** Puts back bytes that were read too far. */
  unread(bytes: Uint8Array): void {
    this.#bytes.head = Buffer.concat([bytes, this.#bytes.head]);
  }

  /** Reads whole code units, unless the file ends within one. `into` must have an even length. */
  *read(into: Uint8Array): Task<number> {
    const length = yield* this.#bytes.read(into);
    const split = length % unitBytes(this.encoding) === 1;
    return split ? length + (yield* this.#bytes.read(into.subarray(length, length + 1))) : length;
  }

  *close(): Task<void> {
    this.#gunzip?.close();
    yield* this.raw.close();
  }
}

export function* withTextFile<T>(disk: Disk, path: string, use: (file: TextFile) => Task<T>): Task<T> {
  const file = new TextFile(yield* RawFile.open(disk, path));
  try {
    return yield* use(file);
  } finally {
    yield* file.close();
  }
}
