import { MORE, type Origin } from "../parser.js";
import { isFilled, RowSplitter, type Syntax } from "./row-splitter.js";

/** One of a file's first rows. */
export interface SampleRow {
  readonly cells: readonly string[];
  readonly text: string;
  /** The numbers of its first and last lines in the file. */
  readonly line: number;
  readonly lastLine: number;
  /** Whether it has text after a closing quote. */
  readonly isBroken: boolean;
}

/** A file's first rows that are not blank, as one dialect reads them. */
export interface Sample {
  readonly syntax: Syntax;
  readonly rows: readonly SampleRow[];
  /** The line of a quote within which the text ended, or 0. */
  readonly quoteLine: number;
}

/** How many rows are searched for the header. */
export const HEADER_ROWS: number = 100;

class SampleParser extends RowSplitter<SampleRow> {
  constructor(
    private readonly start: Origin,
    syntax: Syntax,
  ) {
    super(start, { ...syntax, skipBlank: true, maxLineBytes: Infinity });
  }

  next(): SampleRow | typeof MORE {
    if (!this.split()) return MORE;
    const before = this.start.linesBefore();
    const [line, lastLine] = [before + this.rowLine, before + this.lines];
    return {
      cells: this.cells.slice(0, this.count),
      text: this.rowText(),
      line,
      lastLine,
      isBroken: this.strayLine > 0,
    };
  }
}

export function sampleOf(text: string, origin: Origin, syntax: Syntax): Sample {
  const parser = new SampleParser(origin, syntax);
  const rows: SampleRow[] = [];
  parser.feed(text);
  for (let row = parser.next(); row !== MORE && rows.length <= HEADER_ROWS; row = parser.next()) rows.push(row);
  return { syntax, rows, quoteLine: parser.openLine && origin.linesBefore() + parser.openLine };
}

/** The number of cells up to the last that is filled. */
export function widthOf({ cells }: SampleRow): number {
  return cells.findLastIndex(isFilled) + 1;
}

export function linesIn(text: string, most: number = Infinity): number {
  let lines = 0;
  for (const _ of text.matchAll(/\r\n?|\n/g)) if (++lines >= most) break;
  return lines;
}
