import { AsyncLargeDataset } from "../containers/dataset/async-large-dataset.js";
import type { DatasetSource } from "../containers/dataset/dataset-source.js";
import { LargeDataset } from "../containers/dataset/large-dataset.js";
import { checkBoolean } from "../support/check.js";
import { asyncDisk, type Disk, syncDisk } from "./bytes/disk.js";
import { type JsonLinesOptions, jsonFormat } from "./formats/json-format.js";
import { lineFormat } from "./formats/line-format.js";
import {
  type Numbered,
  numberedIfAsked,
  type WithLineNumbers,
  type WithoutLineNumbers,
} from "./formats/line-numbers.js";
import { FileSource } from "./read/file-source.js";
import { type FileLinesOptions, type FilePath, settingsOf } from "./text/options.js";

function textSource(call: string, disk: Disk, path: FilePath, options: FileLinesOptions): DatasetSource<string> {
  const settings = settingsOf(call, path, options);
  const { skipBlank = false } = options;
  return new FileSource(disk, settings, lineFormat(checkBoolean(call, "skipBlank", skipBlank)));
}

function jsonSource(
  call: string,
  disk: Disk,
  path: FilePath,
  options: JsonLinesOptions<unknown>,
): DatasetSource<unknown> {
  const settings = settingsOf(call, path, options);
  return new FileSource(disk, settings, numberedIfAsked(call, jsonFormat(call, options), options));
}

/**
 * Reads the lines of a text file, plain or gzip, without their endings (LF, CRLF or CR). The file is not opened until
 * it is needed. The first `len` counts the lines without decoding them. After that, `at`, `slice`, `drop` and `shard`
 * seek.
 *
 * If the file cannot be read, `len` or the pass throws an error that names the path and the cause.
 *
 * @example
 * const lines = fileLines("a.log");
 * len(lines); // => 3
 * lines.at(-1); // => "GET /about"
 */
export function fileLines(path: FilePath, options: FileLinesOptions = {}): LargeDataset<string> {
  return new LargeDataset(textSource("fileLines", syncDisk, path, options));
}

/**
 * Reads the records of a JSON Lines file, and skips blank lines. `T` is not checked, so use the `parse` option to
 * validate the records.
 *
 * A pass throws a `SyntaxError` with the path and line for a record that is not valid JSON, unless there is a
 * `recover`.
 */
export function jsonLines<T = unknown>(
  path: FilePath,
  options?: JsonLinesOptions<T> & WithoutLineNumbers,
): LargeDataset<T>;
/**
 * Reads the records of a JSON Lines file, each with its line.
 * @example
 * jsonLines("users.jsonl", { lineNumbers: true }).at(1); // => { line: 3, value: { id: 2 } }
 */
export function jsonLines<T = unknown>(
  path: FilePath,
  options: JsonLinesOptions<T> & WithLineNumbers,
): LargeDataset<Numbered<T>>;
/** The first form again, because `ReturnType` reads the last form, and options of the type `any` match the first. */
export function jsonLines<T = unknown>(
  path: FilePath,
  options?: JsonLinesOptions<T> & WithoutLineNumbers,
): LargeDataset<T>;
/** Reads the records of a JSON Lines file, and skips blank lines. */
export function jsonLines(path: FilePath, options: JsonLinesOptions<unknown> = {}): LargeDataset<unknown> {
  return new LargeDataset(jsonSource("jsonLines", syncDisk, path, options));
}

/** Works like `fileLines`, but does not block the event loop. Count it with `lenAsync`. */
export function fileLinesAsync(path: FilePath, options: FileLinesOptions = {}): AsyncLargeDataset<string> {
  return new AsyncLargeDataset(textSource("fileLinesAsync", asyncDisk, path, options));
}

/** Works like `jsonLines`, but does not block the event loop. Count it with `lenAsync`. */
export function jsonLinesAsync<T = unknown>(
  path: FilePath,
  options?: JsonLinesOptions<T> & WithoutLineNumbers,
): AsyncLargeDataset<T>;
/** Works like `jsonLines` with `lineNumbers`, but does not block the event loop. */
export function jsonLinesAsync<T = unknown>(
  path: FilePath,
  options: JsonLinesOptions<T> & WithLineNumbers,
): AsyncLargeDataset<Numbered<T>>;
/** The first form again, because `ReturnType` reads the last form, and options of the type `any` match the first. */
export function jsonLinesAsync<T = unknown>(
  path: FilePath,
  options?: JsonLinesOptions<T> & WithoutLineNumbers,
): AsyncLargeDataset<T>;
/** Works like `jsonLines`, but does not block the event loop. */
export function jsonLinesAsync(path: FilePath, options: JsonLinesOptions<unknown> = {}): AsyncLargeDataset<unknown> {
  return new AsyncLargeDataset(jsonSource("jsonLinesAsync", asyncDisk, path, options));
}
