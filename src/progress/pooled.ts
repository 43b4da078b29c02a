// `progress.map`, `progress.forEach` and `progress.mapSettled`, which run a pool to its end.

import { noIoBounds } from "../iter/core/plan.js";
import { checkArrayLength, checkNotInfinite } from "../protocol/check-finite.js";
import { YIELDED } from "../protocol/private-hooks.js";
import { ignore } from "../support/later.js";
import type { ProgressItemControls } from "./common/types.js";
import type { Job } from "./job/job.js";
import { openPool, type ProgressPoolOptions, poolOf, type Source, type Work } from "./open-pool.js";

async function settle(start: () => unknown): Promise<PromiseSettledResult<unknown>> {
  try {
    return { status: "fulfilled", value: await start() };
  } catch (reason) {
    return { status: "rejected", reason };
  }
}

/** Runs the pool to its end. It does not keep the order, so that a slow item holds up no other. */
async function runPool<T>(
  mode: "forEach" | "map" | "mapSettled",
  source: Source<T>,
  work: Work<T, unknown>,
  options: ProgressPoolOptions<T>,
): Promise<unknown[]> {
  const pool = poolOf(`progress.${mode}`, source, work, options);
  const bounds = noIoBounds(pool.items);
  checkNotInfinite(pool.call, bounds);
  if (mode !== "forEach") checkArrayLength(pool.call, bounds.min);
  const stored: unknown[] = [];

  function start(item: T, index: number, bar: ProgressItemControls): unknown {
    // Items start in order, so taking each place now keeps the array free of holes.
    if (mode !== "forEach") checkArrayLength(pool.call, stored.push(undefined));
    return mode === "mapSettled" ? settle(() => work(item, index, bar)) : work(item, index, bar);
  }
  function store(result: unknown, index: number): void {
    if (mode !== "forEach") stored[index] = result;
    if (mode === "mapSettled" && (result as PromiseSettledResult<unknown>).status === "rejected") {
      (loop.job as Job).failed++;
    }
  }

  const limits = { concurrency: options.concurrency, ordered: false };
  const { results, loop } = openPool(pool, limits, start, { onResult: store });
  loop.remainder.inTransit = (): number => results[YIELDED]() - loop.remainder.taken;
  try {
    loop.itemDone();
    for await (const _ of results) loop.itemYielded();
    await loop.endAsync("finished");
    return stored;
  } catch (error) {
    loop.fail(error);
    await results.return().catch(ignore);
    throw error;
  }
}

/**
 * Calls `callback` for each item, `concurrency` at a time, and resolves to the results in the order of the source. An item
 * counts when its call has ended. If a call fails, no more are started and the promise rejects.
 *
 * @param source - Anything that `asyncSeq` takes. It is read lazily, and may grow.
 * @param callback - Receives `(item, index, bar)`, where `bar` has the `ProgressItemControls`. It may be async.
 * @example
 * await progress.map([1, 2, 3], async (n) => n * 2, { concurrency: 2 }); // => [2, 4, 6]
 */
export function trackMap<T, R>(
  source: Source<T>,
  callback: Work<Awaited<T>, R>,
  options: ProgressPoolOptions<Awaited<T>> = {},
): Promise<Awaited<R>[]> {
  return runPool("map", source as Source<Awaited<T>>, callback, options) as Promise<Awaited<R>[]>;
}

/** Works like `progress.map`, but stores no results. */
export async function trackForEach<T>(
  source: Source<T>,
  callback: Work<Awaited<T>, unknown>,
  options: ProgressPoolOptions<Awaited<T>> = {},
): Promise<void> {
  await runPool("forEach", source as Source<Awaited<T>>, callback, options);
}

/** Works like `progress.map`, but carries on after a failure, and gives results like those of `Promise.allSettled`. */
export function trackMapSettled<T, R>(
  source: Source<T>,
  callback: Work<Awaited<T>, R>,
  options: ProgressPoolOptions<Awaited<T>> = {},
): Promise<PromiseSettledResult<Awaited<R>>[]> {
  return runPool("mapSettled", source as Source<Awaited<T>>, callback, options) as Promise<never[]>;
}
