// From the flags of `lenkit count` to the library's readers.

import { syncDisk } from "../../node/bytes/disk.js";
import { csvFormat } from "../../node/formats/csv/csv-format.js";
import { type AnyCsvOptions, type CsvSettings, csvSettingsOf } from "../../node/formats/csv/options.js";
import type { Format } from "../../node/formats/format.js";
import { jsonFormat } from "../../node/formats/json-format.js";
import { lineFormat } from "../../node/formats/line-format.js";
import { ItemFile } from "../../node/seek/item-file.js";
import { show } from "../../support/show.js";
import { type Arguments, amountOf, type FlagValues, pathOf, UsageError } from "../common/flags.js";
import { usageProblem } from "./flag-advice.js";

const CSV_FLAGS = {
  delimiter: "string",
  "skip-lines": "string",
  columns: "string",
  header: "string",
  "no-header": "boolean",
  comment: "string",
  quote: "boolean",
  "no-quote": "boolean",
  escape: "string",
} as const;

export const FLAGS = {
  format: "string",
  encoding: "string",
  "on-invalid": "string",
  "max-line-bytes": "string",
  ...CSV_FLAGS,
} as const;

const EXCLUSIVE_FLAGS = [
  ["header", "no-header"],
  ["columns", "no-header"],
  ["quote", "no-quote"],
] as const;

type Flags = FlagValues<typeof FLAGS>;

const FORMATS: Record<string, (settings: CsvSettings) => Format<unknown>> = {
  lines: () => lineFormat(false),
  csv: csvFormat,
  jsonl: () => jsonFormat("count", {}),
};

function formatOfName(name: string): string {
  if (/\.[ct]sv(\.gz)?$/i.test(name)) return "csv";
  return /\.(jsonl|ndjson)(\.gz)?$/i.test(name) ? "jsonl" : "lines";
}

function namesIn(list: string | undefined): string[] | undefined {
  return list?.split(/(?<!\\),/).map((name) => name.replaceAll("\\,", ","));
}

function optionsOf(flags: Flags): AnyCsvOptions {
  for (const [flag, other] of EXCLUSIVE_FLAGS) {
    if (flag in flags && other in flags) throw new UsageError(`--${flag} cannot be combined with --${other}`, "count");
  }
  return {
    encoding: flags.encoding,
    onInvalid: flags["on-invalid"] as AnyCsvOptions["onInvalid"],
    maxLineBytes: amountOf("count", "max-line-bytes", flags["max-line-bytes"]),
    delimiter: flags.delimiter === "\\t" ? "\t" : flags.delimiter,
    skipLines: amountOf("count", "skip-lines", flags["skip-lines"]),
    columns: namesIn(flags.columns),
    header: flags["no-header"] ? false : namesIn(flags.header),
    comment: flags.comment,
    quote: flags["no-quote"] ? false : flags.quote,
    escape: flags.escape as AnyCsvOptions["escape"],
  };
}

/** The library checks the options. Those of CSV include those of the other formats. */
function checkedSettings(name: string, options: AnyCsvOptions): CsvSettings {
  try {
    return csvSettingsOf("count", pathOf(name), options);
  } catch (error) {
    throw new UsageError(usageProblem(error as Error), "count");
  }
}

/** Ignoring such a flag would give a number that looks right and is wrong. */
function checkHasNoCsvFlag(flags: Flags): void {
  const flag = Object.keys(CSV_FLAGS).find((name) => name in flags);
  if (flag) throw new UsageError(`--${flag} is only for CSV, so it needs --format csv`, "count");
}

/** Yields a reader for each file. Wrong usage throws before the first. */
export function* itemFilesOf({
  flags,
  files,
}: Arguments<typeof FLAGS>): Generator<{ name: string; file: ItemFile<unknown> }> {
  if (flags.format !== undefined && !Object.hasOwn(FORMATS, flags.format)) {
    throw new UsageError(`--format must be lines, csv or jsonl, not ${show(flags.format)}`, "count");
  }
  const options = optionsOf(flags);
  const formatNameOf = (name: string): string => flags.format ?? formatOfName(name);
  if (!files.some((name) => formatNameOf(name) === "csv")) checkHasNoCsvFlag(flags);
  for (const name of files) {
    const settings = checkedSettings(name, options);
    const formatOf = FORMATS[formatNameOf(name)] as (typeof FORMATS)[string];
    yield { name, file: new ItemFile(syncDisk, settings, formatOf(settings)) };
  }
}
