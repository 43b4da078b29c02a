import { isSignal, type Pulled, Step } from "../../iter/core/cursor.js";
import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { LineCursor } from "./line-cursor.js";

/** Turns a line that is not blank, given its number in the file, into an item. */
export type Parser<T> = (line: string, number: number) => T;

function isBlank(line: string): boolean {
  for (let at = 0; at < line.length; at++) if (line[at] !== " " && line[at] !== "\t") return false;
  return true;
}

/** Leaves out blank lines and parses each of the others, only when it is pulled. */
export class RecordCursor<T> extends Step<string, T> {
  #linesRead: number = 0;

  constructor(
    private readonly lines: LineCursor,
    private readonly parse: Parser<T>,
  ) {
    super(lines);
  }

  pull(): Pulled<T> {
    for (;;) {
      const line = this.lines.pull();
      if (isSignal(line)) return line;
      this.#linesRead++;
      if (!isBlank(line)) return this.parse(line, this.lines.linesBefore + this.#linesRead);
    }
  }

  bounds(): Bounds {
    return UNKNOWN;
  }

  seek(position: number): void {
    this.lines.seek(position);
  }
}
