import { checkInteger } from "../../support/check.js";
import { formulaPlan } from "../inputs/indexed.js";
import { newSeq, type Seq } from "../seq.js";

/**
 * Yields `item` for ever, or `times` times.
 *
 * @example
 * repeat("a", 3).toArray(); // => ["a", "a", "a"]
 */
export function repeat<T>(item: T): Seq<T, "infinite">;
export function repeat<T>(item: T, times: number): Seq<T, "exact">;
export function repeat<T>(item: T, times?: number): Seq<T>;
export function repeat<T>(item: T, times?: number): Seq<T> {
  const length = times === undefined ? Infinity : checkInteger("repeat", "times", times);
  return newSeq(formulaPlan({ length, item: () => item }));
}
