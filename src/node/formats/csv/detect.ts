// What a file's first lines say of how to read it.

import { leadByteTest } from "../../text/encoding.js";
import { openQuoteProblem, tooLongProblem } from "../../text/problems.js";
import { DELIMITERS, evenness, isSpaced } from "./delimiter.js";
import { type Doubt, firstHeader, type Header, headerWith } from "./header.js";
import { type CsvSettings, isDelimiter } from "./options.js";
import type { Columns } from "./row-parser.js";
import { STRAY_TEXT, type Syntax } from "./row-splitter.js";
import { HEADER_ROWS, linesIn, type Sample, sampleOf } from "./sample.js";

export interface Detected {
  readonly syntax: Syntax;
  readonly columns: Columns | undefined;
  /** The number of the last line before the rows. */
  readonly lastLine: number;
  /** Whether more lines could hardly change it. */
  readonly isSure: boolean;
}

/** Excel's way of naming the delimiter. Saving again may add delimiters after it. */
const SEP_LINE: RegExp = /^"?sep=(.)"?(?:\1|[ ,;])*(?:\r\n|[\r\n]|$)/i;
const COMMA: number = 44;
const CODE_FENCE: RegExp = /^\s*(```|~~~)/;

/** Reads `text`, which is whole lines, and all that the file has left if it `isWhole`. */
export function planOf(
  text: string,
  isWhole: boolean,
  linesBefore: number,
  encoding: string,
  settings: CsvSettings,
): Detected | (Doubt & Pick<Detected, "isSure">) {
  const { path, columns, header, skipBlank, escapes, maxLineBytes } = settings;
  const sep = SEP_LINE.exec(text);
  const [sepLine = "", named] = sep && isDelimiter(sep[1]) ? sep : [];
  const top = linesBefore + (sepLine ? 1 : 0);
  const origin = { path, linesBefore: () => top, afterCr: false };
  const given = settings.delimiter ?? named;

  function read(delimiter: string, spaced: boolean): Sample {
    const code = delimiter.charCodeAt(0);
    const startsPair = escapes || code >= 0x40 ? leadByteTest(encoding) : undefined;
    const syntax = { delimiter: code, spaced, escapes, skipBlank, startsPair, encoding, maxLineBytes };
    return sampleOf(text.slice(sepLine.length), origin, syntax);
  }

  function headerOf(sample: Sample): Header | Doubt | undefined {
    if (!header || (sample.rows.length === 0 && !columns)) return undefined;
    return columns ? headerWith(columns, sample) : firstHeader(sample);
  }

  /** Whether a quote opens depends on the spacing, so the header is first sought as if there were some. */
  function attempt(delimiter: string): [Sample, Header | Doubt | undefined] {
    const spaced = header && delimiter !== " " && text.includes(`${delimiter} `) ? read(delimiter, true) : undefined;
    const found = spaced && headerOf(spaced);
    if (spaced && found && "row" in found && isSpaced(found.row, delimiter)) return [spaced, found];
    const plain = read(delimiter, false);
    return [plain, headerOf(plain)];
  }

  const attempts = (given ? [given] : DELIMITERS.filter((each) => each === "," || text.includes(each)))
    .map(attempt)
    .map(([sample, found]) => ({
      sample,
      found,
      score: evenness(sample) || (sample.syntax.delimiter === COMMA ? 0.5 : 0),
    }))
    .sort((a, b) => b.score - a.score);
  const { sample, found } = ((columns && attempts.find((each) => each.found && "row" in each.found)) ||
    attempts[0]) as (typeof attempts)[number];
  const [first] = sample.rows;
  if (first && CODE_FENCE.test(first.text)) {
    return {
      problem: "it is a Markdown code fence, not CSV. Remove it, and the one at the end",
      line: first.line,
      isSure: true,
    };
  }
  if (
    header &&
    sample.quoteLine > 0 &&
    (!first || (columns && found && "problem" in found && sample.rows.length < HEADER_ROWS))
  ) {
    return { problem: openQuoteProblem(isWhole ? undefined : maxLineBytes), line: sample.quoteLine, isSure: false };
  }
  if (header && !first && !isWhole)
    return { problem: tooLongProblem(maxLineBytes), line: linesBefore + linesIn(text) + 1, isSure: false };
  if (found && "problem" in found) return { ...found, isSure: sample.rows.length > HEADER_ROWS };
  if (found?.row.isBroken)
    return { problem: STRAY_TEXT, line: found.row.line, isSure: sample.rows.length > HEADER_ROWS };
  const [head, next] = sample.rows.slice(found ? sample.rows.indexOf(found.row) : 0);
  const isSure = head !== undefined && head.cells.length > 1 && head.cells.length === next?.cells.length;
  // With no header found there are only blank lines, and they are no rows of a table.
  return {
    syntax: header && !found ? { ...sample.syntax, skipBlank: true } : sample.syntax,
    columns: found,
    lastLine: found?.row.lastLine ?? top,
    isSure,
  };
}
