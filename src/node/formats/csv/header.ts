// Turning a header row into the keys of the rows below it.

import { show } from "../../../support/show.js";
import type { Columns } from "./row-parser.js";
import { HEADER_ROWS, type Sample, type SampleRow } from "./sample.js";

/** Why a file cannot be read as it is. The problem ends with the options that would read it. */
export interface CsvProblem {
  readonly problem: string;
  readonly line?: number | undefined;
}

/** A repeated name becomes `tag_2`, and an empty one `column1`. Neither takes a name that the file itself has. */
export function namesOf(row: SampleRow): string[] {
  const typed = row.cells.map((cell) => cell.trim());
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

/** The columns of a table that uses all of `names`. Those from `namedCount` on appear only on rows that fill them. */
export function allColumns(names: readonly string[], namedCount: number = names.length): Columns {
  const keys = names.slice(0, namedCount);
  return {
    keys,
    places: keys.map((_, place) => place),
    width: namedCount,
    namedCount,
    optionalKeys: names.slice(namedCount),
  };
}

export function listed(names: readonly string[]): string {
  return names.slice(0, 30).map(show).join(", ") + (names.length > 30 ? ", …" : "");
}

export function folded(name: string): string {
  return name.trim().normalize().toLowerCase();
}

/** The first row of a sample that has all of `wanted`, or else a problem that describes the nearest row. */
export function findColumns(
  wanted: readonly string[],
  { rows }: Sample,
): { top: number; columns: Columns } | CsvProblem {
  const foldedWanted = wanted.map(folded);
  let nearest = { missing: wanted, names: [] as string[], line: undefined as number | undefined };
  for (const [top, row] of rows.slice(0, HEADER_ROWS).entries()) {
    const names = namesOf(row).slice(0, row.width);
    const exact = new Map(names.map((name, place) => [name, place]));
    const loose = new Map(names.map((name, place) => [folded(name), place] as const).reverse());
    const places = wanted.map((name, index) => exact.get(name) ?? loose.get(foldedWanted[index] as string) ?? -1);
    const missing = wanted.filter((_, index) => places[index] === -1);
    if (missing.length === 0)
      return {
        top,
        columns: { keys: wanted, places, width: row.cells.length, namedCount: row.width, optionalKeys: [] },
      };
    const gain = nearest.missing.length - missing.length;
    if (gain > 0 || (gain === 0 && names.length > nearest.names.length)) nearest = { missing, names, line: row.line };
  }
  const { missing, names, line } = nearest;
  const found = line === undefined ? "The file has no rows" : `The nearest to a header has ${listed(names)}`;
  return { problem: `no header has all the columns: ${listed(missing)} cannot be found. ${found}`, line };
}
