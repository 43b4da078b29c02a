// Many tab-separated and one-column files have no quoting, and their values may start or end with a quote character.

import { show } from "../../../support/show.js";
import { ESCAPE_ADVICE, QUOTE_ADVICE } from "../../text/problems.js";
import { type CellKind, isTyped, kindOf } from "./cell-kind.js";
import { isDelimiter } from "./options.js";
import type { Syntax } from "./row-splitter.js";
import { HEADER_ROWS, type Sample, type SampleRow } from "./sample.js";

/** How many rows with no delimiter must follow the header to show that a file has one column. */
const MIN_ONE_COLUMN_ROWS: number = 10;

/**
 * Whether a tab-separated row that spans lines looks like several rows of `width` cells, joined by quotes that were
 * meant as text. If so, returns the kind of value that those rows start with.
 */
export function swallowedRowsKind(text: string, width: number): CellKind | undefined {
  const lines = text.split(/\r\n?|\n/, HEADER_ROWS).map((line) => line.split("\t"));
  const [first, second] = lines.filter((cells) => cells.length === width).map(([cell]) => kindOf(cell as string, "\t"));
  return width > 1 && first === second ? first : undefined;
}

/**
 * Whether the quotes in a tab-separated sample are ordinary characters. That is so if they break the quoting rules
 * somewhere, and nothing shows that the writer knew those rules: a quoted header, or a cell that needed its quotes.
 */
export function hasBareQuotesBetweenTabs({ rows, quoteLine }: Sample, isWhole: boolean): boolean {
  const header = rows.find(({ cells }) => cells.length > 1);
  if (!header || (!header.isBroken && header.line === header.lastLine && /(^|\t)"/.test(header.text))) return false;
  let breaksRules = isWhole && quoteLine > 0;
  for (const { cells, text, line, lastLine, isBroken } of rows) {
    const swallowed = lastLine > line ? swallowedRowsKind(text, header.cells.length) : undefined;
    if (isBroken && text.includes('\\"')) return false;
    if (isBroken || (swallowed && isTyped(swallowed))) breaksRules = true;
    else if (!swallowed && cells.some((cell) => /[\t\r\n]/.test(cell) || !text.includes(cell))) return false;
  }
  return breaksRules;
}

/**
 * Whether the quotes in a sample that holds no delimiter are ordinary characters. That is so if the header is not quoted,
 * some rows start with a quote, and all of those rows are plain text, such as `"Blue" Monday`.
 */
export function hasBareQuotesInOneColumn({ rows: [header, ...rows], quoteLine }: Sample): boolean {
  if (!header || header.text.startsWith('"') || rows.length < MIN_ONE_COLUMN_ROWS || quoteLine > 0) return false;
  const startingWithQuote = rows.filter(({ text }) => text.startsWith('"'));
  return startingWithQuote.length > 0 && startingWithQuote.every((row) => isPlainText(row, header));
}

/** Whether a row that starts with a quote has text after the closing quote, and no kind of quoting explains that. */
function isPlainText({ text, line, lastLine, isBroken }: SampleRow, header: SampleRow): boolean {
  if (!isBroken || lastLine > line || text.includes('\\"')) return false;
  // If the character after the closing quote is in the header too, it may be the file's delimiter, such as a space.
  const next = characterAfterQuotes(text);
  return next !== undefined && !header.text.includes(next);
}

/** The character that follows a quoted value at the start of a row. */
function characterAfterQuotes(text: string): string | undefined {
  return /^"[^"]*"([^"])/.exec(text)?.[1];
}

/**
 * The problem with a row that has text after a closing quote, and the option that is likely to read it.
 *
 * @param openingLine - The line on which the quote opened, if that is an earlier line.
 */
export function strayTextProblem(text: string, { escapes }: Syntax, openingLine?: number): string {
  const between = characterAfterQuotes(text);
  let advice = QUOTE_ADVICE;
  if (!escapes && text.includes('\\"')) advice = ESCAPE_ADVICE;
  else if (isDelimiter(between))
    advice += `. If ${show(between)} separates its cells, pass { delimiter: ${show(between)} }`;
  const opening = openingLine === undefined ? "" : `The quote opened on line ${openingLine}. `;
  return `it has text after a closing quote. ${opening}${advice}`;
}
