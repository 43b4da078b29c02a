import { printable } from "../../node/bytes/file-error.js";
import { countItems } from "../../node/read/count-items.js";
import type { ItemFile } from "../../node/seek/item-file.js";
import { argumentsOf } from "../common/flags.js";
import { isClosedPipe, printError, printLine, STDOUT } from "../common/output.js";
import { withFlags } from "./flag-advice.js";
import { FLAGS, itemFilesOf } from "./item-files.js";

const HELP: string = `Usage: lenkit count [OPTION...] [FILE...]

Counts the rows of .csv and .tsv files, the records of .jsonl and .ndjson files,
and the lines of other files. Any of them may be gzip. With no FILE, or with -,
it reads standard input.

Options:
  --format FORMAT       lines, csv or jsonl, whatever the file's name
  --encoding LABEL      Such as windows-1252 or utf-16le. Default: UTF-8
  --on-invalid replace  Read on past bytes that do not decode
  --max-line-bytes N    The size of the longest CSV row. Default: 128 MiB

Options for CSV. Without them, the delimiter and the header are detected:
  --delimiter CHAR      One character. Write a tab as '\\t'
  --skip-lines N        Skip this many lines first
  --columns A,B         Find the header by these names. Write a comma in one as \\,
  --header A,B          The file has no header, and these are its columns
  --no-header           Count every row
  --comment CHAR        Skip the lines that start with this character
  --quote, --no-quote   Whether quotes enclose values
  --escape '\\'          The file writes \\" for a quote`;

/** A terminal must not take a name for escape codes. A program needs the name as it is. */
function nameToPrint(file: string): string {
  const safe = printable(file);
  return safe !== file && process.getBuiltinModule("node:tty").isatty(STDOUT) ? safe : file;
}

function countOrReport(file: ItemFile<unknown>): number | undefined {
  try {
    return countItems(file);
  } catch (error) {
    printError(withFlags(error as Error));
    return undefined;
  }
}

/** Returns whether every file was counted. */
export function count(args: readonly string[], version: () => string): boolean {
  const given = argumentsOf({ name: "count", help: HELP, flags: FLAGS }, args, version);
  if (!given) return true;
  const isSingle = given.files.length === 1;
  let total = 0;
  let hasSucceeded = true;
  try {
    for (const { name, file } of itemFilesOf(given)) {
      const items = countOrReport(file);
      if (items === undefined) hasSucceeded = false;
      else printLine(isSingle ? `${items}` : `${items}\t${nameToPrint(name)}`);
      total += items ?? 0;
    }
    if (!isSingle) printLine(`${total}\ttotal`);
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
  }
  return hasSucceeded;
}
