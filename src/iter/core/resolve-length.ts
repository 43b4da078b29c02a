// Finding a pipeline's length when that may take a count.

import { type Bounds, exactLength, exactly, MAX_LENGTH, UNKNOWN } from "../../protocol/bounds.js";
import { checkNotInfinite } from "../../protocol/check-finite.js";
import { tryLenAsync } from "../../protocol/len-async.js";
import { type DatasetCount, datasetsOf, hasFailed } from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery, type Query } from "../../protocol/query.js";
import { ASYNC_LEN, LEN } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Later } from "../../support/later.js";
import { hasMethod } from "../../support/shape.js";
import type { Cursor, WAIT } from "./cursor.js";
import type { Pass } from "./pass.js";
import { type AsyncDriver, type Plan, unstartedCursor } from "./plan.js";
import { Waiter } from "./waiter.js";

/** The most async counts that one question runs at once. Each may hold a file descriptor or a connection. */
const MAX_CONCURRENT_COUNTS: number = 8;

/** The values that the cursor's length rule asks: other libraries' iterables, and the count caches of datasets. */
function askedSources(cursor: Cursor<unknown>): unknown[] {
  const sources = new Set<unknown>();
  cursor.bounds({
    mode: "noIo",
    ask(source: unknown): Bounds {
      sources.add(source);
      return UNKNOWN;
    },
  });
  return [...sources];
}

export function datasetsBelow(cursor: Cursor<unknown> | undefined): DatasetCount[] {
  return cursor ? askedSources(cursor).flatMap(datasetsOf) : [];
}

export function hasFailedBelow(cursor: Cursor<unknown> | undefined): boolean {
  return cursor !== undefined && askedSources(cursor).some(hasFailed);
}

async function countAll(sources: unknown[], signal?: AbortSignalLike): Promise<Map<unknown, number | undefined>> {
  const counts = new Map<unknown, number | undefined>();
  const queue = sources.values();
  async function countFromQueue(): Promise<void> {
    try {
      for (const source of queue) counts.set(source, await tryLenAsync(source, signal));
    } catch (error) {
      // Emptying the list stops the other workers from starting more counts.
      sources.length = 0;
      throw error;
    }
  }
  await Promise.all(Array.from({ length: Math.min(sources.length, MAX_CONCURRENT_COUNTS) }, countFromQueue));
  return counts;
}

/** The cursor's bounds after every source that counts asynchronously has checked its version and counted. */
export function boundsAfterCounting(cursor: Cursor<unknown>, signal?: AbortSignalLike): Later<Bounds> {
  const asyncSources = askedSources(cursor).filter((source) => hasMethod(source, ASYNC_LEN));
  if (asyncSources.length === 0) return cursor.bounds(countingQuery);
  return countAll(asyncSources, signal).then((counts) =>
    cursor.bounds({
      mode: "mayCount",
      ask(source: unknown): Bounds {
        const live = countingQuery.ask(source);
        const count = counts.get(source);
        return count === undefined || exactLength(live) !== undefined ? live : exactly(count);
      },
    }),
  );
}

/**
 * Lets a step wait for the bounds of its source. This is how a step gets a length that decides which items it yields:
 * each dataset's version is checked first, and the dataset is counted if its cached count is missing or stale.
 */
export class VerifiedBounds {
  readonly #waiter: Waiter<Bounds> | undefined;

  constructor(
    async: AsyncDriver | undefined,
    private readonly pass: Pass,
  ) {
    if (async) this.#waiter = new Waiter(pass);
  }

  of(cursor: Cursor<unknown>): Bounds | typeof WAIT {
    if (!this.#waiter) return cursor.bounds(countingQuery);
    return this.#waiter.startOrPoll(() => boundsAfterCounting(cursor, this.pass.signal));
  }
}

/** Returns the exact length that `call` needs, or throws an error that says why there is none. */
export function requireLength(call: string, bounds: Bounds): number {
  const length = exactLength(bounds);
  if (length !== undefined) return length;
  checkNotInfinite(call, bounds);
  if (bounds.min >= MAX_LENGTH) throw new RangeError(`Cannot call ${call}(): the length is above 2^53 − 1`);
  throw new TypeError(
    `Cannot call ${call}() on a sequence of unknown length. Declare it with withLength(), or collect it with toArray()`,
  );
}

const hypotheticalQuery: Query = {
  mode: "hypothetical",
  ask(source: unknown): Bounds {
    const known = cheapQuery.ask(source);
    const mayCount = known.min !== known.max && (hasMethod(source, LEN) || hasMethod(source, ASYNC_LEN));
    return mayCount ? exactly(Math.max(known.min, 1)) : known;
  },
};

/** Throws, while a step is being built, if no count could give `plan` a length. */
export function checkCountable(call: string, plan: Plan<unknown>): void {
  requireLength(call, unstartedCursor(plan).bounds(hypotheticalQuery));
}
