import type { Task } from "../../support/task.js";
import type { Mark, Scanner } from "../scan/scanner.js";
import type { TextFile } from "../text/text-file.js";
import type { ItemParser, Origin } from "./parser.js";

/** Where one file's items start, and how to count and parse them. */
export interface Layout<T> {
  /** The position just before the first item. */
  readonly start: Mark;
  readonly scanner: Scanner;
  readonly parser: (origin: Origin) => ItemParser<T>;
  /** Whether every item needs its line, so that an index for random access should record the lines. */
  readonly numbersLines?: boolean;
}

/**
 * Reads what comes before a file's items, such as a CSV header. The file is at `top` when this is called, and at its
 * first item afterwards.
 */
export type Format<T> = (file: TextFile, top: Mark) => Task<Layout<T>>;
