import type { Sample, SampleRow } from "./sample.js";

/** In a tie the earlier wins, as it is the less likely to be part of a value: `1,5;2,5` is two numbers. */
export const DELIMITERS: readonly string[] = ["\t", ";", ",", "|"];

/** How evenly a delimiter splits the rows: 0 if it does not seem to be one at all. */
export function evenness({ rows }: Sample): number {
  const widths = rows.map(({ cells, isBroken }) => (isBroken ? 0 : cells.length));
  const top = widths.findIndex((width) => width > 1);
  const table = widths.slice(top);
  const split = table.filter((width) => width > 1);
  // Below a first row that it does not split, it must split most rows, or it is only part of some values.
  if (top < 0 || (top > 0 && (split.length < 2 || split.length * 2 <= table.length))) return 0;
  // A row below the header may be short, and that counts for a little less than being as wide.
  function scoreAt(width: number): number {
    const below = split.slice(split.indexOf(width));
    return below.reduce((score, each) => score + (each === width ? 1 : each < width ? 0.6 : 0), 0);
  }
  return Math.max(...[...new Set(split)].map(scoreAt));
}

/** Whether a space follows every delimiter of a row. One at its very end needs none. */
export function isSpaced({ text }: SampleRow, delimiter: string): boolean {
  const [, ...rest] = text.replace(/"[^"]*"/g, '"').split(delimiter);
  const cells = rest.slice(0, rest.findLastIndex((cell) => cell !== "") + 1);
  return cells.length > 0 && cells.every((cell) => cell.startsWith(" "));
}
