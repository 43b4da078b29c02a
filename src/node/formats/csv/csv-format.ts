import type { Task } from "../../../support/task.js";
import { fileError } from "../../bytes/file-error.js";
import { AFTER_CR, CR, LF } from "../../scan/grammar.js";
import { type Mark, Scanner } from "../../scan/scanner.js";
import { decoderFor } from "../../text/decode.js";
import { linesOf } from "../../text/pieces.js";
import { invalidProblem, TOO_MANY_CELLS_PROBLEM, tooLongProblem, unmarkedProblem } from "../../text/problems.js";
import { skipItems } from "../../text/skip-items.js";
import type { TextFile } from "../../text/text-file.js";
import type { Format, Layout } from "../format.js";
import { EVERY_LINE } from "../line-format.js";
import type { Parser } from "../parser.js";
import { type Detected, type Detection, detect, type Head } from "./detect.js";
import type { CsvSettings } from "./options.js";
import { RowMaker, RowParser } from "./row-parser.js";
import type { Syntax } from "./row-splitter.js";
import { HEADER_ROWS } from "./sample.js";

/** Detection first looks at this many lines or characters, whichever comes first. It looks further only if it must. */
const FIRST_LINES: number = HEADER_ROWS + 20;
const FIRST_LENGTH: number = 256 * 1024;
/** Detection reads at most about this many characters in search of a second row. After that, one row is enough. */
const SECOND_ROW_LENGTH: number = 4 * 1024 * 1024;

/** Skips `count` lines, whatever they hold. */
function* skipLines(file: TextFile, from: Mark, count: number): Task<Mark> {
  const mark = { ...from, items: 0 };
  if (count > 0) yield* skipItems(file, mark, { scanner: EVERY_LINE, position: count, maxLineBytes: Infinity });
  return { ...mark, items: 0, state: mark.state & AFTER_CR };
}

/** The whole lines at the start of `text`, up to `count` of them, and whether there were that many. */
function firstLines(text: string, count: number): { lines: string; isEnough: boolean } {
  let end = 0;
  let found = 0;
  for (const match of text.matchAll(/\r\n?|\n/g)) {
    end = match.index + match[0].length;
    if (++found === count) break;
  }
  return { lines: text.slice(0, end), isEnough: found === count };
}

/** Throws if the lines up to `lastLine` have bytes that do not decode. In `head`, those are U+FFFD, which is also valid. */
function checkDecodes(
  file: TextFile,
  head: Head,
  startsWithinCrLf: boolean,
  lastLine: number,
  settings: CsvSettings,
): void {
  if (settings.replace || !head.text.includes("\ufffd")) return;
  // If `skipLines` stopped between a CR and its LF, that LF is not a line of its own.
  let line = head.linesBefore - (startsWithinCrLf ? 1 : 0);
  const decode = decoderFor(file.encoding, false);
  for (const bytes of linesOf(file.bytes.head, file.encoding)) {
    if (++line > lastLine) return;
    if (decode(bytes) === undefined) throw fileError(settings.path, invalidProblem(file), line);
  }
}

/**
 * Whether detection has seen enough rows to give its answer without reading further.
 *
 * @param isFull - Whether detection had all the text that was asked for. If not, a pipe has yet to supply the rest.
 * @param length - The most characters that detection was allowed to look at.
 */
function hasSeenEnough({ result, rows }: Detection, isFull: boolean, length: number): boolean {
  // Later rows may resolve a problem, such as a missing header, so a problem is reported only after many rows.
  if ("problem" in result) return rows.length > HEADER_ROWS / 2 || result.problem === TOO_MANY_CELLS_PROBLEM;
  if (isFull) return rows.length > (length < SECOND_ROW_LENGTH ? 1 : 0);
  // To avoid waiting for a slow pipe, two rows with the same number of cells are accepted.
  const [top, next] = rows;
  return top !== undefined && top.cells.length > 1 && top.cells.length === next?.cells.length;
}

/**
 * Peeks until the first line has ended, without decoding, so that a file of one huge line is refused quickly. Returns
 * whether the file ended first.
 */
