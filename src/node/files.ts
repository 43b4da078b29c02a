import { AsyncLargeDataset } from "../containers/dataset/async-large-dataset.js";
import type { Backend } from "../containers/dataset/backend.js";
import { LargeDataset } from "../containers/dataset/large-dataset.js";
import { checkBoolean } from "../support/check.js";
import { asyncDisk, type Disk, syncDisk } from "./bytes/disk.js";
import { FileBackend } from "./lines/file-backend.js";
import { type JsonLinesOptions, jsonFormat } from "./lines/json-format.js";
import { lineFormat } from "./lines/line-format.js";
import { type FileLinesOptions, type FilePath, settingsOf } from "./text/options.js";

function textBackend(call: string, disk: Disk, path: FilePath, options: FileLinesOptions): Backend<string> {
  const settings = settingsOf(call, path, options);
  const { skipBlank = false } = options;
  return new FileBackend(disk, settings, lineFormat(checkBoolean(call, "skipBlank", skipBlank)));
}

function jsonBackend<T>(call: string, disk: Disk, path: FilePath, options: JsonLinesOptions<T>): Backend<T> {
  return new FileBackend(disk, settingsOf(call, path, options), jsonFormat(call, options));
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
  return new LargeDataset(textBackend("fileLines", syncDisk, path, options));
}

/** The records of a JSON Lines file, leaving out blank lines. `T` is your word: records are parsed, not validated. */
export function jsonLines<T = unknown>(path: FilePath, options: JsonLinesOptions<T> = {}): LargeDataset<T> {
  return new LargeDataset(jsonBackend<T>("jsonLines", syncDisk, path, options));
}

/** `fileLines` that keeps the event loop turning. Count it with `lenAsync`. */
export function fileLinesAsync(path: FilePath, options: FileLinesOptions = {}): AsyncLargeDataset<string> {
  return new AsyncLargeDataset(textBackend("fileLinesAsync", asyncDisk, path, options));
}

/** `jsonLines` that keeps the event loop turning. Count it with `lenAsync`. */
export function jsonLinesAsync<T = unknown>(path: FilePath, options: JsonLinesOptions<T> = {}): AsyncLargeDataset<T> {
  return new AsyncLargeDataset(jsonBackend<T>("jsonLinesAsync", asyncDisk, path, options));
}
