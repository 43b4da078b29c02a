import type { ItemsOf, LongestKind, PaddedItemsOf, ShortestKind } from "../core/kinds.js";
import { plansOf } from "../inputs/plan-of.js";
import { newSeq, type Seq } from "../seq.js";
import { zipped } from "../steps/zip.js";

/**
 * Tuples of one item from each part, until any part ends.
 *
 * Length: the least.
 *
 * @example
 * zip(count(1), "ab").toArray(); // => [[1, "a"], [2, "b"]]
 */
export function zip<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<ItemsOf<P>, ShortestKind<P>> {
  return newSeq(zipped("zip", plansOf("zip", parts)));
}

/**
 * Like `zip`, but until every part ends, with `undefined` for those that have.
 *
 * Length: the most.
 */
export function zipLongest<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<PaddedItemsOf<P>, LongestKind<P>> {
  return newSeq(zipped("zipLongest", plansOf("zipLongest", parts)));
}

/** Like `zip`, but parts of different lengths are a `LengthMismatchError`, from `len` or from iterating. */
export function zipStrict<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<ItemsOf<P>, ShortestKind<P>> {
  return newSeq(zipped("zipStrict", plansOf("zipStrict", parts)));
}
