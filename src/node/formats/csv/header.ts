// Finding a table's header among a file's first rows.

import { show } from "../../../support/show.js";
import type { Columns } from "./row-parser.js";
import { isFilled } from "./row-splitter.js";
import { HEADER_ROWS, type Sample, type SampleRow, widthOf } from "./sample.js";

export interface Header extends Columns {
  readonly row: SampleRow;
}

/** Why a sample has no header that can be trusted. */
export interface Doubt {
  readonly problem: string;
  readonly line?: number | undefined;
}

const ADVICE: string = "Pass columns to find the header by its names, or skipLines to pass over the lines above it";

/** A repeated name becomes `tag_2`, and an empty one `column1`. Neither takes a name that the file itself has. */
function namesOf(row: SampleRow): string[] {
  const typed = row.cells.slice(0, widthOf(row)).map((cell) => cell.trim());
  const reserved = new Set(typed);
  const copies = new Map<string, number>();
  return typed.map((cell, place) => {
    const base = cell || `column${place + 1}`;
    let copy = copies.get(base) ?? (cell || !reserved.has(base) ? 0 : 1);
    let name = base;
    while (copy++ > 0) {
      name = `${base}_${copy}`;
      if (!reserved.has(name)) break;
    }
    copies.set(base, copy);
    reserved.add(name);
    return name;
  });
}

function folded(name: string): string {
  return name.trim().normalize().toLowerCase();
}

function listed(names: readonly string[]): string {
  return names.slice(0, 30).map(show).join(", ") + (names.length > 30 ? ", …" : "");
}

/** The first row that has all of `columns`. */
export function headerWith(columns: readonly string[], { rows }: Sample): Header | Doubt {
  let nearest = { missing: columns, names: [] as string[], line: undefined as number | undefined };
  for (const row of rows.slice(0, HEADER_ROWS)) {
    const names = namesOf(row);
    const loose = names.map(folded);
    const places = columns.map((column) =>
      names.includes(column) ? names.indexOf(column) : loose.indexOf(folded(column)),
    );
    const missing = columns.filter((_, index) => places[index] === -1);
    if (missing.length === 0) return { row, keys: columns, places, width: names.length };
    const gain = nearest.missing.length - missing.length;
    if (gain > 0 || (gain === 0 && names.length > nearest.names.length)) nearest = { missing, names, line: row.line };
  }
  const found =
    nearest.line === undefined ? "The file has no rows" : `The nearest to a header has ${listed(nearest.names)}`;
  return {
    problem: `no header has all the columns: ${listed(nearest.missing)} cannot be found. ${found}`,
    line: nearest.line,
  };
}

/** How many rows at the top are a title: only their first cell is filled, above a table of three or more columns. */
function titleRows(rows: readonly SampleRow[]): number {
  const top = rows.findIndex((row) => widthOf(row) > 1);
  if (top <= 0 || widthOf(rows[top] as SampleRow) < 3) return 0;
  // One column with a delimiter in one of its values is no table.
  const below = rows.slice(top + 1);
  const isTable =
    below.length > 0 ? below.filter(({ cells }) => cells.length > 1).length * 2 >= below.length : top <= 3;
  return isTable ? top : 0;
}

/** The first row below any title, unless the rows below it cast doubt on that. */
export function firstHeader({ rows }: Sample): Header | Doubt {
  const [row, ...data] = rows.slice(titleRows(rows)) as [SampleRow, ...SampleRow[]];
  const keys = namesOf(row);
  const [first] = data;
  if (first && !first.isBroken && widthOf(first) > keys.length) {
    const problem = `it has ${widthOf(first)} cells, but line ${row.line}, which would be the header, has ${keys.length}`;
    return { problem: `${problem}. ${ADVICE}`, line: first.line };
  }
  const unnamed = keys.filter(
    (_, place) => !isFilled(row.cells[place] as string) && data.some(({ cells }) => isFilled(cells[place] ?? "")),
  );
  if (unnamed.length > 1) {
    return {
      problem: `it would be the header, but ${unnamed.length} columns that hold data have no name. ${ADVICE}`,
      line: row.line,
    };
  }
  return { row, keys, places: keys.map((_, place) => place), width: keys.length };
}
