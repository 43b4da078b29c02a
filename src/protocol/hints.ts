import { checkInteger } from "../support/check.js";
import { bestGuess, isInfinite } from "./bounds.js";
import { cheapQuery } from "./query.js";
import type { LengthBounds } from "./types.js";

/**
 * Returns the fewest and the most items that iterating `value` could yield. It never starts a dataset's count.
 *
 * @example
 * lengthBounds(range(10).filter((n) => n > 6)); // => { min: 0, max: 10 }
 */
export function lengthBounds(value: unknown): LengthBounds {
  const { min, max } = cheapQuery.ask(value);
  return { min, max };
}

/**
 * Returns the best guess at the length: the exact length, or else an estimate, or else `fallback`, clamped to the
 * bounds. An infinite sequence gives `fallback`. It never starts a dataset's count.
 *
 * @param fallback - Default: 0.
 * @example
 * lengthHint(range(10).filter((n) => n > 6), 99); // => 10
 */
export function lengthHint(value: unknown, fallback: number = 0): number {
  checkInteger("lengthHint", "the fallback", fallback);
  const bounds = cheapQuery.ask(value);
  return isInfinite(bounds) ? fallback : (bestGuess({ ...bounds, estimate: bounds.estimate ?? fallback }) as number);
}
