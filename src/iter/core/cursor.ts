// A cursor is one pass over a sequence. It is polled, so the same step serves sync and async pipelines:
// where a source would have to wait it returns WAIT, each step hands that up with its own state intact,
// and the pass pulls again once the wait is over.

import { type Bounds, MAX_LENGTH } from "../../protocol/bounds.js";
import { cheapQuery, type Query } from "../../protocol/query.js";
import type { Task } from "../../support/task.js";
import { tryEach } from "../../support/try-each.js";

export const END: unique symbol = Symbol("end");
export const WAIT: unique symbol = Symbol("wait");

export type Sentinel = typeof END | typeof WAIT;
export type Pulled<T> = T | Sentinel;

/** The hottest loops test the type before they call this, since V8 checks an imported function afresh at each call. */
export function isSentinel(pulled: unknown): pulled is Sentinel {
  // Testing the type first spares ordinary items two generic comparisons.
  return typeof pulled === "symbol" && (pulled === END || pulled === WAIT);
}

/** Creating a cursor has no effect, so the length of a sequence is simply the `bounds` of a new cursor. */
export interface Cursor<T> {
  /** The next item. After END it is not called again, unless after a `seek`. */
  pull(): Pulled<T>;
  /** The length rule: how many items remain, asking sources by `query`. */
  bounds(query: Query): Bounds;
  /** Closes the sources. It may be called more than once, and before any pull. */
  close(): void;
  /** Makes item `position` the next, running no callback. Only called where the plan's `reach` allows. */
  seek?(position: number): void;
  /** Advice that no item at or after `position` will be pulled. */
  limit?(position: number): void;
  /**
   * Before any pull, gets ready for seeks in any order, and says whether they can be made. It is only called where the
   * plan's reach, if that is hoped for, is ANYWHERE. A cursor that lacks it is always ready.
   */
  prepareRandomAccess?(): Task<boolean>;
}

/** A cursor over one other. */
export abstract class StepCursor<In, Out> implements Cursor<Out> {
  constructor(protected readonly source: Cursor<In>) {}

  abstract pull(): Pulled<Out>;
  abstract bounds(query: Query): Bounds;

  prepareRandomAccess(): Task<boolean> {
    return prepareAll([this.source]);
  }

  close(): void {
    this.source.close();
  }
}

export function* prepareAll(cursors: readonly Cursor<unknown>[]): Task<boolean> {
  for (const cursor of cursors) if (cursor.prepareRandomAccess && !(yield* cursor.prepareRandomAccess())) return false;
  return true;
}

/** Seeks to a position that was worked out by arithmetic, and so may have been rounded. */
export function seekTo(cursor: Cursor<unknown>, position: number): void {
  if (position > MAX_LENGTH && cursor.bounds(cheapQuery).max === Infinity)
    throw new RangeError(`Cannot jump to item ${position}: it is above 2^53 − 1`);
  cursor.seek?.(position);
}

/** Closes every cursor even if one throws, then throws the first error. */
export function closeEach(cursors: Iterable<Cursor<unknown> | undefined>): void {
  tryEach(cursors, (cursor) => cursor?.close());
}
