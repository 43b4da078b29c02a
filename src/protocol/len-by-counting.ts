import { countItems } from "./builtin-length.js";
import { checkFiniteIterable } from "./check-finite.js";

/**
 * Consumes `iterable` and returns the number of its items. It uses constant memory.
 *
 * @throws `TypeError` if the iterable is known to be infinite.
 * @example
 * lenByCounting(range(10).filter((n) => n > 6)); // => 3
 */
export function lenByCounting(iterable: Iterable<unknown>): number {
  checkFiniteIterable("lenByCounting", "the argument", iterable);
  return countItems(iterable);
}
