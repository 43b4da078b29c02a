import { checkInteger } from "../../support/check.js";
import { formulaPlan } from "../inputs/indexed.js";
import { newSeq, type Seq } from "../seq.js";

/**
 * Yields `item` for ever.
 * @example
 * repeat("a").take(2).toArray(); // => ["a", "a"]
 */
export function repeat<T>(item: T): Seq<T, "infinite">;
/**
 * Yields `item` the given number of times.
 *
 * @throws `RangeError` if `times` is negative or not an integer.
 */
export function repeat<T>(item: T, times: number): Seq<T, "exact">;
/** Yields `item` the given number of times, or for ever if `times` is `undefined`. */
export function repeat<T>(item: T, times?: number): Seq<T>;
export function repeat<T>(item: T, times?: number): Seq<T> {
  const length = times === undefined ? Infinity : checkInteger("repeat", "times", times);
  return newSeq(formulaPlan({ length, item: () => item }));
}
