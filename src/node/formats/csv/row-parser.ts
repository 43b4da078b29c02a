import { reasonOf, show } from "../../../support/show.js";
import { TAB } from "../../scan/grammar.js";
import { QUOTE_ADVICE } from "../../text/problems.js";
import { MORE, type Origin, withoutMarks } from "../parser.js";
import type { CsvSettings } from "./options.js";
import { strayTextProblem, swallowedRowsKind } from "./quoting.js";
import { isFilled, RowSplitter, type Syntax } from "./row-splitter.js";

/** Which cell goes under each key of a row. */
export interface Columns {
  readonly keys: readonly string[];
  readonly places: readonly number[];
  /** How many columns every row has. */
  readonly width: number;
  /** How many cells a row must have in order not to be short. Empty names at the end of the header do not count. */
  readonly namedCount: number;
  /** The keys of unnamed columns after those. A row gets such a key only if it fills the cell. */
  readonly optionalKeys: readonly string[];
}

type Row = Record<string, string>;

/** After a mark, the grammar takes a quote for plain text. A count does too, so the row cannot be read in another way. */
const MARK_BEFORE_QUOTE_PROBLEM: string =
  "it has a byte-order mark before a quote, as when files are joined with cat. Read each file by itself, and chain them";

/** Makes the rows of one table from their cells. */
export class RowMaker {
  readonly width: number;
  readonly namedCount: number;
  readonly optionalKeys: readonly string[];
  readonly #template: Row;
  readonly #keys: readonly string[];
  readonly #places: readonly number[];

  constructor({ keys, places, width, namedCount, optionalKeys }: Columns) {
    this.namedCount = namedCount;
    this.optionalKeys = optionalKeys;
    // An object from JSON.parse stores all its properties inline, and treats `__proto__` as an ordinary key.
    this.#template = JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, ""]))));
    // Intern each key, so that V8's inline cache matches it by identity.
    this.#keys = keys.map((key) => Object.keys({ [key]: 0 })[0] as string);
    this.#places = places;
    this.width = width;
  }

  /**
   * Builds a row. V8 keeps an inline cache for each assignment in the source code. An assignment that always stores the
   * same key is several times faster than one in a loop, so the first twelve columns each get their own.
   */
  make(cells: readonly string[]): Row {
    const row: Record<string, unknown> = { ...this.#template };
    const keys = this.#keys as Record<number, string> as Record<
      0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11,
      string
    >;
    const places = this.#places as Record<number, number> as Record<keyof typeof keys, number>;
    const { length } = this.#keys;
    if (length > 0) row[keys[0]] = cells[places[0]];
    if (length > 1) row[keys[1]] = cells[places[1]];
    if (length > 2) row[keys[2]] = cells[places[2]];
    if (length > 3) row[keys[3]] = cells[places[3]];
    if (length > 4) row[keys[4]] = cells[places[4]];
    if (length > 5) row[keys[5]] = cells[places[5]];
    if (length > 6) row[keys[6]] = cells[places[6]];
    if (length > 7) row[keys[7]] = cells[places[7]];
    if (length > 8) row[keys[8]] = cells[places[8]];
    if (length > 9) row[keys[9]] = cells[places[9]];
    if (length > 10) row[keys[10]] = cells[places[10]];
    if (length > 11) row[keys[11]] = cells[places[11]];
    for (let column = 12; column < length; column++)
      row[this.#keys[column] as string] = cells[this.#places[column] as number];
    return row as Row;
  }
}

/** Gives each row as an object, or as an array if there is no header, or as what `parse` makes of that. */
export class RowParser extends RowSplitter<unknown> {
  /** Whether to check that the line breaks within a row's quotes are not really the ends of rows. */
  readonly #suspectsQuotes: boolean;

  constructor(
    origin: Origin,
    syntax: Syntax,
    private readonly maker: RowMaker | undefined,
    private readonly settings: CsvSettings,
  ) {
    super(origin, syntax);
    this.#suspectsQuotes = syntax.delimiter === TAB && settings.quote === undefined;
  }

  next(): unknown {
    if (!this.split()) return MORE;
    const { cells, count, maker } = this;
    if (this.#dropMarks() && cells[0]?.startsWith('"') && !this.syntax.ignoresQuotes) {
      return this.#invalid(MARK_BEFORE_QUOTE_PROBLEM, this.rowLine);
    }
    if (this.strayLine > 0) return this.#strayText();
    if (this.#suspectsQuotes && this.lines > this.rowLine && swallowedRowsKind(this.rowText(), maker?.width ?? count)) {
      const problem = "its quotes join lines that each look like a whole row";
      return this.#invalid(`${problem}. ${QUOTE_ADVICE}; otherwise pass { quote: true }`, this.rowLine);
    }
    if (!maker) return this.#parsed(cells.slice(0, count));
    if (count < maker.namedCount && this.settings.shortRows === "throw") return this.#shortRow(maker.namedCount);
    for (let place = count; place < maker.width; place++) cells[place] = "";
    const row = maker.make(cells);
    for (let place = maker.width; place < count; place++) {
      const cell = cells[place] as string;
      if (!isFilled(cell)) continue;
      const key = maker.optionalKeys[place - maker.width];
      if (key === undefined) return this.#extraCell(place, maker.width + maker.optionalKeys.length);
      row[key] = cell;
    }
    return this.#parsed(row);
  }

  override lineOfItem(): number {
    return this.lineInFile(this.rowLine);
  }

  /** Drops byte-order marks from the start of the row, and returns whether it had any. A mark within quotes is data. */
  #dropMarks(): boolean {
    const first = this.cells[0] as string;
    const rest = withoutMarks(first);
    if (rest === first || this.rowText()[0] !== first[0]) return false;
    this.cells[0] = rest;
    return true;
  }

  #parsed(row: unknown): unknown {
    const { parse, recover } = this.settings;
    if (!parse) return row;
    try {
      return parse(row as never);
    } catch (cause) {
      const problem = `parse() threw an error for it (${reasonOf(cause)})`;
      return this.reject({ problem, code: "PARSE_FAILED", line: this.rowLine, text: this.rowText(), cause }, recover);
    }
  }

  #strayText(): unknown {
    const { strayLine, strayQuoteLine } = this;
    const openingLine = strayQuoteLine < strayLine ? this.lineInFile(strayQuoteLine) : undefined;
    return this.#invalid(strayTextProblem(this.rowText(), this.syntax, openingLine), strayLine);
  }

  #shortRow(columnCount: number): unknown {
    const cells = this.count === 1 ? "1 cell" : `${this.count} cells`;
    return this.#invalid(`it has ${cells}, but the header has ${columnCount} columns`, this.rowLine);
  }

  #extraCell(place: number, columnCount: number): unknown {
    const problem = `it has ${show(this.cells[place])} in cell ${place + 1}, but the header has ${columnCount} columns`;
    const advice = `Quote a value that holds the delimiter${this.settings.recover ? "" : ", or pass recover to read on"}`;
    return this.#invalid(`${problem}. ${advice}`, this.rowLine);
  }

  #invalid(problem: string, line: number): unknown {
    const cause = new SyntaxError("A row is not valid CSV");
    return this.reject({ problem, code: "INVALID_CSV", line, text: this.rowText(), cause }, this.settings.recover);
  }
}
