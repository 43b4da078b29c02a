import { constants } from "node:buffer";
import { fileURLToPath } from "node:url";
import { checkChoice, checkInteger, checkOptions, checkType, refusal } from "../../support/check.js";

export interface JsonLinesOptions {
  /** Any `TextDecoder` label. The default is UTF-8. A byte-order mark in the file outranks it. */
  readonly encoding?: string | undefined;
  /** What to do with bytes that do not decode: throw (the default), or read them as U+FFFD. */
  readonly onInvalid?: "throw" | "replace" | undefined;
  /** Reading a longer line is an error. The default is 128 MiB. */
  readonly maxLineBytes?: number | undefined;
}

export interface FileLinesOptions extends JsonLinesOptions {
  /** Leaves out lines of only spaces and tabs, from the count too. */
  readonly skipBlank?: boolean | undefined;
}

/** A path, or a `file:` URL. */
export type FilePath = string | { readonly href: string; readonly protocol: string };

export interface Settings {
  readonly path: string;
  readonly encoding: string | undefined;
  readonly replace: boolean;
  readonly maxLineBytes: number;
  readonly skipBlank: boolean;
}

function pathOf(call: string, path: FilePath): string {
  const href = typeof path === "string" ? path : path?.href;
  if (typeof href === "string" && href.startsWith("file://")) return fileURLToPath(href);
  checkType(call, "the path", "a string or a file: URL", path, typeof path === "string" && path !== "");
  return path as string;
}

function encodingOf(call: string, label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new RangeError(refusal(call, "encoding", "a label that TextDecoder knows", label));
  }
}

export function settingsOf(call: string, path: FilePath, options: FileLinesOptions): Settings {
  checkOptions(call, options);
  const { encoding, onInvalid = "throw", maxLineBytes = 128 * 1024 * 1024, skipBlank = false } = options;
  checkChoice(call, "onInvalid", onInvalid, ["throw", "replace"]);
  checkType(call, "skipBlank", "a boolean", skipBlank, typeof skipBlank === "boolean");
  return {
    path: pathOf(call, path),
    encoding: encoding === undefined ? undefined : encodingOf(call, encoding),
    replace: onInvalid === "replace",
    // The ending is decoded with its line, and needs room in the same string.
    maxLineBytes: checkInteger(call, "maxLineBytes", maxLineBytes, 1, constants.MAX_STRING_LENGTH - 1),
    skipBlank,
  };
}
