import type { Task } from "../../support/task.js";
import { type Decoder, decoderFor } from "./decode.js";
import type { Settings } from "./options.js";
import { linesOf, Pieces, TOO_LONG } from "./pieces.js";
import { invalidProblem, tooLongProblem, unmarkedProblem } from "./problems.js";
import type { TextFile } from "./text-file.js";

/** Decodes a file, some whole lines at a time. The lines before an unreadable line are still returned. */
export class TextReader {
  /** Why the next line cannot be read. */
  problem: string | undefined;
  readonly #pieces: Pieces;
  readonly #decode: Decoder;

  constructor(
    private readonly file: TextFile,
    private readonly settings: Settings,
  ) {
    this.#pieces = new Pieces(file, settings.maxLineBytes);
    this.#decode = decoderFor(file.encoding, settings.replace);
    this.problem = unmarkedProblem(file, settings);
  }

  /** More text; or `undefined` at the end, or at a problem. */
  *next(): Task<string | undefined> {
    const piece = this.problem ? undefined : yield* this.#pieces.next();
    if (piece === undefined) return undefined;
    if (piece !== TOO_LONG) return this.#decode(piece) ?? this.#textBeforeInvalid(piece);
    this.problem = tooLongProblem(this.settings.maxLineBytes);
    return undefined;
  }

  #textBeforeInvalid(piece: Buffer): string {
    this.problem = invalidProblem(this.file);
    let text = "";
    for (const bytes of linesOf(piece, this.file.encoding)) {
      const line = this.#decode(bytes);
      if (line === undefined) break;
      text += line;
    }
    return text;
  }
}
