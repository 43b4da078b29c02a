/**
 * What is known about where other output has left the cursor. The terminal is never asked, so the numbers are bounds
 * that err on the safe side:
 *
 *   some text           <- the cursor is on this row
 *   more text              rowsWithText = 2: this many newlines lead to a row with no text on or below it
 *   (empty)                rowsBelow = 2: the cursor can move down this far without meeting the bottom of the screen
 *
 * A bar may be drawn only if `rowsWithText` and `column` are both 0.
 */
export class CursorPosition {
  /** An upper bound. */
  rowsWithText: number = 0;
  /** An upper bound. */
  column: number = 0;
  /** A lower bound. */
  #rowsBelow: number = 0;
  /** Whether the whole screen was cleared, and nothing has been printed since. */
  #isScreenBlank: boolean = false;

  constructor(private readonly size: () => { columns: number; rows: number }) {}

  /** The cursor is at the start of a fresh line, and nothing else is known. */
  reset(): void {
    this.rowsWithText = this.column = this.#rowsBelow = 0;
    this.#isScreenBlank = false;
  }

  /** Text of at most `width` cells was printed. */
  print(width: number): void {
    this.column += width;
    this.rowsWithText = Math.max(this.rowsWithText, 1);
    this.#isScreenBlank = false;
    // If the line wrapped, the cursor is lower than it seems.
    if (this.column > this.size().columns) this.#rowsBelow = 0;
  }

  /** A line feed always reaches the next row, by scrolling if it must. */
  lineFeed(): void {
    this.rowsWithText = Math.max(0, this.rowsWithText - 1);
    this.#rowsBelow = Math.max(0, this.#rowsBelow - 1);
  }

  moveUp(count: number): void {
    const { rows } = this.size();
    if (!this.#isScreenBlank) this.rowsWithText = Math.min(this.rowsWithText + count, rows);
    this.#rowsBelow = Math.min(this.#rowsBelow + count, rows - 1);
  }

  /** Moving down stops at the bottom of the screen, so only the rows that are known to exist count. */
  moveDown(count: number): void {
    const certain = Math.min(count, this.#rowsBelow);
    this.#rowsBelow -= certain;
    this.rowsWithText = Math.max(0, this.rowsWithText - certain);
  }

  /** The cursor may now be on any row. */
  loseRow(): void {
    this.rowsWithText = this.#isScreenBlank ? 0 : this.size().rows;
    this.#rowsBelow = 0;
  }

  /** `mode` is that of the escape sequence: 0 clears after the cursor, 1 before it, and 2 the whole line. */
  clearLine(mode: number): void {
    if (this.rowsWithText === 1 && (mode === 2 || (mode === 0 && this.column === 0))) this.rowsWithText = 0;
  }

  clearScreen(mode: number): void {
    if (mode === 0) this.rowsWithText = Math.min(this.rowsWithText, this.column === 0 ? 0 : 1);
    if (mode !== 2) return;
    this.rowsWithText = 0;
    this.#isScreenBlank = true;
  }
}
