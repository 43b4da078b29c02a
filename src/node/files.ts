import { AsyncLargeDataset } from "../containers/dataset/async-large-dataset.js";
import type { DatasetSource } from "../containers/dataset/dataset-source.js";
import { LargeDataset } from "../containers/dataset/large-dataset.js";
import { checkBoolean } from "../support/check.js";
import { asyncDisk, type Disk, syncDisk } from "./bytes/disk.js";
import { csvFormat } from "./formats/csv/csv-format.js";
import { type AnyCsvOptions, type CsvOptions, csvSettingsOf } from "./formats/csv/options.js";
import { type JsonLinesOptions, jsonFormat } from "./formats/json-format.js";
import { lineFormat } from "./formats/line-format.js";
import { FileSource } from "./read/file-source.js";
import { type FileLinesOptions, type FilePath, settingsOf } from "./text/options.js";

function textSource(call: string, disk: Disk, path: FilePath, options: FileLinesOptions): DatasetSource<string> {
  const settings = settingsOf(call, path, options);
  const { skipBlank = false } = options;
  return new FileSource(disk, settings, lineFormat(checkBoolean(call, "skipBlank", skipBlank)));
}

function jsonDatasetSource<T>(
  call: string,
  disk: Disk,
  path: FilePath,
  options: JsonLinesOptions<T>,
): DatasetSource<T> {
  return new FileSource(disk, settingsOf(call, path, options), jsonFormat(call, options));
}

function csvSource(call: string, disk: Disk, path: FilePath, options: AnyCsvOptions): DatasetSource<unknown> {
  const settings = csvSettingsOf(call, path, options);
  return new FileSource(disk, settings, csvFormat(settings));
}

/**
 * The lines of a text file, plain or gzip, without their endings (LF, CRLF or CR). Nothing is opened until it is needed.
 * The first `len` counts without decoding; after it, `at`, `slice`, `drop` and `shard` seek.
 *
 * @example
 * const lines = fileLines("a.log");
 * len(lines); // => 3
 * lines.at(-1); // => "GET /about"
 */
export function fileLines(path: FilePath, options: FileLinesOptions = {}): LargeDataset<string> {
  return new LargeDataset(textSource("fileLines", syncDisk, path, options));
}

/** The records of a JSON Lines file, leaving out blank lines. `T` is your word: records are parsed, not validated. */
export function jsonLines<T = unknown>(path: FilePath, options: JsonLinesOptions<T> = {}): LargeDataset<T> {
  return new LargeDataset(jsonDatasetSource<T>("jsonLines", syncDisk, path, options));
}

/** `fileLines` that keeps the event loop turning. Count it with `lenAsync`. */
export function fileLinesAsync(path: FilePath, options: FileLinesOptions = {}): AsyncLargeDataset<string> {
  return new AsyncLargeDataset(textSource("fileLinesAsync", asyncDisk, path, options));
}

/** `jsonLines` that keeps the event loop turning. Count it with `lenAsync`. */
export function jsonLinesAsync<T = unknown>(path: FilePath, options: JsonLinesOptions<T> = {}): AsyncLargeDataset<T> {
  return new AsyncLargeDataset(jsonDatasetSource<T>("jsonLinesAsync", asyncDisk, path, options));
}

/**
 * The rows of a CSV file, as objects of strings. Its delimiter and header are found from its first rows.
 * The first `len` counts rows, not lines, without decoding them.
 *
 * @example
 * const orders = csvRows("orders.csv", { columns: ["id", "amount"] });
 * len(orders); // => 3
 * orders.at(-1); // => { id: "3", amount: "7,00" }
 */
export function csvRows<Item, R = never>(
  path: FilePath,
  options: CsvOptions<never, R, Item, string[]> & { readonly header: false; readonly parse: object },
): LargeDataset<Item | R>;
export function csvRows<const Name extends string, Item, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R, Item> & { readonly parse: object },
): LargeDataset<Item | R>;
export function csvRows<R = never>(
  path: FilePath,
  options: CsvOptions<never, R> & { readonly header: false },
): LargeDataset<string[] | R>;
export function csvRows<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R> & { readonly header?: true | readonly string[] | undefined },
): LargeDataset<Record<Name, string> | R>;
export function csvRows<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R>,
): LargeDataset<Record<Name, string> | string[] | R>;
export function csvRows(path: FilePath, options: AnyCsvOptions = {}): LargeDataset<unknown> {
  return new LargeDataset(csvSource("csvRows", syncDisk, path, options));
}

/** `csvRows` that keeps the event loop turning. Count it with `lenAsync`. */
export function csvRowsAsync<Item, R = never>(
  path: FilePath,
  options: CsvOptions<never, R, Item, string[]> & { readonly header: false; readonly parse: object },
): AsyncLargeDataset<Item | R>;
export function csvRowsAsync<const Name extends string, Item, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R, Item> & { readonly parse: object },
): AsyncLargeDataset<Item | R>;
export function csvRowsAsync<R = never>(
  path: FilePath,
  options: CsvOptions<never, R> & { readonly header: false },
): AsyncLargeDataset<string[] | R>;
export function csvRowsAsync<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R> & { readonly header?: true | readonly string[] | undefined },
): AsyncLargeDataset<Record<Name, string> | R>;
export function csvRowsAsync<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R>,
): AsyncLargeDataset<Record<Name, string> | string[] | R>;
export function csvRowsAsync(path: FilePath, options: AnyCsvOptions = {}): AsyncLargeDataset<unknown> {
  return new AsyncLargeDataset(csvSource("csvRowsAsync", asyncDisk, path, options));
}
