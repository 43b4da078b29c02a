import { type ParseArgsConfig, parseArgs } from "node:util";
import { show } from "../../support/show.js";
import { printLine } from "./output.js";

/** The command line is wrong. The command then exits with the status 2. */
export class UsageError extends Error {
  constructor(
    message: string,
    readonly command?: string,
  ) {
    super(message);
  }
}

type FlagTypes = Record<string, "string" | "boolean">;
export type FlagValues<Types extends FlagTypes> = {
  readonly [Name in keyof Types]?: Types[Name] extends "string" ? string : boolean;
};

interface Command<Types extends FlagTypes> {
  readonly name: string;
  readonly help: string;
  readonly flags: Types;
}

export interface Arguments<Types extends FlagTypes> {
  readonly flags: FlagValues<Types>;
  /** The names as they were given. It has at least one, since no file means `-`. */
  readonly files: readonly string[];
}

/** Returns `undefined` if the arguments only asked for the help or the version, which has then been printed. */
export function argumentsOf<Types extends FlagTypes>(
  { name, help, flags }: Command<Types>,
  args: readonly string[],
  version: () => string,
): Arguments<Types> | undefined {
  const options: ParseArgsConfig["options"] = { help: { type: "boolean", short: "h" }, version: { type: "boolean" } };
  for (const [flag, type] of Object.entries(flags)) options[flag] = { type };
  let parsed: { values: Record<string, unknown>; positionals: string[] };
  try {
    parsed = parseArgs({ args: [...args], options, allowPositionals: true });
  } catch (error) {
    // Node's message goes on for several sentences, and sometimes for several lines.
    throw new UsageError((error as Error).message.replace(/\.\s.*|\.$/s, ""), name);
  }
  const { values, positionals } = parsed;
  if (values.help || values.version) return void printLine(values.help ? help : version());
  if (positionals.includes("")) throw new UsageError("The name of a file must not be empty", name);
  return { flags: values as FlagValues<Types>, files: positionals.length > 0 ? positionals : ["-"] };
}

const FACTORS: Record<string, number> = { "": 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

/** Reads a whole number, which may be written as `1500`, `1.5k`, `2M` or `3G`. */
export function amountOf(command: string, flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, digits, suffix = ""] = /^(\d+(?:\.\d+(?=\D))?)([kKMG]?)$/.exec(text) ?? [];
  const amount = Math.round(Number(digits) * (FACTORS[suffix] as number));
  if (Number.isSafeInteger(amount)) return amount;
  throw new UsageError(`--${flag} must be a whole number, such as 1500, 1.5k, 2M or 3G, not ${show(text)}`, command);
}

/** The path under which the library knows an input. */
export function pathOf(file: string): string {
  return file === "-" ? "/dev/stdin" : file;
}
