import type { Later } from "../../support/later.js";
import type { Task } from "../../support/task.js";
import { fileError } from "../bytes/file-error.js";
import { FillingSource } from "../bytes/filling-source.js";
import type { FilterSource } from "../bytes/filter-source.js";
import { GunzipSource } from "../bytes/gunzip.js";
import { Peekable } from "../bytes/peekable.js";
import type { RawFile } from "../bytes/raw-file.js";
import type { Mark } from "../scan/scanner.js";
import { guessUnmarkedUtf16, unitBytes } from "./encoding.js";
import { FILE_KINDS, GZIP } from "./signatures.js";
import { isStateful, TranscodeSource } from "./transcode.js";

/** A file's text as bytes: inflated if it is gzip, past any byte-order mark, and with its encoding known. */
export class TextFile {
  /** The encoding of the bytes that `read` gives. */
  encoding: string = "utf-8";
  /** The encoding of the file itself. It differs from `encoding` if the file is transcoded. */
  declaredEncoding: string = "utf-8";
  /** The kind of UTF-16 that the text seems to be, when neither a mark nor the caller has said. */
  unmarkedUtf16: string | undefined;
  bytes: Peekable;
  #gunzip: GunzipSource | undefined;
  /** The last conversion between the file and its text, if there is any: inflating or transcoding. */
  #filter: FilterSource | undefined;

  /** Whether the input may be slow, so that detection should decide as soon as it can, to yield the first item sooner. */
  readonly isHurried: boolean;

  /** With `isPatient`, a pipe is read as a regular file is, and its format is detected from as many bytes. */
  constructor(
    readonly raw: RawFile,
    { isPatient = false }: { isPatient?: boolean } = {},
  ) {
    this.isHurried = !raw.isRegular && !isPatient;
    this.bytes = new Peekable(isPatient ? new FillingSource(raw) : raw, raw.isRegular ? raw.stats.size : 0);
  }

  /** Whether `seek` is possible. */
  get seekable(): boolean {
    return !this.#filter && this.raw.isRegular;
  }

  /** The size of the text in bytes; for gzip, an estimate from what has been inflated. */
  get size(): number {
    return this.raw.stats.size * (this.#filter ? this.#filter.bytesProduced / this.raw.position : 1);
  }

  /** Detects the kind of file from its first bytes. A byte-order mark overrides `encoding`. */
  *identify(encoding: string | undefined): Task<Mark> {
    let kind = yield* this.bytes.match(FILE_KINDS);
    if (kind === GZIP) {
      this.#gunzip = new GunzipSource(this.bytes, this.raw);
      this.#readThrough(this.#gunzip);
      kind = yield* this.bytes.match(FILE_KINDS);
    }
    if (kind?.problem) throw fileError(this.raw.path, kind.problem);
    const offset = kind ? this.bytes.take(kind.start.length).length : 0;
    const declared = kind?.encoding ?? encoding;
    if (declared) this.declaredEncoding = declared;
    if (!declared) this.unmarkedUtf16 = guessUnmarkedUtf16(this.bytes.head);
    else if (isStateful(declared)) this.#readThrough(new TranscodeSource(this.bytes, declared, this.raw));
    else this.encoding = declared;
    return { offset, endings: 0, items: 0, state: 0, quoteLine: 0 };
  }

  seek(offset: number): void {
    this.bytes = new Peekable(this.raw);
    this.raw.position = offset;
  }

  /** Reads whole code units, unless the file ends within one. `into` must have an even length. */
  *read(into: Uint8Array): Task<number> {
    const length = yield* this.bytes.read(into);
    const split = length % unitBytes(this.encoding) === 1;
    return split ? length + (yield* this.bytes.read(into.subarray(length, length + 1))) : length;
  }

  close(): Later<void> {
    this.#gunzip?.close();
    return this.raw.close();
  }

  #readThrough(filter: FilterSource): void {
    this.#filter = filter;
    this.bytes = new Peekable(filter);
  }
}
