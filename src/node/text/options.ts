import { constants } from "node:buffer";
import { isAbsolute, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { TextDecoder } from "node:util";
import { checkChoice, checkInteger, checkOptions, checkType, mustBeMessage } from "../../support/check.js";
import type { FileLocation } from "../bytes/raw-file.js";

/** The options that every kind of text file takes. */
export interface TextFileOptions {
  /** The file's encoding, as any `TextDecoder` label. A byte-order mark in the file overrides it. Default: UTF-8. */
  readonly encoding?: string | undefined;
  /** What to do with bytes that do not decode. `"replace"` reads them as U+FFFD. Default: `"throw"`. */
  readonly onInvalid?: "throw" | "replace" | undefined;
  /** The size of the longest line or CSV row that may be read. A longer one is an error. Default: 128 MiB. */
  readonly maxLineBytes?: number | undefined;
}

/** The options of `fileLines` and `fileLinesAsync`. */
export interface FileLinesOptions extends TextFileOptions {
  /** Skips lines of only spaces and tabs, in the count too. Default: `false`. */
  readonly skipBlank?: boolean | undefined;
}

/** A path or a `file:` URL. The path `"/dev/stdin"` means standard input, whether or not such a file exists. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

export interface Settings extends FileLocation {
  readonly encoding: string | undefined;
  readonly replace: boolean;
  readonly maxLineBytes: number;
}

function pathOf(call: string, path: FilePath): string {
  const href = typeof path === "string" ? path : path?.href;
  if (typeof href === "string" && href.startsWith("file://")) return fileURLToPath(href);
  const isStdinStream = (path as { fd?: unknown } | undefined)?.fd === 0;
  const rule = isStdinStream ? 'the string "/dev/stdin" to read standard input' : "a string or a file: URL";
  checkType(call, "the path", rule, path, typeof path === "string" && path !== "");
  return path as string;
}

function absolute(path: string): string {
  if (isAbsolute(path)) return path;
  // `resolve` would drop a `link/..`, which on POSIX is not the folder that holds the link.
  return sep === "/" ? `${process.cwd()}/${path}` : resolve(path);
}

function encodingOf(call: string, label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new RangeError(mustBeMessage(call, "encoding", "a label that TextDecoder knows", label));
  }
}

export function settingsOf(call: string, path: FilePath, options: TextFileOptions): Settings {
  checkOptions(call, options);
  const { encoding, onInvalid = "throw", maxLineBytes = 128 * 1024 * 1024 } = options;
  checkChoice(call, "onInvalid", onInvalid, ["throw", "replace"]);
  const given = pathOf(call, path);
  return {
    path: given,
    absolutePath: absolute(given),
    isStdin: given === "/dev/stdin" || given === "/dev/fd/0",
    encoding: encoding === undefined ? undefined : encodingOf(call, encoding),
    replace: onInvalid === "replace",
    // The ending is decoded with its line, and needs room in the same string.
    maxLineBytes: checkInteger(call, "maxLineBytes", maxLineBytes, 1, constants.MAX_STRING_LENGTH - 1),
  };
}