function* peekWholeLine({ bytes }: TextFile, linesBefore: number, { path, maxLineBytes }: CsvSettings): Task<boolean> {
  for (let searched = 0; !bytes.head.includes(LF, searched) && !bytes.head.includes(CR, searched); ) {
    searched = bytes.head.length;
    if (searched > maxLineBytes) throw fileError(path, tooLongProblem(maxLineBytes), linesBefore + 1);
    if (!(yield* bytes.peek())) return true;
  }
  return false;
}

/** Peeks once. Beyond the first size, it peeks on to `length` bytes, so that a pipe's short reads are not each decoded. */
function* peekMore({ bytes }: TextFile, length: number): Task<boolean> {
  do {
    if (!(yield* bytes.peek())) return false;
  } while (bytes.head.length > FIRST_LENGTH && bytes.head.length < length);
  return true;
}

/**
 * Peeks at more and more of the file until detection has an answer. The text is cut at fixed sizes, so that the answer
 * does not depend on how many bytes each read happened to give.
 */
function* detectInFile(file: TextFile, { endings, state }: Mark, settings: CsvSettings): Task<Detected> {
  const { bytes, encoding } = file;
  let isAtEnd = yield* peekWholeLine(file, endings, settings);
  let decoded = "";
  let decodedBytes = 0;
  for (let scale = 1; ; ) {
    const length = FIRST_LENGTH * scale;
    if (decodedBytes < bytes.head.length) decoded = decoderFor(encoding, true)(bytes.head) as string;
    decodedBytes = bytes.head.length;
    const all = state & AFTER_CR && decoded[0] === "\n" ? decoded.slice(1) : decoded;
    const { lines, isEnough } = firstLines(all.slice(0, length), FIRST_LINES * scale);
    const isFull = isEnough || all.length >= length;
    const isWhole = isAtEnd && !isFull;
    // A pipe may be slow to give more, so detection is tried after each of its reads.
    if (isFull || isWhole || file.isHurried) {
      const head = { text: isWhole ? all : lines, isWhole, linesBefore: endings, encoding };
      const detection = detect(head, settings);
      const isAtLimit =
        isFull && Math.min(bytes.head.length, length * 2) > Math.max(settings.maxLineBytes, FIRST_LENGTH);
      if (isWhole || isAtLimit || hasSeenEnough(detection, isFull, length)) {
        const { result } = detection;
        const lastLine = "problem" in result ? (result.line ?? 0) : result.lastLine;
        checkDecodes(file, head, all.length < decoded.length, lastLine, settings);
        if ("problem" in result) throw fileError(settings.path, result.problem, result.line);
        return result;
      }
    }
    if (isFull) scale *= 2;
    else isAtEnd = !(yield* peekMore(file, length));
  }
}

function* readLayout<T>(file: TextFile, top: Mark, settings: CsvSettings): Task<Layout<T>> {
  const problem = unmarkedProblem(file, settings);
  if (problem) throw fileError(settings.path, problem, 1);
  const skipped = yield* skipLines(file, top, settings.skipLines ?? 0);
  const { syntax, columns, lastLine } = yield* detectInFile(file, skipped, settings);
  const maker = columns && new RowMaker(columns);
  return {
    start: yield* skipLines(file, skipped, lastLine - skipped.endings),
    scanner: scannerOf(syntax),
    parser: (origin) => new RowParser(origin, syntax, maker, settings) as Parser<T>,
  };
}

export function csvFormat<T>(settings: CsvSettings): Format<T> {
  return (file, top) => readLayout(file, top, settings);
}

const scanners: Map<string, Scanner> = new Map();

/** A scanner's table is large, so files of one dialect share a scanner. */
function scannerOf(syntax: Syntax): Scanner {
  const { delimiter, ignoresQuotes, comment, spaced, escapes, skipBlank, isLeadByte, encoding } = syntax;
  const key = [delimiter, ignoresQuotes, comment, spaced, escapes, skipBlank, isLeadByte && encoding].join();
  if (!scanners.has(key)) scanners.set(key, new Scanner(syntax));
  return scanners.get(key) as Scanner;
}
