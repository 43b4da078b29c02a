import { installSymbols } from "../protocol/symbols.js";

installSymbols();

export { fileLines, fileLinesAsync, jsonLines, jsonLinesAsync } from "./files.js";
export type { FileLinesOptions, FilePath, JsonLinesOptions } from "./text/options.js";
