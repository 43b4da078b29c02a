// Detecting how to read a CSV file. Each candidate delimiter splits the first rows into a sample. Then:
//
// 1. If just one delimiter gives even rows, it is the delimiter, and a first line with no empty cell is the header,
//    unless it is a comment or a blank line sets it apart.
// 2. Otherwise rank.ts chooses the reading with the best score.
// 3. The choice is an error if it has a rival, or would skip rows of data. The error names the options that settle it.

import { show } from "../../../support/show.js";
import { encodedLength, leadByteTest } from "../../text/encoding.js";
import { openQuoteProblem, TOO_MANY_CELLS_PROBLEM, tooLongProblem } from "../../text/problems.js";
import { allColumns, type CsvProblem, findColumns, listed, namesOf } from "./header.js";
import { type CsvSettings, isDelimiter } from "./options.js";
import { earlierData, earlierHeader, followsBlankLine, looksLikeComment } from "./preamble.js";
import { hasBareQuotesBetweenTabs, hasBareQuotesInOneColumn, strayTextProblem } from "./quoting.js";
import { bestReading, type Choice } from "./rank.js";
import type { Columns } from "./row-parser.js";
import { isFilled, type Syntax } from "./row-splitter.js";
import {
  delimiterOf,
  HEADER_ROWS,
  hasRightSpacing,
  isSpaced,
  type Reading,
  type Sample,
  type SampleRow,
  sampleOf,
} from "./sample.js";
import { DELIMITERS } from "./score.js";

/** How to read a file's rows. */
export interface Detected {
  readonly syntax: Syntax;
  readonly columns: Columns | undefined;
  /** The number of the last line before the rows. */
  readonly lastLine: number;
}

/** The start of a file, as whole lines. */
export interface Head {
  readonly text: string;
  /** Whether the text is all that the file has left. */
  readonly isWhole: boolean;
  readonly linesBefore: number;
  readonly encoding: string;
}

/** A control character that stands for no delimiter, for one column whose values contain commas. */
const NO_DELIMITER: string = "\x1f";

