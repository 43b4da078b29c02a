// Scoring one reading of a sample: one dialect, with one row as the top of the table. The score is the product of four
// factors, each from 0 to 1:
//
//   evenness      how many rows have as many cells as the top row
//   cleanliness   how many cells look like one value, of the same kind as the rest of their column
//   names         how much the top row looks like the names of those columns, and not like more data
//   preamble      how little the rows above it look like part of the table
//
// The weights were chosen against the generated files of test/node/csv-detection.test.js.

import { sum } from "../../../protocol/bounds.js";
import { type CellKind, isTyped, kindOf } from "./cell-kind.js";
import { isFilled } from "./row-splitter.js";
import { isSpaced, type Sample, type SampleRow } from "./sample.js";

export const DELIMITERS: readonly string[] = [",", "\t", ";", "|"];

export interface Reading {
  readonly sample: Sample;
  /** The index in the sample of the header, or of the first full row if there is no header. */
  readonly top: number;
}

/** What the cells below a header say about it. */
export interface Evidence {
  readonly cleanliness: number;
  readonly names: number;
  /** For each column, whether its name is plain text while its values are numbers, dates or codes. */
  readonly contrasts: readonly boolean[];
}

/** The kinds of cell are examined in the first rows of the first columns, so that detection takes little time. */
const EXAMINED_ROWS: number = 20;
const EXAMINED_COLUMNS: number = 20;

const CLEANLINESS: Partial<Record<CellKind, number>> = { list: 0.6, fragment: 0.3 };

function mean(values: readonly number[]): number {
  return values.length === 0 ? 1 : values.reduce(sum, 0) / values.length;
}

/** `fewest` to `most` cells make a full row. A row with more counts as `excess`. */
export function evennessOf(rows: readonly SampleRow[], fewest: number, most: number, excess: number): number {
  return mean(
    rows.map(({ cells, width, isBroken }) => {
      if (isBroken) return 0;
      if (width > most) return excess;
      if (cells.length >= fewest) return 1;
      return cells.length > 1 ? 0.4 : 0.1;
    }),
  );
}

/** The kind that most of a column's cells have, and the share of the cells that have it. */
function usualKind(kinds: readonly CellKind[]): { usual: CellKind; share: number } {
  const counts = new Map<CellKind, number>();
  for (const kind of kinds) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const [usual, count] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a), ["missing", 0]);
  return { usual, share: count / (kinds.length || 1) };
}

/** Examines the kinds of a table's cells, and compares `header` with them if there is one. */
export function evidenceOf({ sample, top }: Reading, header: SampleRow | undefined): Evidence {
  const delimiter = String.fromCharCode(sample.syntax.delimiter);
  const rows = sample.rows.slice(header ? top + 1 : top).slice(0, EXAMINED_ROWS);
  const columnCount = Math.min((sample.rows[top] as SampleRow).cells.length, EXAMINED_COLUMNS);
  const values = new Set(header ? rows.flatMap(({ cells }) => cells.slice(0, columnCount)) : []);
  const cellScores: number[] = [];
  const nameScores: number[] = [];
  const contrasts: boolean[] = [];
  for (let place = 0; place < columnCount; place++) {
    const kinds = rows.map(({ cells }) => kindOf(cells[place] ?? "", delimiter)).filter((kind) => kind !== "missing");
    const { usual, share } = usualKind(kinds);
    const name = header?.cells[place] ?? "";
    const kind = kindOf(name, delimiter);
    // A column whose name is a list too is more likely to be several columns that were not split.
    const cleanlinessOf = (cell: CellKind): number =>
      CLEANLINESS[kind === "list" && cell === kind ? "fragment" : cell] ?? 1;
    for (const cell of kinds) cellScores.push(cleanlinessOf(cell) * (cell === usual ? 1 : 0.8));
    if (!header) continue;
    const isYear = /^(19|20)\d\d$/.test(name) && rows.every(({ cells }) => cells[place]?.length !== 4);
    const differs = kind === "words" || (isTyped(kind) && usual !== "code" && kind !== usual);
    contrasts[place] = differs && isTyped(usual) && share >= 0.7 && kinds[0] !== "words";
    if (contrasts[place]) nameScores.push(1);
    // An unnamed column is usual for row names, but not at the end of a header if it is full of data.
    else if (!isFilled(name))
      nameScores.push(place < header.width ? 0.8 : 0.8 * (1 - kinds.length / (rows.length || 1)));
    // The first row is the header unless there is evidence against that, whatever its names are.
    else if (values.has(name)) nameScores.push(top === 0 ? 0.5 : 0);
    else nameScores.push(differs || isYear ? 0.8 : 0.5);
  }
  return { cleanliness: mean(cellScores), names: mean(nameScores), contrasts };
}

