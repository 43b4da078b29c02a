import { TextDecoder } from "node:util";
import type { Task } from "../../support/task.js";
import { FilterSource } from "../bytes/filter-source.js";
import type { ByteSource, RawFile } from "../bytes/raw-file.js";

const INPUT_BYTES: number = 16 * 1024;
const REPLACEMENT: Buffer = Buffer.from("\ufffd");

/** Whether the encoding's shift state carries across lines. Such text can only be decoded from its start. */
export function isStateful(encoding: string): boolean {
  return encoding === "iso-2022-jp";
}

/** Converts text in a stateful encoding to UTF-8. Bytes that do not decode become invalid UTF-8. */
export class TranscodeSource extends FilterSource {
  readonly #input: Buffer = Buffer.allocUnsafe(INPUT_BYTES);
  readonly #decoder: TextDecoder;

  constructor(
    private readonly source: ByteSource,
    encoding: string,
    file: RawFile,
  ) {
    super(file);
    this.#decoder = new TextDecoder(encoding);
  }

  protected *produce(): Task<boolean> {
    const length = yield* this.source.read(this.#input);
    const bytes = Buffer.from(this.#decoder.decode(this.#input.subarray(0, length), { stream: length > 0 }));
    // Drop the last byte of each U+FFFD. That makes it invalid UTF-8, which the `onInvalid` option then handles.
    let start = 0;
    for (let at = bytes.indexOf(REPLACEMENT); at >= 0; at = bytes.indexOf(REPLACEMENT, start)) {
      this.emit(bytes.subarray(start, at + 2));
      start = at + REPLACEMENT.length;
    }
    this.emit(bytes.subarray(start));
    return length > 0;
  }
}
