import { checkInteger, checkIterable } from "../support/check.js";
import { LENGTH_HINT } from "./symbols.js";
import type { Hooks, LengthBounds } from "./types.js";

/** Throws if `bounds` show an infinite sequence. `call` names an operation that needs every item. */
export function checkNotInfinite(call: string, bounds: LengthBounds | undefined): void {
  if (bounds?.min === Infinity) {
    throw new TypeError(`Cannot call ${call}() on an infinite sequence: it needs every item. Limit it with take()`);
  }
}

/**
 * Throws unless `value` is iterable and not known to be infinite. Only the hint can say that a value is infinite, and
 * reading just the hint keeps the rest of `len` out of a container's bundle.
 */
export function checkFiniteIterable(call: string, what: string, value: unknown): void {
  checkIterable(call, what, value);
  checkNotInfinite(call, (value as Hooks)[LENGTH_HINT]?.() as LengthBounds | undefined);
}

/** A little above this length, V8 ends the process instead of growing an array. */
export const MAX_ARRAY_LENGTH: number = 100_000_000;

export function checkArrayLength(call: string, items: number): void {
  if (items > MAX_ARRAY_LENGTH) checkInteger(call, "the number of items", items, 0, MAX_ARRAY_LENGTH);
}

/** Throws at once if `bounds` show that the items cannot fit in an array. */
export function checkFitsArray(call: string, bounds: LengthBounds): void {
  checkNotInfinite(call, bounds);
  checkArrayLength(call, bounds.min);
}
