// `csvRows` and `csvRowsAsync`. The type of a row depends on `header`, `parse` and `lineNumbers`, so each has many overloads.
// The first and the last give plain rows: options of the type `any` match the first, and `ReturnType` reads the last.

import { AsyncLargeDataset } from "../containers/dataset/async-large-dataset.js";
import type { DatasetSource } from "../containers/dataset/dataset-source.js";
import { LargeDataset } from "../containers/dataset/large-dataset.js";
import { asyncDisk, type Disk, syncDisk } from "./bytes/disk.js";
import { csvFormat } from "./formats/csv/csv-format.js";
import { type AnyCsvOptions, type CsvOptions, csvSettingsOf } from "./formats/csv/options.js";
import {
  type Numbered,
  numberedIfAsked,
  type WithLineNumbers,
  type WithoutLineNumbers,
} from "./formats/line-numbers.js";
import { FileSource } from "./read/file-source.js";
import type { FilePath } from "./text/options.js";

function csvSource(call: string, disk: Disk, path: FilePath, options: AnyCsvOptions): DatasetSource<unknown> {
  const settings = csvSettingsOf(call, path, options);
  return new FileSource(disk, settings, numberedIfAsked(call, csvFormat(settings), options));
}

/**
 * Reads each row of a CSV file that has no header, and yields what `parse` returns for its array of cells.
 * @example
 * csvRows("orders.csv", { skipLines: 2, header: false, parse: (cells) => Number(cells[0]) }).at(-1); // => 3
 */
export function csvRows<Item, R = never>(
  path: FilePath,
  options: CsvOptions<never, R, Item, string[]> & {
    readonly header: false;
    readonly parse: object;
  } & WithoutLineNumbers,
): LargeDataset<Item | R>;
/** Reads each row of a CSV file as an object of strings, and yields what `parse` returns for it. */
export function csvRows<const Name extends string, Item, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R, Item> & { readonly parse: object } & WithoutLineNumbers,
): LargeDataset<Item | R>;
/** Reads the rows of a CSV file that has no header, as arrays of strings. */
export function csvRows<R = never>(
  path: FilePath,
  options: CsvOptions<never, R> & { readonly header: false } & WithoutLineNumbers,
): LargeDataset<string[] | R>;
/**
 * Reads the rows of a CSV file, plain or gzip, as objects of strings. The delimiter and the header are detected from
 * the first rows. The first `len` counts rows, not lines, without decoding them.
 *
 * If the file could be read as two different tables, `len` or the pass throws an error that names the options to
 * choose from. A pass throws a `SyntaxError` for a bad row, unless there is a `recover`.
 * @example
 * const orders = csvRows("orders.csv", { columns: ["id", "amount"] });
 * len(orders); // => 3
 * orders.at(-1); // => { id: "3", amount: "7,00" }
 */
export function csvRows<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R> & { readonly header?: true | readonly string[] | undefined } & WithoutLineNumbers,
): LargeDataset<Record<Name, string> | R>;
/** With `lineNumbers`, `header: false` and `parse`, yields what `parse` returns for each array of cells, and its line. */
export function csvRows<Item, R = never>(
  path: FilePath,
  options: CsvOptions<never, R, Item, string[]> & { readonly header: false; readonly parse: object } & WithLineNumbers,
): LargeDataset<Numbered<Item | R>>;
/** With `lineNumbers` and `parse`, yields what `parse` returns for each row, and its line. */
export function csvRows<const Name extends string, Item, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R, Item> & { readonly parse: object } & WithLineNumbers,
): LargeDataset<Numbered<Item | R>>;
/** With `lineNumbers` and `header: false`, yields each row as an array of strings, and its line. */
export function csvRows<R = never>(
  path: FilePath,
  options: CsvOptions<never, R> & { readonly header: false } & WithLineNumbers,
): LargeDataset<Numbered<string[] | R>>;
/** With `lineNumbers`, yields each row as an object of strings, and its line. */
export function csvRows<const Name extends string = string, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R> & { readonly header?: true | readonly string[] | undefined } & WithLineNumbers,
): LargeDataset<Numbered<Record<Name, string> | R>>;
/** With `lineNumbers`, where `header` is known only at run time, yields each row as an object or an array, and its line. */
export function csvRows<const Name extends string = string, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R> & WithLineNumbers,
): LargeDataset<Numbered<Record<Name, string> | string[] | R>>;
/** Reads the rows of a CSV file as objects or as arrays, where `header` is known only at run time. */
export function csvRows<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R> & WithoutLineNumbers,
): LargeDataset<Record<Name, string> | string[] | R>;
/** Reads the rows of a CSV file. A row is an object of strings, unless `header: false` or `parse` changes its type. */
export function csvRows(path: FilePath, options: AnyCsvOptions = {}): LargeDataset<unknown> {
  return new LargeDataset(csvSource("csvRows", syncDisk, path, options));
}