/** Excel's way of naming the delimiter. Saving again may add delimiters after it. */
const SEP_LINE: RegExp = /^"?sep=(.)"?(?:\1|[ ,;])*(?:\r\n|[\r\n]|$)/i;
const CODE_FENCE: RegExp = /^\s*(```|~~~)/;
const JSON_START: RegExp = /^\[?\{"[^"]*":/;

function samplesOf(
  { text, isWhole, linesBefore, encoding }: Head,
  given: string | undefined,
  settings: CsvSettings,
): Sample[] {
  const { header, quote, comment, skipBlank, escapes, maxLineBytes } = settings;
  function split(delimiter: string, spaced: boolean, ignoresQuotes: boolean): Sample {
    const code = delimiter.charCodeAt(0);
    const isLeadByte = escapes || code >= 0x40 ? leadByteTest(encoding) : undefined;
    const dialect = { delimiter: code, spaced, ignoresQuotes, comment: comment?.charCodeAt(0), escapes, skipBlank };
    return sampleOf(text, linesBefore, { ...dialect, isLeadByte, encoding, maxLineBytes });
  }
  const delimiters = given
    ? [given]
    : DELIMITERS.filter((each) => each !== comment && (each === "," || text.includes(each)));
  const mayHaveOneColumn = header === true || (header !== false && header.length === 1);
  if (!given && mayHaveOneColumn && text.includes(",")) delimiters.push(NO_DELIMITER);
  const detectsQuoting = quote === undefined && !escapes && text.includes('"');
  const hasDelimiter = delimiters.some((each) => text.includes(each));
  function hasBareQuotes(sample: Sample, delimiter: string): boolean {
    if (!hasDelimiter) return hasBareQuotesInOneColumn(sample);
    return delimiter === "\t" && hasBareQuotesBetweenTabs(sample, isWhole);
  }
  return delimiters.flatMap((delimiter) => {
    let plain = split(delimiter, false, quote === false);
    if (detectsQuoting && hasBareQuotes(plain, delimiter)) plain = split(delimiter, false, true);
    const mayBeSpaced = header === true && delimiter !== " " && plain.rows.some((row) => isSpaced(row, delimiter));
    return mayBeSpaced ? [plain, split(delimiter, true, plain.syntax.ignoresQuotes === true)] : [plain];
  });
}

/** Whether every row of a sample has the same number of cells, two or more. */
function isEven(sample: Sample, { header }: CsvSettings): boolean {
  const { rows } = sample;
  const width = typeof header === "boolean" ? (rows[0]?.cells.length ?? 0) : header.length;
  if (width < 2 || rows.length === 0 || (header === true && !hasRightSpacing({ sample, top: 0 }))) return false;
  return rows.every(({ cells, isBroken }) => cells.length === width && !isBroken);
}

/** Whether line 1 of an even sample is the header. A comment, or lines above a blank line, may be even by chance. */
function startsWithHeader(sample: Sample): boolean {
  const first = sample.rows[0] as SampleRow;
  const isComment = looksLikeComment(first) && sample.syntax.spaced;
  return first.cells.every(isFilled) && !isComment && !sample.rows.some((_, top) => followsBlankLine({ sample, top }));
}

function choose(samples: readonly Sample[], settings: CsvSettings): Choice | undefined {
  const [even, ...others] = samples.filter((sample) => isEven(sample, settings));
  if (!even || others.length > 0 || settings.columns) return bestReading(samples, settings);
  if (settings.header !== true || startsWithHeader(even)) return { sample: even, top: 0 };
  return bestReading(
    samples.filter(({ syntax }) => syntax.delimiter === even.syntax.delimiter),
    settings,
  );
}

/** Why row `top` cannot be the header, if the rows below it show that. */
function headerProblem({ sample, top }: Reading, advice: string): CsvProblem | undefined {
  const [header, ...rows] = sample.rows.slice(top) as [SampleRow, ...SampleRow[]];
  const tooWide = rows.filter((row) => !row.isBroken && row.width > header.cells.length);
  const [first] = tooWide;
  if (first && first === rows[0] && tooWide.length * 2 > rows.length) {
    const options = `{ header: […], skipLines: ${header.lastLine} }`;
    const problem = `it has ${first.width} cells, but line ${header.line}, which would be the header, has ${header.width}`;
    return {
      problem: `${problem}. ${advice}. If the header lacks a name, name every column with ${options}`,
      line: first.line,
    };
  }
  const hasData = (place: number): boolean => rows.some(({ cells }) => isFilled(cells[place] ?? ""));
  const unnamed = header.cells.slice(0, header.width).filter((name, place) => !isFilled(name) && hasData(place));
  if (unnamed.length < 2) return undefined;
  const problem = `it would be the header, but ${unnamed.length} columns that hold data have no name`;
  return { problem: `${problem}. ${advice}, or name every column with { header: […] }`, line: header.line };
}

/** The options that choose `reading`. */
function optionsFor({ sample, top }: Reading, hasHeader: boolean): string {
  const header = sample.rows[top] as SampleRow;
  const delimiter = delimiterOf(sample);
  if (delimiter === NO_DELIMITER && hasHeader) return `{ columns: [${listed(namesOf(header))}] }`;
  return `{ delimiter: ${show(delimiter)}${hasHeader ? `, skipLines: ${header.line - 1}` : ""} }`;
}

function ambiguityOf(best: Choice, settings: CsvSettings): CsvProblem | undefined {
  const { sample, top, rival } = best;
  const hasHeader = settings.header === true;
  const findsHeader = hasHeader && !best.columns;
  let advice = "Pass columns to find the header by its names, or skipLines to skip the lines above it";
  if (top > 0) advice += `, as in ${optionsFor(best, true)}`;
  if (sample.rows[0]?.text.startsWith("#")) advice += ', or { comment: "#" } to skip comments';
  const isAboutHeader = findsHeader && (rival ?? best).sample === sample;
  const problem = isAboutHeader ? headerProblem({ sample, top: rival ? 0 : top }, advice) : undefined;
  if (problem || !rival) return problem;
  const choices = `Pass ${optionsFor(best, hasHeader)} or ${optionsFor(rival, hasHeader)}`;
  const alternative = findsHeader ? `. ${advice}` : "";
  return {
    problem: `the file can be read as two different tables. ${choices}${alternative}`,
    line: sample.rows[top]?.line,
  };
}

/** The problem with a header that has another table above it. A header that was found by name may skip any other rows. */
function skippedDataProblem(best: Choice): CsvProblem | undefined {
  const header = earlierHeader(best);
  const row = header ?? (best.columns || best.rival ? undefined : earlierData(best));
  if (!row) return undefined;
  const found = `line ${row.line} looks like ${header ? "an earlier header" : "a row of data"}`;
  const advice = `Pass ${optionsFor(best, true)} to skip the lines above it, or { header: false } to read every row`;
  return { problem: `it would be the header, but ${found}. ${advice}`, line: best.sample.rows[best.top]?.line };
}

/** A row with too many cells is an error, unless another delimiter splits it as a row of a table. */
function overfullProblem(samples: readonly Sample[]): CsvProblem | undefined {
  const line = samples.find(({ overfullLine }) => overfullLine > 0)?.overfullLine;
  const splitsIt = ({ rows }: Sample): boolean =>
    rows.length > 1 && rows.some((row) => row.line === line && row.cells.length > 1);
  return line === undefined || samples.some(splitsIt) ? undefined : { problem: TOO_MANY_CELLS_PROBLEM, line };
}

export interface Detection {
  readonly result: Detected | CsvProblem;
  /**
   * The rows from the top of the table on, or all the rows that were seen if there is no table. They show the caller
   * whether more of the file could change the result.
   */
  readonly rows: readonly SampleRow[];
}

/** Detects the dialect and the header. */
export function detect(whole: Head, settings: CsvSettings): Detection {
  const { header, columns, maxLineBytes } = settings;
  const sep = SEP_LINE.exec(whole.text);
  const [sepLine = "", named] = sep && isDelimiter(sep[1]) ? sep : [];
  const head = { ...whole, text: whole.text.slice(sepLine.length), linesBefore: whole.linesBefore + (sepLine ? 1 : 0) };
  const samples = samplesOf(head, settings.delimiter ?? named, settings);
  const overfull = overfullProblem(samples);
  if (overfull) return { result: overfull, rows: [] };
  const best = choose(samples, settings);
  // If `columns` were found nowhere, the error describes the reading that would have been best without them.
  const sample = (best ?? choose(samples, { ...settings, columns: undefined }))?.sample ?? (samples[0] as Sample);
  const { syntax, rows, quoteLine } = sample;

  function resultOf(): Detected | CsvProblem {
    const [first] = rows;
    if (first && CODE_FENCE.test(first.text)) {
      return { problem: "it is a Markdown code fence, not CSV. Remove it, and the one at the end", line: first.line };
    }
    if (header === true && first && rows.length === 1 && JSON_START.test(first.text)) {
      return { problem: "it is JSON, not CSV. Read it with JSON.parse()", line: first.line };
    }
    const ambiguity = best && ambiguityOf(best, settings);
    if (header !== true)
      return ambiguity ?? { syntax, columns: header ? allColumns(header) : undefined, lastLine: head.linesBefore };
    if (best) {
      const row = rows[best.top] as SampleRow;
      if (encodedLength(row.text, head.encoding) > maxLineBytes)
        return { problem: tooLongProblem(maxLineBytes), line: row.line };
      if (row.isBroken) return { problem: strayTextProblem(row.text, syntax), line: row.line };
      const problem = skippedDataProblem(best) ?? ambiguity;
      return (
        problem ?? { syntax, columns: best.columns ?? allColumns(namesOf(row), row.width), lastLine: row.lastLine }
      );
    }
    if (quoteLine > 0 && rows.length < HEADER_ROWS) {
      return { problem: openQuoteProblem(head.isWhole ? undefined : maxLineBytes), line: quoteLine };
    }
    if (!first && !head.isWhole)
      return { problem: tooLongProblem(maxLineBytes), line: head.linesBefore + linesIn(head.text) + 1 };
    if (columns) return findColumns(columns, sample) as CsvProblem;
    // The file has only blank lines, which are not rows of any table.
    return { syntax: { ...syntax, skipBlank: true }, columns: undefined, lastLine: head.linesBefore };
  }
  return { result: resultOf(), rows: rows.slice(best?.top ?? 0) };
}

export function linesIn(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}
