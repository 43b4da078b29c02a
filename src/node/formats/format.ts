import type { Task } from "../../support/task.js";
import type { Mark, Scanner } from "../scan/scanner.js";
import type { TextFile } from "../text/text-file.js";
import type { Origin, Parser } from "./parser.js";

/** How one file's items lie in it. */
export interface Layout<T> {
  /** In front of the first item. */
  readonly start: Mark;
  readonly scanner: Scanner;
  parser(origin: Origin): Parser<T>;
}

/** Reads what a kind of file has before its items. It is given the file at `top`, and leaves it at the first item. */
export type Format<T> = (file: TextFile, top: Mark) => Task<Layout<T>>;
