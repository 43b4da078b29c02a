// Reads gzip's framing (RFC 1952), and leaves only the deflate data to zlib. zlib's own gunzip would drop the good
// lines that share an output block with later damage.
//
// A gzip file is one or more members, and may end with zero bytes of padding:
//
//   | 10-byte header | optional extra field, name, comment, header CRC | deflate data | CRC-32 | size |
//
// Each call of `produce` does one of two things. Between members, it reads the next header. Within a member, it
// inflates one block of input. Deflate data has no length field, so the member has ended when zlib leaves some input
// unused. That input is put back, and its first 8 bytes are checked against the CRC-32 and size of the output.

import { crc32 } from "node:zlib";
import type { Task } from "../../support/task.js";
import { fileError } from "./file-error.js";
import { FilterSource } from "./filter-source.js";
import { Inflater } from "./inflater.js";
import type { Peekable } from "./peekable.js";
import type { RawFile } from "./raw-file.js";

export const GZIP_START: string = "\x1f\x8b";

const DEFLATE: number = 8;
const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;

/** Deflate expands at most about a thousandfold, so this much input is never more than 16 MiB of output. */
const INPUT_BYTES: number = 16 * 1024;

/** Inflates every member of a gzip file. Damage of any kind is an error, never an early end. */
export class GunzipSource extends FilterSource {
  readonly #inflater: Inflater = Inflater.borrow();
  readonly #input: Buffer = Buffer.allocUnsafe(INPUT_BYTES);
  /** The checksum and size of the member so far; `undefined` between members. */
  #member: { crc: number; size: number } | undefined;

  constructor(
    private readonly source: Peekable,
    file: RawFile,
  ) {
    super(file);
  }

  close(): void {
    this.#inflater.giveBack();
  }

  protected *produce(): Task<boolean> {
    const member = this.#member;
    if (!member) return yield* this.#beginMember();
    const input = this.#input.subarray(0, yield* this.source.read(this.#input));
    if (input.length === 0) throw this.#corruptError("unexpected end of file");
    const { output, used, failure } = this.#inflater.inflate(input);
    if (failure) throw this.#corruptError(failure.message.replace("zlib: ", ""), failure);
    for (const bytes of output) {
      if (bytes.length > 0) member.crc = crc32(bytes, member.crc);
      member.size += bytes.length;
      this.emit(bytes);
    }
    if (used === input.length) return true;
    this.source.unread(input.subarray(used));
    const trailer = yield* this.#take(8);
    if (trailer.readUInt32LE(0) !== member.crc) throw this.#corruptError("incorrect data check");
    if (trailer.readUInt32LE(4) !== member.size >>> 0) throw this.#corruptError("incorrect length check");
    this.#member = undefined;
    return true;
  }

  *#beginMember(): Task<boolean> {
    if (!(yield* this.source.match([{ start: GZIP_START }]))) return yield* this.#skipPadding();
    const [, , method, flags = 0] = yield* this.#take(10);
    if (method !== DEFLATE || flags & FLAGS.reserved) throw this.#corruptError("incorrect header check");
    if (flags & FLAGS.extra) yield* this.#take((yield* this.#take(2)).readUInt16LE(0));
    for (const text of [FLAGS.name, FLAGS.comment]) while (flags & text && (yield* this.#take(1))[0] !== 0);
    if (flags & FLAGS.headerCrc) yield* this.#take(2);
    this.#inflater.reset();
    this.#member = { crc: 0, size: 0 };
    return true;
  }

  /** Only zeros may follow the last member. Anything else could be a member that is damaged. */
  *#skipPadding(): Task<false> {
    do {
      if (this.source.take().some((byte) => byte !== 0)) throw this.#corruptError("stray bytes after a member");
    } while (yield* this.source.peek());
    return false;
  }

  *#take(count: number): Task<Buffer> {
    while (this.source.head.length < count)
      if (!(yield* this.source.peek())) throw this.#corruptError("unexpected end of file");
    return this.source.take(count);
  }

  #corruptError(reason: string, cause?: Error): Error {
    return fileError(this.file.path, `its gzip data is cut short or corrupt (${reason})`, undefined, cause);
  }
}
