// Detecting how to read a CSV file. Each candidate delimiter splits the first rows into a sample. Each row of a sample
// that could be the header makes a reading, and score.ts scores the readings. The best reading is used, unless another
// scores about the same and gives a different table, or the best one is not convincing by itself. Then the file is an
// error that names the options which settle the matter.

import { show } from "../../../support/show.js";
import { leadByteTest } from "../../text/encoding.js";
import { openQuoteProblem, tooLongProblem } from "../../text/problems.js";
import { allColumns, type CsvProblem, findColumns, listed, namesOf } from "./header.js";
import { type CsvSettings, isDelimiter } from "./options.js";
import { hasBareQuotesBetweenTabs, hasBareQuotesInOneColumn, strayTextProblem } from "./quoting.js";
import type { Columns } from "./row-parser.js";
import { isFilled, type Syntax } from "./row-splitter.js";
import { HEADER_ROWS, isSpaced, type Sample, type SampleRow, sampleOf } from "./sample.js";
import {
  DELIMITERS,
  type Evidence,
  evennessOf,
  evidenceOf,
  followsBlankLine,
  looksLikeComment,
  preambleOf,
  type Reading,
  roleOf,
  topRowFactor,
} from "./score.js";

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

interface Candidate extends Reading {
  /** The columns that the `columns` option found. */
  readonly columns?: Columns;
  readonly evenness: number;
  /** The highest score that the cells could give. Most candidates are ruled out by this, without examining their cells. */
  readonly ceiling: number;
}

type Scored = Candidate & Evidence & { readonly score: number };

/** Two readings are about equally good if the lower score is at least this share of the higher. */
const TIE: number = 0.95;
/** How far down a header is sought below rows that are as wide as it is. */
const MAX_WIDE_PREAMBLE: number = 12;
/** A control character that stands for no delimiter, for one column whose values contain commas. */
const NO_DELIMITER: string = "\x1f";

