import { finishedWith } from "../../support/task.js";
import { Scanner } from "../scan/scanner.js";
import type { Format } from "./format.js";
import { MORE, type Origin, Parser } from "./parser.js";

export const EVERY_LINE: Scanner = new Scanner({ skipBlank: false });
export const TEXT_LINES: Scanner = new Scanner({ skipBlank: true });

function isBlank(line: string): boolean {
  for (let at = 0; at < line.length; at++) if (line[at] !== " " && line[at] !== "\t") return false;
  return true;
}

/** Splits text into lines. Its largest cost is the search for the end of each line. */
export class LineParser<T = string> extends Parser<T | string> {
  constructor(
    origin: Origin,
    private readonly skipBlank: boolean,
  ) {
    super(origin);
  }

  next(): T | string | typeof MORE {
    for (let start = this.at; start < this.text.length; start = this.at) {
      const end = this.lineEnd(start);
      const line = this.text.slice(start, end);
      this.at = this.skipEnding(end);
      if (!this.skipBlank || !isBlank(line)) return line;
    }
    return MORE;
  }
}

/** Plain lines have nothing before them to read. */
export function lineFormat(skipBlank: boolean): Format<string> {
  const scanner = skipBlank ? TEXT_LINES : EVERY_LINE;
  const parser = (origin: Origin): Parser<string> => new LineParser(origin, skipBlank);
  return (_, start) => finishedWith({ start, scanner, parser });
}
