/**
 * Text, JSON Lines and CSV files as datasets.
 *
 * @module lenkit/node
 */

import { installSymbols } from "../protocol/symbols.js";

installSymbols();

export type { FileError } from "./bytes/file-error.js";
export { csvRows, csvRowsAsync } from "./csv-files.js";
export { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "./files.js";
export type { CsvOptions } from "./formats/csv/options.js";
export type { JsonLinesOptions } from "./formats/json-format.js";
export type { Numbered, WithLineNumbers, WithoutLineNumbers } from "./formats/line-numbers.js";
export type { FileLinesOptions, FilePath, TextFileOptions } from "./text/options.js";
