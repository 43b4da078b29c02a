import { checkIterable } from "../support/check.js";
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
