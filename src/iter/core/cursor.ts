// A cursor is one pass over a sequence. Cursors are polled, so that one class serves sync and async pipelines:
//
//   iterator.next() -> FilterCursor.pull() -> MapCursor.pull() -> source.pull()
//
// 1. `pull()` returns the next item, END, or WAIT. A sync source never returns WAIT.
// 2. An async source that has no item ready starts a read and returns WAIT.
// 3. Each step returns that WAIT to its caller, and keeps any partial work, such as a half-filled chunk, in its fields.
// 4. When the read settles, the source calls `pass.wake()`, and the iterator pulls again from the top.
//
// Any pull of a source may return WAIT, so a step's `bounds` must be correct at each point where it pulls its source.
//
// A pull that reads ahead (see `Pass`) may also get EMPTY_FOR_NOW. A step in between hands that on just as it does WAIT.
//
// Most of a long pipeline's time is the calls to its callbacks, and the rest is the call from one cursor to the next. All
// pipelines share these classes, so V8 cannot inline either call. Only generating code could, which lenkit does not do.

import { type Bounds, MAX_LENGTH } from "../../protocol/bounds.js";
import { cheapQuery, type Query } from "../../protocol/query.js";
import type { Task } from "../../support/task.js";
import { tryEach } from "../../support/try-each.js";

/** The source has no more items. */
export const END: unique symbol = Symbol("end");
/** No item is ready, and the pass will be woken. */
export const WAIT: unique symbol = Symbol("wait");
/** The source has no item now, but has stayed open in case it grows. No wake is coming. */
export const EMPTY_FOR_NOW: unique symbol = Symbol("empty for now");

/** The sentinels after which a cursor may be pulled again. */
export type Pause = typeof WAIT | typeof EMPTY_FOR_NOW;
export type Sentinel = typeof END | Pause;
export type Pulled<T> = T | Sentinel;

/**
 * Whether `pull` returned a sentinel. The hottest loops test `typeof pulled === "symbol"` before they call this,
 * because V8 checks the identity of an imported function again at every call.
 */
export function isSentinel(pulled: unknown): pulled is Sentinel {
  // Testing the type first spares ordinary items three generic comparisons.
  return typeof pulled === "symbol" && (pulled === END || pulled === WAIT || pulled === EMPTY_FOR_NOW);
}

/** The error for a pause that nothing would ever end. Taking it for the end would lose items silently. */
export function strayPauseError(pause: Sentinel): Error {
  return new Error(`Cannot go on with a pass: it got "${pause.description}" in place of an item, by a bug in lenkit`);
}

/** Creating a cursor has no side effect, so the length of a sequence is the `bounds` of a new cursor. */
export interface Cursor<T> {
  /** Returns the next item. After it returns END it is not called again, unless `seek` was called since. */
  pull(): Pulled<T>;
  /** The length rule: how many items remain. It asks sources through `query`, and never changes what `pull` returns. */
  bounds(query: Query): Bounds;
  /** Closes the sources. It may be called more than once, and before any pull. */
  close(): void;
  /** Makes item `position` the next item, running no callback. Called only if the plan's `seekability` allows it. */
  seek?(position: number): void;
  /** Tells the source that no item at or after `position` will be pulled, so that the source need not read ahead. */
  limit?(position: number): void;
  /**
   * Prepares for seeks in any order, such as by indexing a file, and returns whether that succeeded. It is called
   * before any pull, and only if `seekability(true)` is RANDOM_ACCESS. A cursor without this method needs no
   * preparation.
   */
  prepareRandomAccess?(): Task<boolean>;
}

/** The base of a cursor that reads one other cursor. */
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

/** The base of a step that yields one item for each item of its source, so that their positions are the same. */
export abstract class OneToOneCursor<In, Out> extends StepCursor<In, Out> {
  /** The position of the next item. */
  index: number = 0;

  bounds(query: Query): Bounds {
    return this.source.bounds(query);
  }

  seek(position: number): void {
    this.index = position;
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.source.limit?.(position);
  }
}

export function* prepareAll(cursors: readonly Cursor<unknown>[]): Task<boolean> {
  for (const cursor of cursors) if (cursor.prepareRandomAccess && !(yield* cursor.prepareRandomAccess())) return false;
  return true;
}

/** Seeks to a computed position. Above 2^53 − 1 the position may have been rounded, so the seek throws. */
export function seekTo(cursor: Cursor<unknown>, position: number): void {
  if (position > MAX_LENGTH && cursor.bounds(cheapQuery).max === Infinity)
    throw new RangeError(`Cannot jump to item ${position}: it is above 2^53 − 1`);
  cursor.seek?.(position);
}

/** Closes every cursor even if one throws, then throws the first error. */
export function closeEach(cursors: Iterable<Cursor<unknown> | undefined>): void {
  tryEach(cursors, (cursor) => cursor?.close());
}
