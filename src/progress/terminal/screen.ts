// The bars on one stream. The cursor rests at the end of the last bar, and is never hidden, so there is no state to
// restore however the process ends.
import widthOf from "fast-string-width";
import type { ProgressStream } from "../types.js";
import { isDumb, reflows } from "./environment.js";
import { Outlet } from "./outlet.js";

/** One bar's place in the stack. */
export interface Row {
  ended: boolean;
  render(columns: number): string;
}

const CLEAR_RIGHT: string = "\x1b[K";
const CLEAR_BELOW: string = "\x1b[J";

export class Screen {
  readonly #stream: ProgressStream & { _refreshSize?(): void };
  readonly #outlet: Outlet;
  readonly #rows: Row[] = [];
  /** The width of each line that the next frame will replace. */
  #drawn: number[] = [];

  constructor(stream: ProgressStream) {
    this.#stream = stream;
    this.#outlet = new Outlet(stream);
  }

  get isTerminal(): boolean {
    return this.#stream.isTTY === true && !isDumb();
  }

  /** A new bar takes the row of one that has ended, so that an inner loop keeps to one line. */
  add(row: Row): void {
    const free = this.#rows.findIndex((other) => other.ended);
    this.#rows[free < 0 ? this.#rows.length : free] = row;
  }

  /** Writes whole lines above the bars. With `foreignBar`, someone else's bar may be on the cursor's line. */
  print(text: string, foreignBar: boolean): void {
    if (this.#rows.length > 0) this.draw(text);
    else this.#outlet.write(`${foreignBar && this.isTerminal ? `\r${CLEAR_RIGHT}` : ""}${text}\n`);
  }

  /** Draws every bar. Those at the top that have ended are drawn for the last time, and left behind. */
  draw(above?: string): void {
    const [columns, height] = this.#size();
    // Writing in the last column would wrap the line on some terminals.
    const render = (row: Row): string => row.render(columns - 1);
    const running = this.#rows.findIndex((row) => !row.ended);
    const left = this.#rows.splice(0, running < 0 ? this.#rows.length : running).map(render);
    const live = this.#rows.slice(0, Math.max(1, height - 1)).map(render);
    const frame = [
      this.#rewind(columns),
      above === undefined ? "" : `\r${CLEAR_BELOW}${above}\n`,
      ...left.map((line) => `\r${line}${CLEAR_RIGHT}\n`),
      live.map((line) => `\r${line}${CLEAR_RIGHT}`).join("\n"),
      live.length + left.length < this.#drawn.length ? CLEAR_BELOW : "",
    ];
    this.#drawn = live.map((line) => widthOf(line));
    this.#outlet.held = live.length > 0;
    this.#outlet.write(frame.join(""));
  }

  /** Moves up to the first bar. A terminal that was narrowed may have wrapped the lines, which are then cleared. */
  #rewind(columns: number): string {
    const wraps = this.#drawn.some((width) => width > columns) && reflows();
    const lines = this.#drawn.reduce((sum, width) => sum + (wraps ? Math.max(1, Math.ceil(width / columns)) : 1), 0);
    return (lines > 1 ? `\x1b[${lines - 1}A` : "") + (wraps ? `\r${CLEAR_BELOW}` : "");
  }

  #size(): [columns: number, rows: number] {
    // Node hears of a resize through the event loop, which a blocking loop holds up.
    if (this.#drawn.length > 0) this.#stream._refreshSize?.();
    return [this.#stream.columns || 80, this.#stream.rows || 24];
  }
}

const screens: WeakMap<ProgressStream, Screen> = new WeakMap();

export function screenOf(stream: ProgressStream): Screen {
  const screen = screens.get(stream) ?? new Screen(stream);
  screens.set(stream, screen);
  return screen;
}
