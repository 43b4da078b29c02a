import { CharacterFinder } from "../../scan/character-finder.js";
import { BACKSLASH, type Dialect, isEnding, LF, QUOTE, SPACE, TAB } from "../../scan/grammar.js";
import { encodedLength } from "../../text/encoding.js";
import { MAX_CELLS, openQuoteProblem, TOO_MANY_CELLS_PROBLEM, tooLongProblem } from "../../text/problems.js";
import { type Origin, Parser } from "../parser.js";

/** A dialect of CSV, and the limit on its rows. */
export interface Syntax extends Dialect {
  readonly delimiter: number;
  readonly encoding: string;
  readonly maxLineBytes: number;
}

/**
 * Each `+=` on a string keeps an object for the new piece, and a large cell with doubled quotes has millions of pieces.
 * So once a field is this long, its pieces are collected and joined in batches. Shorter fields are faster with `+=`.
 */
const LONG_FIELD_LENGTH: number = 1024;
const PIECES_PER_BATCH: number = 4096;

/** Splits text into rows of cells, by the grammar in scan/grammar.ts. A row may span any number of texts. */
export abstract class RowSplitter<T> extends Parser<T> {
  /** The first `count` cells belong to the row that was read last. The array is reused for the next row. */
  protected cells: string[] = [];
  protected count: number = 0;
  /** The line on which the last row began. */
  protected rowLine: number = 0;
  /** The line on which the last row had text after a closing quote, or 0. */
  protected strayLine: number = 0;
  /** The line on which the quote before that text was opened. */
  protected strayQuoteLine: number = 0;
  readonly #delimiters: CharacterFinder;
  // The position of the next delimiter, quote and backslash. Each is searched for again only once reading has gone
  // beyond it, so that no part of the text is searched twice.
  #delimiterAt: number = -1;
  #quoteAt: number = -1;
  #backslashAt: number = -1;
  #rowStart: number = 0;
  #rowEnd: number = 0;
  /** The part of the row that was in earlier texts, and its size in the file. */
  #earlier: string = "";
  #earlierBytes: number = 0;
  /** The quoted field that is being read. */
  #field: string = "";
  /** The end of a long field, not yet joined to the rest. */
  readonly #pieces: string[] = [];
  #isOpen: boolean = false;
  #quoteLine: number = 0;

  constructor(
    origin: Origin,
    protected readonly syntax: Syntax,
  ) {
    super(origin);
    this.#delimiters = new CharacterFinder(syntax.delimiter);
  }

  /** The line of a quote that is still open, or 0. */
  get openLine(): number {
    return this.#isOpen ? this.#quoteLine : 0;
  }

