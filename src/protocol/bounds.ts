// All arithmetic on bounds. Above 2^53 − 1, a lower bound stays at that number and an upper bound becomes Infinity. So
// a length is never rounded, and `min === Infinity` always means that the sequence never ends.

import type { LengthHint as Bounds } from "./types.js";

export type { Bounds };

export const MAX_LENGTH: number = Number.MAX_SAFE_INTEGER;

export function between(min: number, max: number, estimate?: number): Bounds {
  return {
    min: min > MAX_LENGTH && min !== Infinity ? MAX_LENGTH : min,
    max: max > MAX_LENGTH ? Infinity : max,
    estimate: estimate === undefined ? undefined : Math.min(estimate, MAX_LENGTH),
  };
}

export function exactly(length: number): Bounds {
  return between(length, length);
}

export const EMPTY: Bounds = exactly(0);
export const UNKNOWN: Bounds = between(0, Infinity);
export const INFINITE: Bounds = exactly(Infinity);

export function exactLength({ min, max }: Bounds): number | undefined {
  return min === max && min !== Infinity ? min : undefined;
}

export function isInfinite(bounds: Bounds): boolean {
  return bounds.min === Infinity;
}

/** The exact length if it is known. Otherwise the estimate, clamped to the bounds. */
export function bestGuess({ min, max, estimate }: Bounds): number | undefined {
  if (min === max) return min;
  return estimate === undefined ? undefined : Math.min(Math.max(Math.round(estimate), min), max);
}

/** Applies a step's length rule to both bounds and the estimate. The rule must be monotonic. */
export function applyRule(bounds: Bounds, rule: (length: number) => number): Bounds {
  const guess = bounds.estimate === undefined || isInfinite(bounds) ? undefined : bestGuess(bounds);
  return between(rule(bounds.min), rule(bounds.max), guess === undefined ? undefined : rule(guess));
}

export function plus(bounds: Bounds, items: number): Bounds {
  return items === 0 ? bounds : applyRule(bounds, (length) => Math.max(0, length + items));
}

/** The bounds after a step that may leave out any number of the items. */
export function atMost(bounds: Bounds): Bounds {
  return between(0, bounds.max);
}

/** Combines the bounds of two parts with a rule such as a sum or a minimum. */
export function combine(a: Bounds, b: Bounds, rule: (a: number, b: number) => number): Bounds {
  let estimate: number | undefined;
  if (a.estimate !== undefined || b.estimate !== undefined) {
    const [first, second] = [bestGuess(a), bestGuess(b)];
    if (first !== undefined && second !== undefined) estimate = rule(first, second);
  }
  return between(rule(a.min, b.min), rule(a.max, b.max), estimate);
}

export function sum(a: number, b: number): number {
  return a + b;
}

/** Multiplies two lengths. Zero times Infinity is zero here, where JavaScript gives NaN. */
export function times(a: number, b: number): number {
  return a === 0 || b === 0 ? 0 : a * b;
}
