import { getSystemErrorMap } from "node:util";

/** What `recover` receives for a record that cannot be read. */
export interface FileError extends Error {
  /** The path as it was given. */
  readonly path: string;
  /** The line on which the problem is, counting from 1. */
  readonly line: number;
  /** `"INVALID_CSV"`, `"INVALID_JSON"` or `"PARSE_FAILED"`; or the `code` of the error that `parse` threw, if it has one. */
  readonly code: string;
}

/** Replaces control codes. A path or a quoted record may hold some, and an error is likely to reach a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}

/** An error that names the file, the cause and, where there is one, the line. It keeps a system error's `code`. */
export function fileError(path: string, problem: string, line?: number, cause?: unknown): Error {
  const where = `${line === undefined ? "" : `line ${line} of `}${path}`;
  // A problem may quote a message of several lines, such as a schema library's.
  const message = printable(`Cannot read ${where}: ${problem.replace(/[\t\r\n]\s*/g, " ")}`);
  const Failure = cause instanceof SyntaxError ? SyntaxError : Error;
  const code = (cause as NodeJS.ErrnoException | undefined)?.code;
  return Object.assign(new Failure(message, cause === undefined ? {} : { cause }), {
    path,
    ...(line !== undefined && { line }),
    ...(code !== undefined && { code }),
  });
}

/** What the system said, in words, and its code. */
export function systemReason(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  const reason = code === "EISDIR" ? "it is a directory" : (getSystemErrorMap().get(errno)?.[1] ?? message);
  return code === undefined ? reason : `${reason} (${code})`;
}

export function systemError(path: string, error: unknown): Error {
  return fileError(path, systemReason(error), undefined, error);
}

export function changedError(path: string): Error {
  return fileError(path, "it changed while it was being read");
}
