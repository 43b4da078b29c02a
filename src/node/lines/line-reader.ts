import type { Task } from "../../support/task.js";
import { fileError } from "../bytes/file-error.js";
import type { Mark } from "../scan/scan.js";
import { type Decoder, decoderFor } from "../text/decode.js";
import type { Settings } from "../text/options.js";
import type { TextFile } from "../text/text-file.js";
import { Pieces, TOO_LONG } from "./pieces.js";

function splitLines(text: string): string[] {
  const lines: string[] = [];
  let start = 0;
  let lf = text.indexOf("\n");
  let cr = text.indexOf("\r");
  while (lf >= 0 || cr >= 0) {
    const end = cr < 0 || (lf >= 0 && lf < cr) ? lf : cr;
    // V8 stops inlining `push` here, and a store is faster than the call.
    lines[lines.length] = text.slice(start, end);
    start = end === cr && lf === cr + 1 ? end + 2 : end + 1;
    if (lf >= 0 && lf < start) lf = text.indexOf("\n", start);
    if (cr >= 0 && cr < start) cr = text.indexOf("\r", start);
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

/** Reads every line from a mark on, blank ones included, a batch at a time. An error follows the lines before it. */
export class LineReader {
  readonly #pieces: Pieces;
  readonly #decode: Decoder;
  #linesRead: number;
  #problem: string | undefined;

  constructor(
    private readonly file: TextFile,
    mark: Mark,
    private readonly settings: Settings,
  ) {
    this.#pieces = new Pieces(file, settings.maxLineBytes, mark.afterCr);
    this.#decode = decoderFor(file.encoding, settings.replace);
    this.#linesRead = mark.endings;
    if (file.unmarkedUtf16 && !settings.replace) {
      this.#problem = `it looks like UTF-16 with no byte-order mark. Pass { encoding: "${file.unmarkedUtf16}" }`;
    }
  }

  *next(): Task<string[] | undefined> {
    if (this.#problem) throw fileError(this.settings.path, this.#problem, this.#linesRead + 1);
    const piece = yield* this.#pieces.next();
    if (piece === undefined) return undefined;
    if (piece === TOO_LONG) {
      this.#problem = `it is longer than maxLineBytes (${this.settings.maxLineBytes})`;
      return [];
    }
    const text = this.#decode(piece);
    const lines = text === undefined ? this.#linesBeforeInvalid(piece) : splitLines(text);
    this.#linesRead += lines.length;
    return lines;
  }

  #linesBeforeInvalid(piece: Buffer): string[] {
    this.#problem =
      `it is not valid ${this.file.encoding}. Pass the file's encoding, such as { encoding: "windows-1252" }, ` +
      'or { onInvalid: "replace" } to read on';
    const lines: string[] = [];
    for (const bytes of this.#pieces.linesOf(piece)) {
      const text = this.#decode(bytes);
      if (text === undefined) break;
      lines.push(...splitLines(text));
    }
    return lines;
  }
}
