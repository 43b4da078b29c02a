// The bars on one terminal. The cursor rests at the end of the last bar and is never hidden, so the terminal needs no
// restoring however the process ends.
//
// One rule protects other output: the bars are drawn only while the cursor is certain to be on a fresh line.

import widthOf from "fast-string-width";
import type { ProgressStream } from "../common/types.js";
import { Capture, type Interceptor } from "./capture.js";
import { isDumb, reflows, standardTerminals } from "./environment.js";
import { UNCERTAIN_WIDTH } from "./line-parts.js";
import { OutputState } from "./output-state.js";
import { SafeWriter } from "./safe-writer.js";
import { type Row, Stack } from "./stack.js";

const CLEAR_RIGHT: string = "\x1b[K";
const CLEAR_BELOW: string = "\x1b[J";
const WRAPPING_OFF: string = "\x1b[?7l";
const WRAPPING_ON: string = "\x1b[?7h";

/**
 * Frames that come in quick succession skip the lines that have not changed. Every line is written at least this often,
 * which repairs what output that lenkit cannot see, such as the user's typing, has done to the bars.
 */
const REPAINT_MS: number = 100;

export class Screen {
  readonly #stream: ProgressStream & { _refreshSize?(): void };
  readonly #writer: SafeWriter;
  readonly stack: Stack = new Stack();
  /** The lines that are on screen, and that the next frame will replace. */
  #drawn: readonly string[] = [];
  /** The terminal's width when those lines were laid out. */
  #laidOutColumns: number = 0;
  #repaintedAt: number = -Infinity;
  /** The lines of the running bars as they were last rendered, for drawing them again after other output. */
  #liveLines: string[] = [];
  #output: OutputState = new OutputState(() => this.#size);
  #capture: Capture | undefined;
  /** Whether a write is running. Any write that it causes in turn is not intercepted. */
  #isWriting: boolean = false;
  #suspensions: number = 0;
  #isExiting: boolean = false;

  constructor(stream: ProgressStream) {
    this.#stream = stream;
    this.#writer = new SafeWriter(stream);
  }

  get isTerminal(): boolean {
    return this.#stream.isTTY === true && !isDumb();
  }

  get isInUse(): boolean {
    return this.stack.rows.length > 0 || this.#suspensions > 0;
  }

