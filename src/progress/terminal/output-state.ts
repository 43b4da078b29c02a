// biome-ignore-all lint/suspicious/noControlCharactersInRegex: this file parses escape sequences

import { CursorPosition } from "./cursor-position.js";

/** The next token of output. The groups are a control sequence's parameters and final letter, and printable text. */
const TOKEN: RegExp =
  /\x1b\[([0-?]*)[ -/]*([@-~])|\x1b[\]P_][^\x07\x1b]*(?:\x07|\x1b\\)|\x1b[ -/]*[0-~]|([^\0-\x1f]+)|[\0-\x1f]/g;
/** An escape sequence at the end of a write, which the next write may complete. */
const UNFINISHED_SEQUENCE: RegExp = /\x1b(?:\[[0-?]*[ -/]*|[\]P_][^\x07\x1b]*\x1b?|[ -/]*)$/;
/** Escape sequences that do not move the cursor: titles and links, character sets, saving the cursor, keypad modes. */
const HARMLESS_ESCAPE: RegExp = /^\x1b[\]()7=>]/;
/** The final letters of control sequences that ask for a report, set the cursor's shape, or save its position. */
const HARMLESS_LETTERS: string = "cnqs";
const MAX_STYLES: number = 32;

/**
 * Follows what other output does to the terminal. It understands the common escape sequences. After any other, it takes
 * the cursor to be anywhere, and the bars stay away until newlines or a clear lead to a fresh line again.
 */
export class OutputState {
  /** Whether other output has turned off line wrapping. */
  isWrappingOff: boolean = false;
  readonly #cursor: CursorPosition;
  /** The sequences that set the current colours, oldest first. */
  readonly #styles: Set<string> = new Set();
  #unfinished: string = "";
  /** While a full-screen program uses the alternate screen, its output does not affect the main screen. */
  #isOnAlternateScreen: boolean = false;

  constructor(size: () => { columns: number; rows: number }) {
    this.#cursor = new CursorPosition(size);
  }

  /** Whether the cursor is certain to be at the start of an empty line, with no text below it. */
  get isOnFreshLine(): boolean {
    const { rowsWithText, column } = this.#cursor;
    return rowsWithText === 0 && column === 0 && this.#unfinished === "" && !this.#isOnAlternateScreen;
  }

  follow(written: string): void {
    const all = this.#unfinished + written;
    const unfinished = UNFINISHED_SEQUENCE.exec(all)?.[0] ?? "";
    this.#unfinished = unfinished.slice(0, 64);
    for (const [token, parameters, letter, text] of all.slice(0, all.length - unfinished.length).matchAll(TOKEN)) {
      if (letter === "m") this.#setStyle(token, parameters as string);
      else if (letter === "h" || letter === "l") this.#setMode(parameters as string, letter === "h");
      else if (this.#isOnAlternateScreen) continue;
      else if (letter) this.#followControlSequence(parameters as string, letter);
      // A character takes at most two cells.
      else if (text) this.#cursor.print(/^[ -~]*$/.test(text) ? text.length : text.length * 2);
      else this.#followControl(token);
    }
  }

  /** Returns the output that takes the cursor to a fresh line, and assumes that the caller writes it. */
  moveToFreshLine(): string {
    const { rowsWithText } = this.#cursor;
    this.assumeFreshLine();
    return (rowsWithText > 1 ? `\x1b[${rowsWithText - 1}B` : "") + (rowsWithText > 0 ? "\n" : "");
  }

  assumeFreshLine(): void {
    this.#unfinished = "";
    this.#cursor.reset();
  }

  /** Wraps `frame` so that it has its own colours, and the colours of the other output are restored after it. */
  isolate(frame: string): string {
    return this.#styles.size > 0 ? `\x1b[0m${frame}${[...this.#styles].join("")}` : frame;
  }

  #followControl(token: string): void {
    const cursor = this.#cursor;
    // The terminal's driver turns a newline into a carriage return and a line feed.
    if (token === "\n" || token === "\r") cursor.column = 0;
    if (token === "\n" || token === "\v" || token === "\f") cursor.lineFeed();
    else if (token === "\t") cursor.column += 8;
    else if (token === "\b") cursor.column = Math.max(0, cursor.column - 1);
    else if (token === "\x1bc") this.follow("\x1b[0m\x1b[2J\x1b[H");
    else if (token.length > 1 && !HARMLESS_ESCAPE.test(token)) this.#losePosition();
  }

  #followControlSequence(parameters: string, letter: string): void {
    const cursor = this.#cursor;
    const [first = 0, second = 0] = parameters.split(";").map((each) => Number(each) || 0);
    const count = Math.max(1, first);
    if (letter === "E" || letter === "F") cursor.column = 0;
    if (letter === "A" || letter === "F") cursor.moveUp(count);
    else if (letter === "B" || letter === "E") cursor.moveDown(count);
    else if (letter === "C") cursor.column += count;
    else if (letter === "D") cursor.column = Math.max(0, cursor.column - count);
    else if (letter === "G") cursor.column = count - 1;
    else if (letter === "J") cursor.clearScreen(first);
    else if (letter === "K") cursor.clearLine(first);
    else if (letter === "H" || letter === "f") {
      cursor.loseRow();
      cursor.column = Math.max(0, second - 1);
    } else if (!HARMLESS_LETTERS.includes(letter)) this.#losePosition();
  }

  #losePosition(): void {
    this.#cursor.print(Infinity);
    this.#cursor.loseRow();
  }

  #setMode(mode: string, isOn: boolean): void {
    if (mode === "?7") this.isWrappingOff = !isOn;
    if (/^\?(47|1047|1049)$/.test(mode)) this.#isOnAlternateScreen = isOn;
  }

  #setStyle(sequence: string, codes: string): void {
    this.#styles.delete(sequence);
    if (/^0*$/.test(codes)) this.#styles.clear();
    else this.#styles.add(sequence);
    for (const oldest of this.#styles) if (this.#styles.size > MAX_STYLES) this.#styles.delete(oldest);
  }
}
