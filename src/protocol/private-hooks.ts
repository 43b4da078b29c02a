// Hooks that the parts of lenkit use among themselves. They are registered symbols, so that two copies of the package in
// one app agree on them.

import type { Bounds } from "./bounds.js";

export const HAS_RANDOM_ACCESS: unique symbol = Symbol.for("lenkit.jumps");
export const ONE_SHOTS: unique symbol = Symbol.for("lenkit.oneShots");
export const ABANDON: unique symbol = Symbol.for("lenkit.abandon");
export const FELL_SHORT: unique symbol = Symbol.for("lenkit.fellShort");
export const HAS_FAILED: unique symbol = Symbol.for("lenkit.hasFailed");
export const KNOWN_BOUNDS: unique symbol = Symbol.for("lenkit.knownBounds");
export const WATCH: unique symbol = Symbol.for("lenkit.watch");
export const DATASETS: unique symbol = Symbol.for("lenkit.datasets");
export const OBSERVE_SOURCES: unique symbol = Symbol.for("lenkit.observeSources");
export const YIELDED: unique symbol = Symbol.for("lenkit.yielded");
export const IS_EMPTY_FOR_NOW: unique symbol = Symbol.for("lenkit.isEmptyForNow");
export const SET_READING_AHEAD: unique symbol = Symbol.for("lenkit.setReadingAhead");
export const SEEK: unique symbol = Symbol.for("lenkit.seek");
export const SEEKS_ONCE: unique symbol = Symbol.for("lenkit.seeksOnce");

/** What the layers below `src/containers` may know about a dataset's cached count. It also has the public hooks. */
export interface DatasetCount {
  /** Why the dataset turned out to have no length, such as that its file is a pipe. */
  readonly noLengthReason: string | undefined;
  /** Whether a count is cached that only `lenAsync` or a pass can check. */
  readonly mayBeStale: boolean;
  /** Whether `len` would have to count now, and block while it does. */
  readonly needsBlockingCount: boolean;
}

export interface PrivateHooks {
  /** Whether `at` finds an item without iterating, for a value that has an `at` either way. */
  readonly [HAS_RANDOM_ACCESS]?: () => boolean;
  /** The one-shot iterators that iterating this value would consume. */
  readonly [ONE_SHOTS]?: () => readonly object[];
  /** Ends an async iterator now, without waiting for a pending read. A pool that drains returns a promise of its last calls. */
  readonly [ABANDON]?: () => Promise<unknown> | undefined;
  /** For a finished iterator, whether a dataset had fewer items than its count. */
  readonly [FELL_SHORT]?: () => boolean;
  /**
   * Whether an iterator has failed or been aborted, although its reader may not have got the error yet. Its length
   * then leaves out the items that it will never yield.
   */
  readonly [HAS_FAILED]?: () => boolean;
  /** The bounds that are known with no I/O, for a value whose `Symbol.lengthHint` may do some. */
  readonly [KNOWN_BOUNDS]?: () => Bounds;
  /** Starts watching the promises and streams that a wrapper holds. */
  readonly [WATCH]?: () => void;
  /** The datasets on whose counts this value's length depends. */
  readonly [DATASETS]?: () => readonly DatasetCount[];
  /** Makes an iterator that has not started call `observer` before each pull from one of its pipeline's sources. */
  readonly [OBSERVE_SOURCES]?: (observer: () => void) => void;
  /** How many items an async iterator has subtracted from its length. The last may not have reached the caller yet. */
  readonly [YIELDED]?: () => number;
  /** Whether `next` would end a sync iterator whose source could still grow. It may read one item, and keep it for `next`. */
  readonly [IS_EMPTY_FOR_NOW]?: () => boolean;
  /**
   * While `onEmpty` is set, an async iterator whose source could still grow does not end. It calls `onEmpty`, and leaves
   * the call of `next` unanswered. Each call of this hook makes it look at its source again.
   */
  readonly [SET_READING_AHEAD]?: (onEmpty: (() => void) | undefined) => void;
  /** Makes the item at `position` the next item of a container's iterator. */
  readonly [SEEK]?: (position: number) => void;
  /** Present on a container whose iterator can seek only before its first item. */
  readonly [SEEKS_ONCE]?: () => void;
}

export function hasFailed(value: unknown): boolean {
  return (value as PrivateHooks | null | undefined)?.[HAS_FAILED]?.() === true;
}

export function datasetsOf(value: unknown): readonly DatasetCount[] {
  return (value as PrivateHooks | null | undefined)?.[DATASETS]?.() ?? [];
}
