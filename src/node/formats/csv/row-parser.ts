import { show } from "../../../support/show.js";
import { MORE, type Origin } from "../parser.js";
import type { CsvSettings } from "./options.js";
import { isFilled, RowSplitter, STRAY_TEXT, type Syntax } from "./row-splitter.js";

/** Which cell goes under each key of a row. */
export interface Columns {
  readonly keys: readonly string[];
  readonly places: readonly number[];
  /** How many columns the file has. */
  readonly width: number;
}

type Row = Record<string, string>;

/** Makes the rows of one table from their cells. */
export class RowMaker {
  readonly width: number;
  readonly #template: Row;
  readonly #keys: readonly string[];
  readonly #places: readonly number[];

  constructor({ keys, places, width }: Columns) {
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

/** Gives each row as an object, or as an array where there is no header. */
export class RowParser extends RowSplitter<unknown> {
  constructor(
    origin: Origin,
    syntax: Syntax,
    private readonly maker: RowMaker | undefined,
    private readonly recover: CsvSettings["recover"],
  ) {
    super(origin, syntax);
  }

  next(): unknown {
    if (!this.split()) return MORE;
    const { cells, count, maker } = this;
    if (this.strayLine > 0) return this.#bad(STRAY_TEXT, this.strayLine);
    if (!maker) return cells.slice(0, count);
    for (let place = count; place < maker.width; place++) cells[place] = "";
    for (let place = maker.width; place < count; place++) {
      if (!isFilled(cells[place] as string)) continue;
      const problem = `it has ${show(cells[place])} in cell ${place + 1}, but the header has ${maker.width} columns`;
      return this.#bad(`${problem}. Quote a value that holds the delimiter, or pass recover to read on`, this.rowLine);
    }
    return maker.make(cells);
  }

  #bad(problem: string, line: number): unknown {
    const { recover } = this;
    const error = this.error(problem, line, new SyntaxError("A row is not valid CSV"));
    if (recover) return recover(error, this.rowText());
    throw error;
  }
}
