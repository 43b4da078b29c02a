import { Gunzip } from "minizlib";
import type { Task } from "../../support/task.js";
import { fileError } from "./file-error.js";
import type { ByteSource, RawFile } from "./raw-file.js";

export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b];

/** Deflate expands at most about a thousandfold, so this much input is never more than 16 MiB of output. */
const INPUT_BYTES: number = 16 * 1024;

/** Inflates every member of a gzip file. Damage of any kind is an error, never an early end. */
export class GunzipSource implements ByteSource {
  /** Bytes taken in and given out so far, whose ratio gives an estimate of the whole. */
  readonly totals: { input: number; output: number } = { input: 0, output: 0 };
  readonly #gunzip: Gunzip = new Gunzip({});
  readonly #input: Buffer = Buffer.allocUnsafe(INPUT_BYTES);
  readonly #output: Buffer[] = [];
  #failure: Error | undefined;
  #inPadding: boolean = false;
  #ended: boolean = false;

  constructor(
    private readonly source: ByteSource,
    private readonly file: RawFile,
  ) {
    this.#gunzip.on("data", (chunk) => {
      if (chunk.length > 0) this.#output.push(chunk);
      this.totals.output += chunk.length;
    });
    this.#gunzip.on("error", (error) => {
      this.#failure = error as Error;
    });
  }

  *read(into: Uint8Array): Task<number> {
    if (this.#output.length > 0) yield this.file.disk.breathe();
    while (this.#output.length === 0) {
      if (this.#failure) {
        const reason = this.#failure.message.replace("zlib: ", "");
        throw fileError(this.file.path, `its gzip data is cut short or corrupt (${reason})`, undefined, this.#failure);
      }
      if (this.#ended) return 0;
      this.#inflate(this.#input.subarray(0, yield* this.source.read(this.#input)));
    }
    let filled = 0;
    for (let chunk = this.#output[0]; chunk && filled < into.length; chunk = this.#output[0]) {
      const length = chunk.copy(into, filled);
      filled += length;
      if (length < chunk.length) this.#output[0] = chunk.subarray(length);
      else this.#output.shift();
    }
    return filled;
  }

  close(): void {
    this.#gunzip.close();
  }

  #inflate(input: Buffer): void {
    this.totals.input += input.length;
    if (input.length === 0) {
      this.#ended = true;
      if (!this.#inPadding) this.#gunzip.end();
      return;
    }
    let unused = input;
    if (!this.#inPadding) {
      this.#gunzip.write(input);
      unused = input.subarray(this.#gunzip.handle?.bytesWritten ?? input.length);
      this.#inPadding = unused.length > 0;
    }
    // zlib takes a zero after a member for padding and ignores the rest, which could hide a damaged member.
    if (unused.some((byte) => byte !== 0)) this.#failure ??= new Error("stray bytes after a member");
  }
}