  add(row: Row): void {
    this.stack.add(row);
    const terminals = row.capture && !this.#capture ? standardTerminals(this.#stream) : [];
    if (terminals.length === 0) return;
    this.#capture = new Capture(terminals, this.#intercept, () => this.#drawForExit());
    if (this.#drawn.length === 0 && this.#suspensions === 0) this.#findFreshLine();
  }

  /** Writes whole lines above the bars. */
  print(text: string): void {
    if (this.stack.rows.length > 0) this.draw(undefined, text);
    else this.#writer.write(`${text}\n`);
  }

  /** Clears the cursor's line, on which another library may have drawn its bar. */
  clearForeignLine(): void {
    if (this.isTerminal && this.stack.rows.length === 0) this.#writer.write(`\r${CLEAR_RIGHT}`);
  }

  /** Erases the bars until the returned function is called. */
  suspend(): () => void {
    this.#suspensions++;
    this.#erase();
    return () => {
      if (--this.#suspensions > 0 || this.stack.rows.length === 0) return;
      // A child process or the user's typing may have moved the cursor unseen.
      this.#findFreshLine();
      this.draw();
    };
  }

  /**
   * Draws every bar as it is now. Those that leave the stack are drawn for the last time.
   *
   * @param reported - The bar whose report has caused this frame, and which is therefore up to date.
   */
  draw(reported?: Row, above?: string): void {
    if (this.#suspensions > 0) {
      this.#paint([], above);
      return;
    }
    // Node learns of a resize through the event loop, which a blocking loop holds up.
    if (this.#drawn.length > 0) this.#stream._refreshSize?.();
    const { columns, rows } = this.#size;
    const height = Math.max(1, rows - 1);
    this.stack.refresh(height, reported);
    // Writing in the last column would wrap the line on some terminals.
    const { finalLines, liveLines } = this.stack.frame(columns - 1, height, this.#isExiting);
    this.#liveLines = liveLines;
    // At exit the cursor must rest below the bars, where the shell or an uncaught error will print.
    if (this.#isExiting && this.#liveLines.length > 0) this.#liveLines.push("");
    this.#paint(finalLines, above);
    this.#laidOutColumns = columns;
    if (this.stack.rows.some((row) => row.capture)) return;
    this.#capture?.release();
    this.#capture = undefined;
    this.#output = new OutputState(() => this.#size);
  }

  get #size(): { columns: number; rows: number } {
    return { columns: this.#stream.columns || 80, rows: this.#stream.rows || 24 };
  }

  #drawForExit(): void {
    this.#isExiting = true;
    this.draw();
  }

  /**
   * Gets to a fresh line when it is unknown whether the cursor's line has text. A screen's width of spaces wraps to the
   * next line only if the cursor was not at the start of its line.
   */
  #findFreshLine(): void {
    const { columns } = this.#stream;
    if (!this.#capture || this.#capture.isCorked || !columns) return;
    this.#write(`${" ".repeat(columns)}\r${CLEAR_RIGHT}`);
    this.#output.assumeFreshLine();
  }

  /** Writes a frame. `finalLines` and `above` stay on screen, so they are written even if they must start a new line. */
  #paint(finalLines: readonly string[], above?: string): void {
    const output = this.#output;
    const rewind = this.#rewind();
    let toFreshLine = "";
    if (finalLines.length > 0 || above !== undefined) {
      output.follow(this.#capture?.takeCorkedText(this.#stream) ?? "");
      toFreshLine = output.moveToFreshLine();
    }
    const mayDraw = output.isOnFreshLine && this.#suspensions === 0 && !this.#capture?.isCorked;
    const liveLines = mayDraw ? this.#liveLines : [];
    const areLinesInPlace = toFreshLine === "" && above === undefined && this.#size.columns === this.#laidOutColumns;
    let bars = this.#overwrite([...finalLines, ...liveLines], areLinesInPlace && liveLines.length > 0);
    if (finalLines.length > 0 && liveLines.length === 0) bars += "\n";
    // A line that wrapped would put the cursor a row lower than expected. Both codes are in one write, so no state is left.
    if (UNCERTAIN_WIDTH.test(bars) && !output.isWrappingOff) bars = WRAPPING_OFF + bars + WRAPPING_ON;
    const isShorter = liveLines.length + finalLines.length < this.#drawn.length;
    const end = isShorter ? `${liveLines.length > 0 ? "" : "\r"}${CLEAR_BELOW}` : "";
    this.#drawn = liveLines;
    this.#writer.keepsListening = liveLines.length > 0;
    this.#write(`${rewind}${toFreshLine}${above === undefined ? "" : `\r${CLEAR_BELOW}${above}\n`}${bars}${end}`);
  }

  /** Returns the text that writes `lines` over the drawn lines, and leaves the cursor at the end of the last. */
  #overwrite(lines: readonly string[], maySkip: boolean): string {
    const now = performance.now();
    const skips = maySkip && now - this.#repaintedAt < REPAINT_MS;
    if (!skips) this.#repaintedAt = now;
    const isSkipped = (line: string, row: number): boolean =>
      skips && line === this.#drawn[row] && row < lines.length - 1;
    return lines.map((line, row) => (isSkipped(line, row) ? "" : `\r${line}${CLEAR_RIGHT}`)).join("\n");
  }

  #erase(): void {
    if (this.#drawn.length > 0) this.#write(`${this.#rewind()}\r${CLEAR_BELOW}`);
    this.#drawn = [];
  }

  readonly #intercept: Interceptor = (write, text) => {
    if (this.#isWriting) return write();
    this.#erase();
    this.#isWriting = true;
    try {
      const result = write();
      this.#output.follow(text());
      return result;
    } finally {
      this.#isWriting = false;
      this.#paint([]);
    }
  };

  #write(frame: string): void {
    if (frame === "") return;
    const wasWriting = this.#isWriting;
    this.#isWriting = true;
    this.#writer.write(this.#output.isolate(frame));
    this.#isWriting = wasWriting;
  }

  /** Returns the codes that move up to the first bar. If a narrowed terminal has wrapped the bars, they also clear them. */
  #rewind(): string {
    const { columns } = this.#size;
    const widths = columns < this.#laidOutColumns ? this.#drawn.map((line) => widthOf(line)) : [];
    const wraps = widths.some((width) => width > columns) && reflows();
    const lines = wraps
      ? widths.reduce((sum, width) => sum + Math.max(1, Math.ceil(width / columns)), 0)
      : this.#drawn.length;
    return (lines > 1 ? `\x1b[${lines - 1}A` : "") + (wraps ? `\r${CLEAR_BELOW}` : "");
  }
}

const screens: WeakMap<ProgressStream, Screen> = new WeakMap();

export function screenOf(stream: ProgressStream): Screen {
  // Standard output and standard error are one terminal, so the bars on both share one stack.
  const terminals: ProgressStream[] = stream.isTTY ? standardTerminals(stream) : [];
  const shared = terminals.includes(stream) && terminals.map((each) => screens.get(each)).find((each) => each?.isInUse);
  if (shared) return shared;
  const screen = screens.get(stream) ?? new Screen(stream);
  screens.set(stream, screen);
  return screen;
}
