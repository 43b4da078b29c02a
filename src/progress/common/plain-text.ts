// Users' text must stay text on a terminal.

import { show } from "../../support/show.js";

// biome-ignore lint/suspicious/noControlCharactersInRegex: escape sequences are what this removes
const ESCAPE_SEQUENCE: RegExp = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)/g;
const CONTROL: RegExp = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Keeps line breaks and tabs, drops escape sequences, and shows any other control code as U+FFFD. */
export function plainText(text: string): string {
  return text
    .replace(ESCAPE_SEQUENCE, "")
    .replace(/\r\n?|[\u2028\u2029]/g, "\n")
    .replace(CONTROL, "\ufffd");
}

export function plainLine(text: string): string {
  return plainText(text).replace(/[\n\t]+/g, " ");
}

/** Any value as plain text. An error shows its stack. */
export function plainValue(value: unknown): string {
  if (typeof value === "string") return plainText(value);
  return plainText(globalThis.process?.getBuiltinModule?.("node:util").inspect(value) ?? show(value));
}
