import { type FileError, fileError } from "../bytes/file-error.js";
import { CR, LF } from "../scan/grammar.js";

/** What `Parser.next` returns when it has used up its text. */
export const MORE: unique symbol = Symbol("more");

/** Joining files with `cat` leaves the byte-order mark of each later file at the start of a line. */
export function withoutMarks(line: string): string {
  let start = 0;
  while (start < line.length && line.charCodeAt(start) === 0xfeff) start++;
  return start === 0 ? line : line.slice(start);
}

/** Where a parser's text comes from. */
export interface Origin {
  readonly path: string;
  /**
   * The number of lines before the text. It may take a scan of the file, so it is called only when a line is needed. With
   * `lineNumbers`, every item needs its line, and the number is recorded with the item's offset instead.
   */
  linesBefore(): number;
  /** Whether the text follows a CR, so that an LF at its start ends no line. */
  readonly afterCr: boolean;
}

export interface BadRecord {
  readonly problem: string;
  readonly code: "INVALID_CSV" | "INVALID_JSON" | "PARSE_FAILED";
  /** Counted from the start of the parser's text. */
  readonly line: number;
  readonly text: string;
  readonly cause: unknown;
}

/** Turns text into items, one at a time. Each text that it is fed consists of whole lines. */
export interface ItemParser<T> {
  next(): T | typeof MORE;
  /** The line of the file on which the last item started. */
  lineOfItem(): number;
  /** Gives the parser its next text. The previous text must be used up. */
  feed(text: string): void;
  /** Called at the end of the file, or with the `problem` that makes the next line unreadable. Throws on any problem. */
  finish(problem: string | undefined): void;
}

/** The base of the parser of each format. It follows the lines of the text. */
export abstract class Parser<T> implements ItemParser<T> {
  /** How many lines the parser has consumed. */
  protected lines: number = 0;
  protected text: string = "";
  protected at: number = 0;
  #afterCr: boolean;
  #linesBefore: number | undefined;
  /**
   * The position of the next LF and the next CR, or the text's length if there is none. Caching them keeps the search
   * linear: a file with no CR is searched for one only once per text.
   */
  #lf: number = -1;
  #cr: number = -1;

  constructor(private readonly origin: Origin) {
    this.#afterCr = origin.afterCr;
  }

  abstract next(): T | typeof MORE;

  /** This is right for an item of one line. */
  lineOfItem(): number {
    return this.lineInFile(this.lines);
  }

  feed(text: string): void {
    this.at = this.#afterCr && text.charCodeAt(0) === LF ? 1 : 0;
    this.#afterCr = text.charCodeAt(text.length - 1) === CR;
    this.text = text;
    this.#lf = this.#cr = -1;
  }

  finish(problem: string | undefined): void {
    if (problem) throw this.error(problem, this.lines + 1);
  }

  /** `line` counts from the start of this parser's text. */
  protected error(problem: string, line: number, cause?: unknown): Error {
    return fileError(this.origin.path, problem, this.lineInFile(line), cause);
  }

  /** Converts a line of this parser's text to a line of the file. */
  protected lineInFile(line: number): number {
    this.#linesBefore ??= this.origin.linesBefore();
    return this.#linesBefore + line;
  }

  /** Returns what `recover` makes of a bad record, or throws if there is no `recover`. */
  protected reject<R>(record: BadRecord, recover: ((error: FileError, text: string) => R) | undefined): R {
    const error = this.error(record.problem, record.line, record.cause) as Error & { code?: string };
    error.code ??= record.code;
    if (recover) return recover(error as FileError, record.text);
    throw error;
  }

  /** The first `character` at or after `from`, or the text's length. */
  protected find(character: string, from: number): number {
    const found = this.text.indexOf(character, from);
    return found < 0 ? this.text.length : found;
  }

  /** Where the line that holds `from` ends. */
  protected lineEnd(from: number): number {
    if (this.#lf < from) this.#lf = this.find("\n", from);
    if (this.#cr < from) this.#cr = this.find("\r", from);
    return Math.min(this.#cr, this.#lf);
  }

  /** Skips the line ending that `lineEnd` found, and returns where the next line starts. */
  protected skipEnding(end: number): number {
    this.lines++;
    return this.#lf === end + 1 ? end + 2 : end + 1;
  }
}
