import { checkBoolean, checkChoice, checkInteger, checkOptions, checkType } from "../../../support/check.js";
import type { FileError } from "../../bytes/file-error.js";
import { type FilePath, type Settings, settingsOf, type TextFileOptions } from "../../text/options.js";

/**
 * The options of `csvRows` and `csvRowsAsync`.
 *
 * @typeParam Name - The names in `columns` or `header`.
 * @typeParam R - What `recover` returns.
 * @typeParam Item - What `parse` returns.
 * @typeParam Row - What `parse` receives.
 */
export interface CsvOptions<Name extends string = string, R = never, Item = never, Row = Record<Name, string>>
  extends TextFileOptions {
  /**
   * The columns to read, which become the keys of a row. They match in any order, letter case or surrounding space. The
   * header is then the first of the top 100 rows that has them all. Default: every column.
   */
  readonly columns?: readonly Name[] | undefined;
  /**
   * `false` makes every row an array, of any length. A list of names says that the file has no header, and gives the keys
   * of a row; add `skipLines: 1` to replace a header. Neither can be combined with `columns`. Default: `true`.
   */
  readonly header?: boolean | readonly Name[] | undefined;
  /** One ASCII character. Default: that of a `sep=;` first line, or else comma, semicolon, tab or bar, as detected. */
  readonly delimiter?: string | undefined;
  /**
   * `false` makes quotes ordinary characters, and `true` makes them enclose values. Default: they enclose values, except
   * in a tab-separated or one-column file whose first rows show that it has no quoting.
   */
  readonly quote?: boolean | undefined;
  /** One ASCII character, such as `"#"`. Lines that start with it are skipped, except within quotes. Default: none. */
  readonly comment?: string | undefined;
  /** The number of lines to skip first. Default: the lines above the header are detected. */
  readonly skipLines?: number | undefined;
  /** Skips lines of only spaces, tabs and delimiters, in the count too. Default: `true`. */
  readonly skipBlank?: boolean | undefined;
  /**
   * What becomes of a row with fewer cells than the header. `"pad"` fills it with empty strings. `"throw"` makes it a bad
   * row, which `recover` can take. Default: `"pad"`.
   */
  readonly shortRows?: "pad" | "throw" | undefined;
  /** Set it to a backslash for files that write `\"` and `\\` within quotes. Default: none. */
  readonly escape?: "\\" | undefined;
  /** Validates or converts each row. Its result is the item. If it throws, the error gets the path and the line. */
  readonly parse?: ((row: Row) => Item) | undefined;
  /** Called for a bad row, or when `parse` throws. Its result takes the row's place. Default: the error is thrown. */
  readonly recover?: ((error: FileError, text: string) => R) | undefined;
}

/** The options as any overload may give them. */
export type AnyCsvOptions = CsvOptions<string, unknown, unknown, never>;

export interface CsvSettings
  extends Settings,
    Pick<AnyCsvOptions, "columns" | "delimiter" | "quote" | "comment" | "skipLines" | "parse" | "recover"> {
  readonly header: boolean | readonly string[];
  readonly skipBlank: boolean;
  readonly shortRows: "pad" | "throw";
  readonly escapes: boolean;
}

/** One ASCII character that has no other part in the grammar. */
export function isDelimiter(text: unknown): boolean {
  return typeof text === "string" && /^[^\P{ASCII}a-zA-Z\d"\\\r\n]$/u.test(text);
}

function checkNames(call: string, option: string, names: readonly string[]): string[] {
  checkType(call, option, "an array of names", names, Array.isArray(names) && names.length > 0);
  const seen = new Set<string>();
  for (const name of names) {
    const isNew = typeof name === "string" && name.trim() !== "" && !seen.has(name);
    checkType(call, `each of ${option}`, "a name that is given once", name, isNew);
    seen.add(name);
  }
  return [...seen];
}

export function csvSettingsOf(call: string, path: FilePath, options: AnyCsvOptions): CsvSettings {
  const settings = settingsOf(call, path, options);
  checkOptions(call, options, "parse", "recover");
  const { columns, header = true, delimiter, quote, comment, skipLines, skipBlank = true, parse, recover } = options;
  const rule = "one ASCII character that is no letter, digit, quote, backslash or line ending";
  checkType(call, "delimiter", rule, delimiter, delimiter === undefined || isDelimiter(delimiter));
  const isComment = isDelimiter(comment) && comment?.trim() !== "" && comment !== (delimiter ?? ",");
  checkType(call, "comment", `${rule}, and no space or delimiter`, comment, comment === undefined || isComment);
  checkType(call, "columns", "left out unless the file has a header", columns, !columns || header === true);
  const { shortRows = "pad" } = options;
  checkChoice(call, "shortRows", shortRows, ["pad", "throw"]);
  if (options.escape !== undefined) checkChoice(call, "escape", options.escape, ["\\"]);
  return {
    ...settings,
    header: typeof header === "boolean" ? header : checkNames(call, "header", header),
    columns: columns === undefined ? undefined : checkNames(call, "columns", columns),
    delimiter,
    quote: quote === undefined ? undefined : checkBoolean(call, "quote", quote),
    comment,
    skipLines: skipLines === undefined ? undefined : checkInteger(call, "skipLines", skipLines),
    skipBlank: checkBoolean(call, "skipBlank", skipBlank),
    shortRows,
    escapes: options.escape !== undefined,
    parse,
    recover,
  };
}
