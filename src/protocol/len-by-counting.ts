import { type Bounds, isInfinite } from "./bounds.js";
import { checkIterable } from "./check.js";
import { freeQuery } from "./query.js";

/** Refuses a call that needs every item of something known never to end. */
export function checkEnds(call: string, bounds: Bounds): void {
  if (isInfinite(bounds)) {
    throw new TypeError(`Cannot call ${call}() on an infinite sequence: it needs every item. Limit it with take()`);
  }
}

/**
 * Consumes `iterable` and counts its items, in constant memory. Refuses one known to be infinite.
 *
 * @example
 * lenByCounting(range(10).filter((n) => n > 6)); // => 3
 */
export function lenByCounting(iterable: Iterable<unknown>): number {
  checkIterable("lenByCounting", "the argument", iterable);
  checkEnds("lenByCounting", freeQuery(iterable));
  let count = 0;
  for (const _ of iterable) count++;
  return count;
}
