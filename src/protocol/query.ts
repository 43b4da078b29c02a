import { type Bounds, between, exactly, UNKNOWN } from "./bounds.js";
import { KNOWN_BOUNDS, type PrivateHooks } from "./private-hooks.js";
import { readHint, tryLen } from "./read-hooks.js";

/** A way of asking a value for its bounds. Queries differ in how much work they may start. */
export type Query = (value: unknown) => Bounds;

function fromHint(hint: Bounds | number | undefined): Bounds {
  if (hint === undefined) return UNKNOWN;
  return typeof hint === "number" ? between(0, Infinity, hint) : between(hint.min, hint.max, hint.estimate);
}

/** Never starts a count: an object from `Symbol.lengthHint` is taken as it is. */
export function cheapQuery(value: unknown): Bounds {
  const hint = readHint(value);
  const length = typeof hint === "object" ? undefined : tryLen(value);
  return length === undefined ? fromHint(hint) : exactly(length);
}

/** Asks `Symbol.len` first, and so counts a dataset. */
export function countingQuery(value: unknown): Bounds {
  const length = tryLen(value);
  return length === undefined ? fromHint(readHint(value)) : exactly(length);
}

/** Does no I/O, so it may miss an estimate or a change. It is enough for refusing what is plainly too long. */
export function noIoQuery(value: unknown): Bounds {
  return (value as PrivateHooks)[KNOWN_BOUNDS]?.() ?? cheapQuery(value);
}