export function looksLikeComment({ text }: SampleRow): boolean {
  return /^"?#[\s#]/.test(text);
}

/** Whether a blank line comes before the header, in a file that does not have one after every row. */
export function followsBlankLine({ sample: { rows }, top }: Reading): boolean {
  const gapBefore = (index: number): boolean => (rows[index]?.line ?? 0) > (rows[index - 1]?.lastLine ?? Infinity) + 1;
  return gapBefore(top) && !gapBefore(top + 1);
}

/**
 * What a row above the header is, judged by how it splits. A "title" is one cell, and a "narrow" row has fewer cells than
 * the header. A "wide" row has at least as many, and so has "prose", but with a space after each delimiter.
 */
type Role = "comment" | "title" | "narrow" | "wide" | "prose";
export function roleOf(row: SampleRow, { sample, top }: Reading): Role {
  const header = sample.rows[top] as SampleRow;
  const delimiter = String.fromCharCode(sample.syntax.delimiter);
  const isProse = isSpaced(row, delimiter) && !isSpaced(header, delimiter);
  if (looksLikeComment(row) && (isProse || row.width !== header.width || row.width === 1)) return "comment";
  if (row.width >= header.width) return isProse ? "prose" : "wide";
  return row.width === 1 ? "title" : "narrow";
}

/** The preamble factor, which is that of the row that is least likely to be skipped rightly. */
export function preambleOf(reading: Reading, contrasts: readonly boolean[]): number {
  const { sample, top } = reading;
  const { width } = sample.rows[top] as SampleRow;
  const isSetApart = followsBlankLine(reading);
  function factorOf(row: SampleRow): number {
    const role = roleOf(row, reading);
    if (role === "comment") return 0.97;
    // One cell above two columns may also be the header of a single column whose values contain the delimiter.
    if (role === "title") return width > 2 || isSetApart ? 0.95 : 0.8;
    if (role === "narrow") return 0.9;
    // A row as wide as the header is nearly always the real header, above a row of units or of data.
    if (!contrasts.includes(true)) return 0.3;
    const key = row.cells[0] as string;
    const isKeyAndValue = key.endsWith(":") || (width === 2 && top > 1 && contrasts[0] && !/\d/.test(key));
    return isSetApart || isKeyAndValue || role === "prose" || looksLikeComment(row) ? 1 : 0.4;
  }
  const above = sample.rows.slice(0, top);
  // A wrong delimiter can make a perfect table of the last few rows, so a table should outweigh what is skipped for it.
  const kept = sample.rows.length - top - 0.8;
  const skipped = isSetApart ? 0 : above.filter((row) => !looksLikeComment(row)).length;
  return Math.min(1, ...above.map(factorOf)) * (kept / (kept + 0.1 * skipped + (top > 0 ? 0.1 : 0)));
}

/** A factor for a top row that is suspect by itself: a comment, or one cell that another delimiter would split. */
export function topRowFactor(row: SampleRow, hasHeader: boolean): number {
  const unquoted = row.text.replace(/"[^"]*"/g, "");
  if (row.cells.length === 1 && DELIMITERS.some((delimiter) => unquoted.includes(delimiter))) return 0.05;
  return hasHeader && looksLikeComment(row) ? 0.7 : 1;
}
