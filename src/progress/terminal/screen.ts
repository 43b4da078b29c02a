// The bars on one stream. The cursor rests at the end of the last bar, and is never hidden, so there is no state to
// restore however the process ends.

import widthOf from "fast-string-width";
import type { ProgressStream } from "../common/types.js";
import { type Around, capture, isOwnTerminal } from "./capture.js";
import { isDumb, reflows } from "./environment.js";
import { OutputState } from "./output-state.js";
import { SafeWriter } from "./safe-writer.js";

/** One bar's place in the stack. */
export interface Row {
  ended: boolean;
  /** Whether its last line stays. */
  readonly leave: boolean;
  /** Whether other output is to be kept clear of it. */
  readonly capture: boolean;
  render(columns: number): string;
}

const DEFAULT_COLUMNS: number = 80;
const CLEAR_RIGHT: string = "\x1b[K";
const CLEAR_BELOW: string = "\x1b[J";

export class Screen {
  readonly #stream: ProgressStream & { _refreshSize?(): void };
  readonly #writer: SafeWriter;
  #rows: Row[] = [];
  /** The width of each line that the next frame will replace. */
  #drawn: number[] = [];
  /** The last frame's lines, for drawing again after other output. */
  #live: string[] = [];
  #output: OutputState = new OutputState();
  #release: (() => void) | undefined;
  /** Whether a write is under way, so that one which it leads to is left alone. */
  #writing: boolean = false;

  constructor(stream: ProgressStream) {
    this.#stream = stream;
    this.#writer = new SafeWriter(stream);
  }

  get isTerminal(): boolean {
    return this.#stream.isTTY === true && !isDumb();
  }

  get hasBars(): boolean {
    return this.#rows.length > 0;
  }

  /** A new bar takes the row of one that has ended, so that an inner loop keeps to one line. */
  add(row: Row): void {
    const free = this.#rows.findIndex((other) => other.ended);
    this.#rows[free < 0 ? this.#rows.length : free] = row;
    if (this.#release || !row.capture || !isOwnTerminal(this.#stream)) return;
    this.#release = capture(this.#around, () => this.#drawn.length > 0 && this.#write("\n"));
    // A screen's width of spaces wraps only if the line already has text, which is then not drawn over.
    const { columns } = this.#stream;
    if (columns && this.#drawn.length === 0 && process.platform !== "win32")
      this.#write(`${" ".repeat(columns)}\r${CLEAR_RIGHT}`);
  }

  /** Writes whole lines above the bars. With `foreignBar`, someone else's bar may be on the cursor's line. */
  print(text: string, foreignBar: boolean): void {
    if (this.#rows.length > 0) this.draw(text);
    else this.#writer.write(`${foreignBar && this.isTerminal ? `\r${CLEAR_RIGHT}` : ""}${text}\n`);
  }

  /** Draws every bar. Those at the top that have ended are drawn for the last time, and left behind. */
  draw(above?: string): void {
    const [columns, height] = this.#size();
    // Writing in the last column would wrap the line on some terminals.
    const render = (row: Row): string => row.render(columns - 1);
    this.#rows = this.#rows.filter((row) => row.leave || !row.ended);
    const running = this.#rows.findIndex((row) => !row.ended);
    const left = this.#rows.splice(0, running < 0 ? this.#rows.length : running).map(render);
    this.#live = this.#rows.slice(0, Math.max(1, height - 1)).map(render);
    this.#paint(left, above);
    if (this.#rows.some((row) => row.capture)) return;
    this.#release?.();
    this.#release = undefined;
    this.#output = new OutputState();
  }

  /** While other output has left a line open the bars stay away, unless something must be written for good. */
  #paint(left: readonly string[], above?: string): void {
    const output = this.#output;
    const live = this.#live;
    if (output.isOpen && left.length === 0 && above === undefined) return;
    const frame = [
      output.isOpen ? "\n" : this.#rewind(),
      above === undefined ? "" : `\r${CLEAR_BELOW}${above}\n`,
      ...left.map((line) => `\r${line}${CLEAR_RIGHT}\n`),
      live.map((line) => `\r${line}${CLEAR_RIGHT}`).join("\n"),
      live.length + left.length < this.#drawn.length ? `${live.length > 0 ? "" : "\r"}${CLEAR_BELOW}` : "",
    ];
    output.follow("\n");
    this.#drawn = live.map((line) => widthOf(line));
    this.#writer.keepsListening = live.length > 0;
    this.#write(frame.join(""));
  }

  readonly #around: Around = (write, text) => {
    if (this.#writing) return write();
    if (this.#drawn.length > 0) this.#write(`${this.#rewind()}\r${CLEAR_BELOW}`);
    this.#drawn = [];
    this.#writing = true;
    try {
      const result = write();
      this.#output.follow(text());
      return result;
    } finally {
      this.#writing = false;
      this.#paint([]);
    }
  };

  #write(frame: string): void {
    const wasWriting = this.#writing;
    this.#writing = true;
    this.#writer.write(this.#output.isolate(frame));
    this.#writing = wasWriting;
  }

  /** Moves up to the first bar. A terminal that was narrowed may have wrapped the lines, which are then cleared. */
  #rewind(): string {
    const columns = this.#stream.columns || DEFAULT_COLUMNS;
    const wraps = this.#drawn.some((width) => width > columns) && reflows();
    const lines = this.#drawn.reduce((sum, width) => sum + (wraps ? Math.max(1, Math.ceil(width / columns)) : 1), 0);
    return (lines > 1 ? `\x1b[${lines - 1}A` : "") + (wraps ? `\r${CLEAR_BELOW}` : "");
  }

  #size(): [columns: number, rows: number] {
    // Node hears of a resize through the event loop, which a blocking loop holds up.
    if (this.#drawn.length > 0) this.#stream._refreshSize?.();
    return [this.#stream.columns || DEFAULT_COLUMNS, this.#stream.rows || 24];
  }
}

const screens: WeakMap<ProgressStream, Screen> = new WeakMap();

export function screenOf(stream: ProgressStream): Screen {
  // Standard output and error are one terminal, so bars on both must stack.
  const { stdout, stderr } = globalThis.process ?? {};
  const twin =
    stdout?.isTTY && stderr?.isTTY
      ? screens.get(stream === stdout ? stderr : stream === stderr ? stdout : stream)
      : undefined;
  if (twin?.hasBars) return twin;
  const screen = screens.get(stream) ?? new Screen(stream);
  screens.set(stream, screen);
  return screen;
}
