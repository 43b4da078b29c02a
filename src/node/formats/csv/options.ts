import { checkBoolean, checkChoice, checkInteger, checkOptions, checkType } from "../../../support/check.js";
import { type FilePath, type Settings, settingsOf, type TextFileOptions } from "../../text/options.js";

/** `Name` is each of `columns`, and `R` is what `recover` gives. */
export interface CsvOptions<Name extends string = string, R = never> extends TextFileOptions {
  /**
   * The columns wanted, which become a row's keys. They match in any order, letter case or surrounding space.
   * The header is the first of the top 100 rows that has them all.
   */
  readonly columns?: readonly Name[] | undefined;
  /** With `false`, every row is an array, of any length. */
  readonly header?: boolean | undefined;
  /** By default that of a `sep=;` first line, or else whichever of `,` `;` tab and `|` splits the first rows most evenly. */
  readonly delimiter?: string | undefined;
  /** Lines to pass over first. */
  readonly skipLines?: number | undefined;
  /** Leaves out lines of only spaces, tabs and delimiters, from the count too. It is on by default. */
  readonly skipBlank?: boolean | undefined;
  /** For exports that write a quote within quotes as `\"`. */
  readonly escape?: "\\" | undefined;
  /** Its result stands in for a bad row, so the length holds. */
  readonly recover?: ((error: Error, text: string) => R) | undefined;
}

export interface CsvSettings extends Settings {
  readonly columns: readonly string[] | undefined;
  readonly header: boolean;
  readonly delimiter: string | undefined;
  readonly skipLines: number;
  readonly skipBlank: boolean;
  readonly escapes: boolean;
  readonly recover: CsvOptions<string, unknown>["recover"];
}

/** One ASCII character that has no other part in the grammar. */
export function isDelimiter(text: unknown): boolean {
  return typeof text === "string" && /^[^\P{ASCII}a-zA-Z\d"\\\r\n]$/u.test(text);
}

function checkColumns(call: string, columns: readonly string[], header: boolean): string[] {
  checkType(call, "columns", "an array of names", columns, Array.isArray(columns) && columns.length > 0);
  checkType(call, "columns", "left out with { header: false }", columns, header);
  const seen = new Set<string>();
  for (const name of columns) {
    checkType(
      call,
      "each of columns",
      "a name that is given once",
      name,
      typeof name === "string" && name.trim() !== "" && !seen.has(name),
    );
    seen.add(name);
  }
  return [...seen];
}

export function csvSettingsOf(call: string, path: FilePath, options: CsvOptions<string, unknown>): CsvSettings {
  const settings = settingsOf(call, path, options);
  checkOptions(call, options, "recover");
  const { columns, header = true, delimiter, skipLines = 0, skipBlank = true, recover } = options;
  const rule = "one ASCII character that is no letter, digit, quote, backslash or line ending";
  checkType(call, "delimiter", rule, delimiter, delimiter === undefined || isDelimiter(delimiter));
  if (options.escape !== undefined) checkChoice(call, "escape", options.escape, ["\\"]);
  return {
    ...settings,
    header: checkBoolean(call, "header", header),
    columns: columns === undefined ? undefined : checkColumns(call, columns, header),
    delimiter,
    skipLines: checkInteger(call, "skipLines", skipLines),
    skipBlank: checkBoolean(call, "skipBlank", skipBlank),
    escapes: options.escape !== undefined,
    recover,
  };
}