  override feed(text: string): void {
    super.feed(text);
    this.#delimiterAt = this.#quoteAt = this.#backslashAt = -1;
    this.#delimiters.setText(text);
    this.#rowStart = 0;
    // Storing a new string in an array is much cheaper while the array is new too.
    this.cells = this.cells.slice();
    // The LF of a CRLF that was cut in two ends no line, but is part of a field.
    if (this.#isOpen) this.#field += text.slice(0, this.at);
  }

  override finish(problem: string | undefined): void {
    super.finish(problem);
    if (this.#isOpen) throw this.error(openQuoteProblem(), this.#quoteLine);
  }

  /** The last row as it was typed. */
  protected rowText(): string {
    return this.#earlier + this.text.slice(this.#rowStart, this.#rowEnd);
  }

  /** Reads the next row into `cells`. False if the text ends first. */
  protected split(): boolean {
    if (this.#isOpen ? this.text === "" : !this.#beginRow()) return false;
    const { text, cells } = this;
    const { delimiter, spaced } = this.syntax;
    let { at, count } = this;
    let end = this.lineEnd(at);
    if (this.#quoteAt < at) this.#quoteAt = this.find('"', at);
    const hasQuote = this.#isOpen || (this.#quoteAt < end && !this.syntax.ignoresQuotes);
    for (let isOpen = this.#isOpen; ; isOpen = false) {
      if (isOpen || (hasQuote && at < end && text.charCodeAt(at) === QUOTE)) {
        if (!isOpen) this.#quoteLine = this.lines + 1;
        at = this.#readQuoted(at, end);
        if (at < 0) return this.#suspend(count);
        end = this.lineEnd(at);
        if (at < end && text.charCodeAt(at) !== delimiter) at = this.#skipStrayText(at, end);
        cells[count++] = this.#field;
      } else {
        const stop = this.#cellEnd(at, end);
        cells[count++] = text.slice(at, stop);
        at = stop;
      }
      if (at === end) break;
      if (count === MAX_CELLS) throw this.error(TOO_MANY_CELLS_PROBLEM, this.rowLine);
      at += spaced && text.charCodeAt(at + 1) === SPACE ? 2 : 1;
    }
    this.count = count;
    this.#rowEnd = end;
    this.at = this.skipEnding(end);
    if (this.#earlierBytes > 0 && this.#bytesUpTo(end) > this.syntax.maxLineBytes) {
      throw this.error(tooLongProblem(this.syntax.maxLineBytes), this.rowLine);
    }
    return true;
  }

  /** Skips any blank lines and comments. Returns false if the text ends first. */
  #beginRow(): boolean {
    const { text } = this;
    while (this.at < text.length && this.#isSkipped(this.at)) this.at = this.skipEnding(this.lineEnd(this.at));
    if (this.at >= text.length) return false;
    this.#rowStart = this.at;
    this.rowLine = this.lines + 1;
    this.count = this.strayLine = this.#earlierBytes = 0;
    this.#earlier = "";
    return true;
  }

  #isSkipped(lineStart: number): boolean {
    const { text } = this;
    const { skipBlank, delimiter, comment } = this.syntax;
    if (comment !== undefined && text.charCodeAt(lineStart) === comment) return true;
    if (!skipBlank) return false;
    for (let at = lineStart; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code !== SPACE && code !== TAB && code !== delimiter) return isEnding(code);
    }
    return true;
  }

  #cellEnd(at: number, lineEnd: number): number {
    if (this.#delimiterAt < at) this.#delimiterAt = this.#delimiters.next(at);
    return Math.min(this.#delimiterAt, lineEnd);
  }

  /** Reads a quoted field, or more of one, into `#field`. Returns the place after it, or -1 if the text ends first. */
  #readQuoted(start: number, lineEnd: number): number {
    const from = this.#isOpen ? start : start + 1;
    const quote = this.find('"', from);
    // Most quoted fields are on one line and hold no quote. This method handles them, and is small enough to be inlined.
    if (this.#isOpen || this.syntax.escapes || quote >= lineEnd || this.text.charCodeAt(quote + 1) === QUOTE) {
      return this.#readQuotedInPieces(from, quote, lineEnd);
    }
    this.#field = this.text.slice(from, quote);
    return quote + 1;
  }

  #readQuotedInPieces(start: number, firstQuote: number, lineEnd: number): number {
    const { text } = this;
    let from = start;
    let field = this.#isOpen ? this.#field : "";
    let stop = firstQuote;
    for (let at = from; ; ) {
      if (stop < at) stop = this.find('"', at);
      if (this.syntax.escapes && this.#backslashAt < at) this.#backslashAt = this.find("\\", at);
      const mark = this.syntax.escapes ? Math.min(stop, this.#backslashAt) : stop;
      const next = mark + 1 < text.length ? text.charCodeAt(mark + 1) : LF;
      if (mark === stop && next !== QUOTE) break;
      // A backslash before anything other than a quote or a backslash stays as it was typed.
      if (next === QUOTE || next === BACKSLASH) {
        const piece = text.slice(from, mark);
        if (field.length < LONG_FIELD_LENGTH) field += piece;
        else if (this.#pieces.push(piece) === PIECES_PER_BATCH) field += this.#takePieces();
        from = mark + 1;
      }
      at = mark + 2;
    }
    if (this.#pieces.length > 0) field += this.#takePieces();
    this.#field = field + text.slice(from, stop);
    for (let end = lineEnd; end < stop; ) end = this.lineEnd(this.skipEnding(end));
    this.#isOpen = stop === text.length;
    return this.#isOpen ? -1 : stop + 1;
  }

  #takePieces(): string {
    return this.#pieces.splice(0).join("");
  }

  /** Skips what follows a closing quote, up to the end of its cell. Spaces alone do no harm. */
  #skipStrayText(at: number, lineEnd: number): number {
    const stop = this.#cellEnd(at, lineEnd);
    if (this.strayLine === 0 && isFilled(this.text.slice(at, stop))) {
      this.strayLine = this.lines + 1;
      this.strayQuoteLine = this.#quoteLine;
    }
    return stop;
  }

  #suspend(count: number): false {
    const { text } = this;
    const { maxLineBytes } = this.syntax;
    this.#earlierBytes = this.#bytesUpTo(text.length);
    if (this.#earlierBytes > maxLineBytes) throw this.error(openQuoteProblem(maxLineBytes), this.#quoteLine);
    this.#earlier += text.slice(this.#rowStart);
    this.count = count;
    this.text = "";
    this.at = 0;
    return false;
  }

  #bytesUpTo(end: number): number {
    return this.#earlierBytes + encodedLength(this.text.slice(this.#rowStart, end), this.syntax.encoding);
  }
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== "";
}
