// What the environment says about the terminal.

import type { ProgressStream } from "../common/types.js";

function variable(name: string): string {
  try {
    return globalThis.process?.env?.[name] ?? "";
  } catch {
    // Deno throws if the program has no permission to read the environment.
    return "";
  }
}

/**
 * Those of standard output and standard error that are terminals. `barStream` is the stream that a bar draws on.
 * Merely reading `process.stdout` makes a pipe non-blocking, which breaks `fs.writeSync`, so `isatty` is asked first.
 */
export function standardTerminals(barStream: ProgressStream): NodeJS.WriteStream[] {
  const { fd } = barStream as { fd?: unknown };
  if (fd === undefined || !globalThis.process) return [];
  const tty = process.getBuiltinModule?.("node:tty");
  return [1, 2]
    .filter((each) => each === fd || (tty?.isatty(each) ?? true))
    .map((each) => (each === 1 ? process.stdout : process.stderr))
    .filter((stream) => stream?.isTTY);
}

export function isDumb(): boolean {
  return variable("TERM") === "dumb";
}

export function wantsColour(): boolean {
  return variable("NO_COLOR") === "" && !/^(0|false)$/.test(variable("FORCE_COLOR"));
}

export function isSwitchedOff(): boolean {
  return variable("LENKIT_PROGRESS") === "off";
}

/** Whether the locale names a character set other than UTF-8. One that names none is taken for UTF-8. */
export function needsAscii(): boolean {
  return /\.(?!utf-?8)/i.test(variable("LC_ALL") || variable("LC_CTYPE") || variable("LANG"));
}

/** Whether this is the classic Windows console. The newer terminals on Windows set one of these variables. */
export function isClassicWindowsConsole(): boolean {
  return globalThis.process?.platform === "win32" && variable("WT_SESSION") === "" && variable("TERM_PROGRAM") === "";
}

/**
 * Whether the terminal is known to reflow its lines when it is narrowed. On other terminals, part of an old bar may
 * stay on screen, which is better than moving up too far and erasing the user's text.
 */
export function reflows(): boolean {
  const marks = ["TMUX", "STY", "VTE_VERSION", "WT_SESSION", "KITTY_WINDOW_ID", "ALACRITTY_WINDOW_ID"];
  return marks.some(variable) || /^(iTerm|Apple_Terminal|WezTerm|ghostty)/.test(variable("TERM_PROGRAM"));
}
