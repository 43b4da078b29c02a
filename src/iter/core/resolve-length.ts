// Finding a pipeline's exact length where that may take a count, or a wait.

import { type Bounds, exactLength, exactly, MAX_LENGTH, UNKNOWN } from "../../protocol/bounds.js";
import { checkNotInfinite } from "../../protocol/check-finite.js";
import { tryLenAsync } from "../../protocol/len-async.js";
import { cheapQuery, countingQuery } from "../../protocol/query.js";
import { ASYNC_LEN, LEN } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Later } from "../../support/later.js";
import { hasMethod } from "../../support/shape.js";
import type { Cursor } from "./cursor.js";
import type { Pass } from "./pass.js";
import { type Plan, unstartedCursor } from "./plan.js";

/** Each may hold a descriptor or a connection. */
const COUNTS_AT_ONCE: number = 8;

/** The cursor's bounds once every source that counts asynchronously has done so. */
export async function boundsAfterCounting(cursor: Cursor<unknown>, signal?: AbortSignalLike): Promise<Bounds> {
  const slow = new Set<unknown>();
  cursor.bounds((source) => {
    if (hasMethod(source, ASYNC_LEN)) slow.add(source);
    return UNKNOWN;
  });
  const counts = new Map<unknown, number | undefined>();
  async function countInTurn(): Promise<void> {
    try {
      for (const source of queue) counts.set(source, await tryLenAsync(source, signal));
    } catch (error) {
      slow.clear();
      throw error;
    }
  }
  const queue = slow.values();
  await Promise.all(Array.from({ length: Math.min(slow.size, COUNTS_AT_ONCE) }, countInTurn));
  return cursor.bounds((source) => {
    const live = countingQuery(source);
    const count = counts.get(source);
    return count === undefined || exactLength(live) !== undefined ? live : exactly(count);
  });
}

/** The exact length that `call` cannot do without. */
export function requireLength(call: string, bounds: Bounds): number {
  const length = exactLength(bounds);
  if (length !== undefined) return length;
  checkNotInfinite(call, bounds);
  if (bounds.min >= MAX_LENGTH) throw new RangeError(`Cannot call ${call}(): the length is above 2^53 − 1`);
  throw new TypeError(
    `Cannot call ${call}() on a sequence of unknown length. Declare it with withLength(), or collect it with toArray()`,
  );
}

/** `requireLength` for a cursor that has not started, counting if it must. */
export function countLength(call: string, cursor: Cursor<unknown>, async: boolean, pass: Pass): Later<number> {
  if (async) return boundsAfterCounting(cursor, pass.signal).then((bounds) => requireLength(call, bounds));
  return requireLength(call, cursor.bounds(countingQuery));
}

/** Makes up a length for each source that could be counted, to see whether a pipeline would then have one. */
export function hypotheticalQuery(source: unknown): Bounds {
  const known = cheapQuery(source);
  const mayCount = known.min !== known.max && (hasMethod(source, LEN) || hasMethod(source, ASYNC_LEN));
  return mayCount ? exactly(Math.max(known.min, 1)) : known;
}

/** Refuses, while a step is being built, a plan that no count could give a length. */
export function checkCountable(call: string, plan: Plan<unknown>): void {
  requireLength(call, unstartedCursor(plan).bounds(hypotheticalQuery));
}
