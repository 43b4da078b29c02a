import { checkIterable } from "../support/check.js";
import { LENGTH_HINT } from "./symbols.js";
import type { Hooks, LengthBounds } from "./types.js";

/** Refuses a call that needs every item of something known never to end. */
export function checkNotInfinite(call: string, bounds: LengthBounds | undefined): void {
  if (bounds?.min === Infinity) {
    throw new TypeError(`Cannot call ${call}() on an infinite sequence: it needs every item. Limit it with take()`);
  }
}

/** Only the hint can say that a value is infinite, and asking just that keeps the rest of `len` out of a bundle. */
export function checkFiniteIterable(call: string, what: string, value: unknown): void {
  checkIterable(call, what, value);
  checkNotInfinite(call, (value as Hooks)[LENGTH_HINT]?.() as LengthBounds | undefined);
}
