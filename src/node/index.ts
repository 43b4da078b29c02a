import { installSymbols } from "../protocol/symbols.js";

installSymbols();

export type { CsvOptions } from "./csv/options.js";
export { csvRows, csvRowsAsync, fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "./files.js";
export type { JsonLinesOptions } from "./lines/json-format.js";
export type { FileLinesOptions, FilePath, TextFileOptions } from "./text/options.js";
