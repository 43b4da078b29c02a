// The library's errors advise options, such as `{ delimiter: ";", skipLines: 2 }`. This file rewrites that advice as flags, such as
// `--delimiter ';' --skip-lines 2`. A test follows the advice of each kind of error.

const STRING: string = String.raw`"(?:[^"\\]|\\.)*"`;
const LIST: string = String.raw`\[(?:${STRING}|[^\]"])*\]`;
const OPTION: string = String.raw`(\w+): (${STRING}|${LIST}|\w+)`;

/** The advice that is written in words. */
const PHRASES: readonly (readonly [string, string])[] = [
  ["Pass columns to", "Pass --columns to"],
  ["or skipLines to", "or --skip-lines to"],
  ["maxLineBytes (", "--max-line-bytes ("],
  ["Read it with JSON.parse()", "To count its lines, pass --format lines"],
];

function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function quotedForShell(text: string): string {
  return /^[\w,.-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** `literal` is the option's value, as JavaScript. */
function flagFor(option: string, literal: string): string {
  const flag = kebabCase(option);
  if (literal === "true") return `--${flag}`;
  if (literal === "false") return `--no-${flag}`;
  if (literal === "[…]") return `--${flag} NAME,NAME,...`;
  const strings: string[] = literal.match(new RegExp(STRING, "g"))?.map((each) => JSON.parse(each)) ?? [literal];
  const values = literal.startsWith("[") ? strings.map((name) => name.replaceAll(",", "\\,")) : strings;
  const value = values.join(",");
  // Without the equals sign, a value that starts with a dash would be taken for a flag.
  return `--${flag}${value.startsWith("-") ? "=" : " "}${quotedForShell(value === "\t" ? "\\t" : value)}`;
}

function flagsFor(options: string): string {
  const matches = options.matchAll(new RegExp(OPTION, "g"));
  return Array.from(matches, ([, option = "", literal = ""]) => flagFor(option, literal)).join(" ");
}

/** The message of an error from a reader. The name of the file, which comes first, is left as it is. */
export function withFlags({ message, path = "" }: Error & { path?: string }): string {
  const start = message.indexOf(": ", Math.max(0, message.indexOf(path)) + path.length);
  let problem = message.slice(start).replace(new RegExp(String.raw`\{ (?:${OPTION}(?:, )?)+ \}`, "g"), flagsFor);
  for (const [words, withFlag] of PHRASES) problem = problem.replaceAll(words, withFlag);
  return message.slice(0, start) + problem;
}

/** The message of the library's error for a bad option. */
export function usageProblem({ message }: Error): string {
  return message.replace(
    /^Cannot call \w+\(\): (each of )?(\w+)/,
    (_, each = "", name) => `${each}--${kebabCase(name)}`,
  );
}
