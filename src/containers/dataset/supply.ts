// How a user's source is counted without losing its items, by what is known of whether it can be iterated again.

import { abortable, cheapBounds, type Plan } from "../../iter/core/plan.js";
import { fold } from "../../iter/steps/terminals.js";
import { type Bounds, exactLength, isInfinite, plus } from "../../protocol/bounds.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Task } from "../../support/task.js";
import { ReplayBuffer } from "./replay-buffer.js";

export interface Supply<T> {
  readonly items: Plan<T>;
  /** Counts the whole source. */
  count(signal: AbortSignalLike | undefined): Task<number | undefined>;
  /** The length now, given the cached count. */
  remaining(counted: number | undefined): number | undefined;
}

export function countItems(plan: Plan<unknown>, signal: AbortSignalLike | undefined): Task<number> {
  return fold(abortable(plan, signal), (total: number) => total + 1, 0);
}

/** Runs `count` only where the bounds do not settle the length. */
export function* countUnlessKnown(bounds: Bounds, count: Task<number | undefined>): Task<number | undefined> {
  return isInfinite(bounds) || exactLength(bounds) !== undefined ? exactLength(bounds) : yield* count;
}

/** A source that is read afresh for each pass and each count. */
export function freshSupply<T>(items: Plan<T>): Supply<T> {
  return {
    items,
    count: (signal) => countUnlessKnown(cheapBounds(items), countItems(items, signal)),
    remaining: (counted) => counted,
  };
}

/** A one-shot source. What a count reads is kept for the pass that follows. */
export function spooledSupply<T>(source: Plan<T>, maxBuffered: number): Supply<T> {
  const spool = new ReplayBuffer(source);
  function* count(signal: AbortSignalLike | undefined): Task<number> {
    const length = yield* spool.count(maxBuffered, signal);
    if (length !== undefined) return length;
    throw new RangeError(
      `Cannot count a one-shot source of more than maxBuffered (${maxBuffered}) items. ` +
        "Pass a function that returns it afresh, as in () => rows(). No item was lost",
    );
  }
  return {
    items: { ...source, open: (pass) => spool.open(pass), probeBufferSize: 0 },
    count: (signal) => countUnlessKnown(plus(spool.bounds(), spool.taken), count(signal)),
    remaining(counted): number | undefined {
      if (spool.complete) return spool.held;
      return counted === undefined || counted < spool.taken ? undefined : counted - spool.taken;
    },
  };
}