/** Works like `csvRows` with `header: false` and `parse`, but does not block the event loop. */
export function csvRowsAsync<Item, R = never>(
  path: FilePath,
  options: CsvOptions<never, R, Item, string[]> & {
    readonly header: false;
    readonly parse: object;
  } & WithoutLineNumbers,
): AsyncLargeDataset<Item | R>;
/** Works like `csvRows` with `parse`, but does not block the event loop. */
export function csvRowsAsync<const Name extends string, Item, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R, Item> & { readonly parse: object } & WithoutLineNumbers,
): AsyncLargeDataset<Item | R>;
/** Works like `csvRows` with `header: false`, but does not block the event loop. */
export function csvRowsAsync<R = never>(
  path: FilePath,
  options: CsvOptions<never, R> & { readonly header: false } & WithoutLineNumbers,
): AsyncLargeDataset<string[] | R>;
/** Works like `csvRows`, but does not block the event loop. Count it with `lenAsync`. */
export function csvRowsAsync<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R> & { readonly header?: true | readonly string[] | undefined } & WithoutLineNumbers,
): AsyncLargeDataset<Record<Name, string> | R>;
/** With `lineNumbers`, `header: false` and `parse`, yields what `parse` returns for each array of cells, and its line. */
export function csvRowsAsync<Item, R = never>(
  path: FilePath,
  options: CsvOptions<never, R, Item, string[]> & { readonly header: false; readonly parse: object } & WithLineNumbers,
): AsyncLargeDataset<Numbered<Item | R>>;
/** With `lineNumbers` and `parse`, yields what `parse` returns for each row, and its line. */
export function csvRowsAsync<const Name extends string, Item, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R, Item> & { readonly parse: object } & WithLineNumbers,
): AsyncLargeDataset<Numbered<Item | R>>;
/** With `lineNumbers` and `header: false`, yields each row as an array of strings, and its line. */
export function csvRowsAsync<R = never>(
  path: FilePath,
  options: CsvOptions<never, R> & { readonly header: false } & WithLineNumbers,
): AsyncLargeDataset<Numbered<string[] | R>>;
/** With `lineNumbers`, yields each row as an object of strings, and its line. */
export function csvRowsAsync<const Name extends string = string, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R> & { readonly header?: true | readonly string[] | undefined } & WithLineNumbers,
): AsyncLargeDataset<Numbered<Record<Name, string> | R>>;
/** With `lineNumbers`, where `header` is known only at run time, yields each row as an object or an array, and its line. */
export function csvRowsAsync<const Name extends string = string, R = never>(
  path: FilePath,
  options: CsvOptions<Name, R> & WithLineNumbers,
): AsyncLargeDataset<Numbered<Record<Name, string> | string[] | R>>;
/** Works like `csvRows` where `header` is known only at run time, but does not block the event loop. */
export function csvRowsAsync<const Name extends string = string, R = never>(
  path: FilePath,
  options?: CsvOptions<Name, R> & WithoutLineNumbers,
): AsyncLargeDataset<Record<Name, string> | string[] | R>;
/** Works like `csvRows`, but does not block the event loop. */
export function csvRowsAsync(path: FilePath, options: AnyCsvOptions = {}): AsyncLargeDataset<unknown> {
  return new AsyncLargeDataset(csvSource("csvRowsAsync", asyncDisk, path, options));
}
