import { checkBoolean } from "../../support/check.js";
import type { Task } from "../../support/task.js";
import type { Format, Layout } from "./format.js";
import { type ItemParser, MORE } from "./parser.js";

/** An item of a file that is read with `lineNumbers: true`. */
export interface Numbered<T> {
  /** The line of the file on which the item starts, counting from 1. */
  readonly line: number;
  /** What the item would have been without the option, after any `parse` or `recover`. */
  readonly value: T;
}

/** The option with which the readers of CSV and JSON Lines yield `Numbered` items. */
export interface WithLineNumbers {
  /** Yields each item as `{ line, value }`. The line is right after a seek or a shuffle too. */
  readonly lineNumbers: true;
}

/** The default, with which the readers yield plain items. */
export interface WithoutLineNumbers {
  /** `true` yields each item as `{ line, value }`. Default: `false`. */
  readonly lineNumbers?: false | undefined;
}

class NumberingParser<T> implements ItemParser<Numbered<T>> {
  constructor(private readonly parser: ItemParser<T>) {}

  next(): Numbered<T> | typeof MORE {
    const value = this.parser.next();
    return typeof value === "symbol" && value === MORE ? MORE : { line: this.lineOfItem(), value: value as T };
  }

  lineOfItem(): number {
    return this.parser.lineOfItem();
  }

  feed(text: string): void {
    this.parser.feed(text);
  }

  finish(problem: string | undefined): void {
    this.parser.finish(problem);
  }
}

function* numberedLayout<T>(reading: Task<Layout<T>>): Task<Layout<Numbered<T>>> {
  const { start, scanner, parser } = yield* reading;
  return { start, scanner, parser: (origin) => new NumberingParser(parser(origin)), numbersLines: true };
}

/** Returns `format` itself, unless the options ask for line numbers. */
export function numberedIfAsked(call: string, format: Format<unknown>, options: object): Format<unknown> {
  const { lineNumbers = false } = options as Partial<WithLineNumbers>;
  return checkBoolean(call, "lineNumbers", lineNumbers) ? (file, top) => numberedLayout(format(file, top)) : format;
}
