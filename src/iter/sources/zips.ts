import type { ItemsOf, LongestKind, PaddedItemsOf, ShortestKind } from "../core/kinds.js";
import { plansOf } from "../inputs/plan-of.js";
import { newSeq, type Seq } from "../seq.js";
import { zipped } from "../steps/zip.js";

/**
 * Yields tuples of one item from each part, until any part ends.
 *
 * Length: the smallest of the lengths.
 *
 * @example
 * zip(count(1), "ab").toArray(); // => [[1, "a"], [2, "b"]]
 */
export function zip<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<ItemsOf<P>, ShortestKind<P>> {
  return newSeq(zipped("zip", plansOf("zip", parts)));
}

/**
 * Yields tuples of one item from each part, until every part has ended. A part that has ended gives `undefined`.
 *
 * Length: the largest of the lengths.
 */
export function zipLongest<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<PaddedItemsOf<P>, LongestKind<P>> {
  return newSeq(zipped("zipLongest", plansOf("zipLongest", parts)));
}

/**
 * Yields tuples of one item from each part, and requires the parts to be equally long.
 *
 * @throws `LengthMismatchError`, from `len` or during a pass, if their lengths differ.
 */
export function zipStrict<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<ItemsOf<P>, ShortestKind<P>> {
  return newSeq(zipped("zipStrict", plansOf("zipStrict", parts)));
}