/** Excel's way of naming the delimiter. Saving again may add delimiters after it. */
const SEP_LINE: RegExp = /^"?sep=(.)"?(?:\1|[ ,;])*(?:\r\n|[\r\n]|$)/i;
const CODE_FENCE: RegExp = /^\s*(```|~~~)/;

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

/** The rows that could be the top of the table: the first few, and any that is wider than all the rows above it. */
function possibleTops({ rows }: Sample): number[] {
  const tops: number[] = [];
  let widest = 0;
  for (const [top, row] of rows.slice(0, HEADER_ROWS).entries()) {
    if (top <= MAX_WIDE_PREAMBLE || row.width > widest) tops.push(top);
    if (!looksLikeComment(row)) widest = Math.max(widest, row.width);
  }
  return tops;
}

function candidatesOf(sample: Sample, { header, columns: wanted, skipLines }: CsvSettings): Candidate[] {
  const { rows, syntax } = sample;
  if (header !== true) {
    return (header ? rows.slice(0, 1).map(() => 0) : possibleTops(sample)).flatMap((top) => {
      const row = rows[top] as SampleRow;
      const width = header ? header.length : row.cells.length;
      if (rows.slice(0, top).some(({ cells }) => cells.length >= width)) return [];
      const evenness = evennessOf(rows.slice(top), width, width, header ? 0 : 0.4);
      return {
        sample,
        top,
        evenness,
        ceiling: evenness * (top > 0 ? 0.9 : 1) * (header ? 1 : topRowFactor(row, false)),
      };
    });
  }
  const found = wanted && findColumns(wanted, sample);
  if (found && "problem" in found) return [];
  return (found ? [found.top] : possibleTops(sample)).flatMap((top) => {
    const row = rows[top] as SampleRow;
    const reading = { sample, top };
    // A space after every delimiter of the header is part of the delimiter throughout.
    const delimiter = String.fromCharCode(syntax.delimiter);
    if (syntax.spaced !== (delimiter !== " " && isSpaced(row, delimiter))) return [];
    const evenness = evennessOf(rows.slice(top), row.width, row.cells.length, 0);
    if (found) return { ...reading, columns: found.columns, evenness, ceiling: evenness };
    // `skipLines` says where the header is, so that only titles may still come before it.
    if (
      skipLines !== undefined &&
      rows.slice(0, top).some((above) => roleOf(above, reading) !== "title" || row.width < 3)
    )
      return [];
    return { ...reading, evenness, ceiling: evenness * topRowFactor(row, true) * preambleOf(reading, [true]) };
  });
}

function scored(candidate: Candidate, { header }: CsvSettings): Scored {
  const { sample, top, columns, ceiling } = candidate;
  const evidence = evidenceOf(candidate, header === true ? sample.rows[top] : undefined);
  if (header !== true || columns) return { ...candidate, ...evidence, score: ceiling * evidence.cleanliness };
  const preamble = preambleOf(candidate, evidence.contrasts) / preambleOf(candidate, [true]);
  return { ...candidate, ...evidence, score: ceiling * preamble * evidence.cleanliness * evidence.names };
}

/** Text that is equal for two readings if they give the same table. A header decides that by itself. */
function tableOf({ sample: { rows }, top }: Reading, hasHeader: boolean): string {
  return JSON.stringify((hasHeader ? rows.slice(top, top + 1) : rows).map(({ line, cells }) => [line, cells]));
}

/** The best reading, and the best other reading if that is about as good and gives a different table. */
function rank(
  samples: readonly Sample[],
  settings: CsvSettings,
): [best?: Scored | undefined, rival?: Scored | undefined] {
  const candidates = samples.flatMap((sample) => candidatesOf(sample, settings)).sort((a, b) => b.ceiling - a.ceiling);
  const readings: Scored[] = [];
  for (const candidate of candidates) {
    if (readings.some(({ score }) => candidate.ceiling < score * TIE)) break;
    readings.push(scored(candidate, settings));
  }
  const [best, ...others] = readings.sort((a, b) => b.score - a.score);
  const hasHeader = settings.header === true;
  const isRival = (other: Scored): boolean =>
    best !== undefined && other.score >= best.score * TIE && tableOf(other, hasHeader) !== tableOf(best, hasHeader);
  return [best, others.find(isRival)];
}

/** Whether a reading has enough evidence of its own to skip the rows above its header. */
function isConvincing(reading: Scored): boolean {
  const { sample, top, names, evenness, contrasts } = reading;
  const [first, header] = [sample.rows[0], sample.rows[top]] as [SampleRow, SampleRow];
  const roles = sample.rows.slice(0, top).map((row) => roleOf(row, reading));
  if (roles.every((role) => role === "comment" || (role === "title" && header.width > 2))) return true;
  if (roles.includes("wide") || roles.includes("prose") || names < 0.7 || evenness < 0.7) return false;
  const isSetApart = followsBlankLine(reading);
  // One row that is one cell short may be the header of a table with row names, or with an unquoted delimiter.
  if (top === 1 && first.cells.length + 1 === header.cells.length) return isSetApart && first.width === 1;
  return contrasts.includes(true) || isSetApart || top > 1;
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
  const delimiter = String.fromCharCode(sample.syntax.delimiter);
  if (delimiter === NO_DELIMITER && hasHeader) return `{ columns: [${listed(namesOf(header))}] }`;
  return `{ delimiter: ${show(delimiter)}${hasHeader ? `, skipLines: ${header.line - 1}` : ""} }`;
}

function ambiguityOf(best: Scored, rival: Scored | undefined, settings: CsvSettings): CsvProblem | undefined {
  const hasHeader = settings.header === true;
  const findsHeader = hasHeader && !best.columns;
  const first = { sample: best.sample, top: 0 };
  const isAmbiguous = rival !== undefined || (findsHeader && !isConvincing(best));
  const other = rival ?? first;
  const choices = isAmbiguous ? `Pass ${optionsFor(best, hasHeader)} or ${optionsFor(other, hasHeader)}` : "";
  let advice = "Pass columns to find the header by its names, or skipLines to skip the lines above it";
  if (best.top > 0) advice += `, as in ${optionsFor(best, true)}`;
  if (best.sample.rows[0]?.text.startsWith("#")) advice += ', or { comment: "#" } to skip comments';
  const problem =
    findsHeader && other.sample === best.sample ? headerProblem(isAmbiguous ? first : best, advice) : undefined;
  if (problem || !isAmbiguous) return problem;
  const line = best.sample.rows[best.top]?.line;
  const alternative = findsHeader ? `. ${advice}` : "";
  return { problem: `the file can be read as two different tables. ${choices}${alternative}`, line };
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
  const [best, rival] = rank(samples, settings);
  // If `columns` were found nowhere, the error describes the reading that would have been best without them.
  const sample = (best ?? rank(samples, { ...settings, columns: undefined })[0])?.sample ?? (samples[0] as Sample);
  const { syntax, rows, quoteLine } = sample;

  function resultOf(): Detected | CsvProblem {
    const [first] = rows;
    if (first && CODE_FENCE.test(first.text)) {
      return { problem: "it is a Markdown code fence, not CSV. Remove it, and the one at the end", line: first.line };
    }
    const ambiguity = best && ambiguityOf(best, rival, settings);
    if (header !== true)
      return ambiguity ?? { syntax, columns: header ? allColumns(header) : undefined, lastLine: head.linesBefore };
    if (best) {
      const row = rows[best.top] as SampleRow;
      if (row.isBroken) return { problem: strayTextProblem(row.text, syntax), line: row.line };
      return (
        ambiguity ?? { syntax, columns: best.columns ?? allColumns(namesOf(row), row.width), lastLine: row.lastLine }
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
