import type { Task } from "../../../support/task.js";
import { fileError } from "../../bytes/file-error.js";
import { AFTER_CR } from "../../scan/grammar.js";
import { type Mark, Scanner } from "../../scan/scanner.js";
import { decoderFor } from "../../text/decode.js";
import { invalidProblem, unmarkedProblem } from "../../text/problems.js";
import { skipItems } from "../../text/skip-items.js";
import type { TextFile } from "../../text/text-file.js";
import type { Format, Layout } from "../format.js";
import { EVERY_LINE } from "../line-format.js";
import type { Parser } from "../parser.js";
import { type Detected, planOf } from "./detect.js";
import type { CsvSettings } from "./options.js";
import { RowMaker, RowParser } from "./row-parser.js";
import type { Syntax } from "./row-splitter.js";
import { HEADER_ROWS, linesIn } from "./sample.js";

/** The rows that a plan looks at nearly always lie within this many lines, or bytes. */
const ENOUGH: { readonly lines: number; readonly bytes: number } = { lines: HEADER_ROWS + 20, bytes: 256 * 1024 };

/** Passes `count` lines, whatever they hold. */
function* passLines(file: TextFile, from: Mark, count: number): Task<Mark> {
  const mark = { ...from, items: 0 };
  if (count > 0) yield* skipItems(file, mark, { scanner: EVERY_LINE, position: count, maxLineBytes: Infinity });
  return { ...mark, items: 0, state: mark.state & AFTER_CR };
}

/** Looks at more and more of the file, without using it up, until there is a plan or there can be none. */
function* readPlan(file: TextFile, { endings, state }: Mark, settings: CsvSettings): Task<Detected> {
  const { bytes, encoding } = file;
  for (let isWhole = false; ; isWhole = !(yield* bytes.peek())) {
    const all = decoderFor(encoding, true)(bytes.head) as string;
    const end = isWhole ? all.length : Math.max(all.lastIndexOf("\n"), all.lastIndexOf("\r")) + 1;
    const text = all.slice(state & AFTER_CR && all[0] === "\n" ? 1 : 0, end);
    const isEnough = isWhole || bytes.head.length >= ENOUGH.bytes || linesIn(text, ENOUGH.lines) === ENOUGH.lines;
    // A pipe may be slow to give more, so there a plan is tried at each read.
    if (!isEnough && file.raw.isRegular) continue;
    function checkDecoded(lastLine: number): void {
      const at = settings.replace ? -1 : text.indexOf("\ufffd");
      const line = endings + linesIn(text.slice(0, Math.max(at, 0))) + 1;
      if (at >= 0 && line <= lastLine && decoderFor(encoding, false)(bytes.head) === undefined)
        throw fileError(settings.path, invalidProblem(file), line);
    }
    const plan = planOf(text, isWhole, endings, encoding, settings);
    const isDoubt = "problem" in plan;
    // Rows may be long, or span lines, so the header may be yet to come.
    const isFinal = isDoubt ? isWhole || bytes.head.length > Math.max(settings.maxLineBytes, ENOUGH.bytes) : isEnough;
    if (!isFinal && !plan.isSure) continue;
    checkDecoded(isDoubt ? (plan.line ?? 0) : plan.lastLine);
    if (isDoubt) throw fileError(settings.path, plan.problem, plan.line);
    return plan;
  }
}

function* readLayout<T>(file: TextFile, top: Mark, settings: CsvSettings): Task<Layout<T>> {
  const problem = unmarkedProblem(file, settings);
  if (problem) throw fileError(settings.path, problem, 1);
  const skipped = yield* passLines(file, top, settings.skipLines);
  const { syntax, columns, lastLine } = yield* readPlan(file, skipped, settings);
  const maker = columns && new RowMaker(columns);
  return {
    start: yield* passLines(file, skipped, lastLine - skipped.endings),
    scanner: scannerOf(syntax),
    parser: (origin) => new RowParser(origin, syntax, maker, settings.recover) as Parser<T>,
  };
}

export function csvFormat<T>(settings: CsvSettings): Format<T> {
  return (file, top) => readLayout(file, top, settings);
}

const scanners: Map<string, Scanner> = new Map();

/** A scanner's table is large, so files of one dialect share it. */
function scannerOf(syntax: Syntax): Scanner {
  const { delimiter, spaced, escapes, skipBlank, isLeadByte, encoding } = syntax;
  const key = [delimiter, spaced, escapes, skipBlank, isLeadByte && encoding].join();
  if (!scanners.has(key)) scanners.set(key, new Scanner(syntax));
  return scanners.get(key) as Scanner;
}
