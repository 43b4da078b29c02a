import { getSystemErrorMap } from "node:util";

/** An error that names the file, the cause and, where there is one, the line. It keeps a system error's `code`. */
export function fileError(path: string, problem: string, line?: number, cause?: unknown): Error {
  const where = `${line === undefined ? "" : `line ${line} of `}${path}`;
  // A path or a quoted record may hold control codes, and this message is likely to reach a terminal.
  const message = `Cannot read ${where}: ${problem}`.replace(/\p{Cc}/gu, "\ufffd");
  const Failure = cause instanceof SyntaxError ? SyntaxError : Error;
  const code = (cause as NodeJS.ErrnoException | undefined)?.code;
  return Object.assign(new Failure(message, cause === undefined ? {} : { cause }), {
    path,
    ...(line !== undefined && { line }),
    ...(code !== undefined && { code }),
  });
}

export function systemError(path: string, error: unknown): Error {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  const reason = code === "EISDIR" ? "it is a directory" : (getSystemErrorMap().get(errno)?.[1] ?? message);
  return fileError(path, `${reason} (${code})`, undefined, error);
}
