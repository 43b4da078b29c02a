// The four pooled forms of `progress`. Each runs the pool of `asyncSeq`, and counts an item when its call has ended.

import { AsyncReader } from "../interop/async-reader.js";
import type { AsyncSource } from "../iter/async-seq.js";
import { AsyncPassIterator } from "../iter/core/async-pass-iterator.js";
import type { Callback } from "../iter/core/callback.js";
import { noIoBounds, type Plan } from "../iter/core/plan.js";
import { concurrently, type ForEachOptions, type MapOptions } from "../iter/steps/concurrently.js";
import { sourceOf } from "../iter/steps/source-of.js";
import { MAX_LENGTH } from "../protocol/bounds.js";
import { checkArrayLength, checkNotInfinite } from "../protocol/check-finite.js";
import { YIELDED } from "../protocol/private-hooks.js";
import type { AsyncSized } from "../protocol/types.js";
import { signalOf } from "../support/abort.js";
import { checkBoolean, checkFunction, checkOptions } from "../support/check.js";
import { ignore, type Later } from "../support/later.js";
import type { ProgressControls, ProgressOptions } from "./common/types.js";
import { Drain } from "./drain.js";
import { Display } from "./job/display.js";
import type { Job } from "./job/job.js";
import { AsyncProgressIterator } from "./loop/async-progress-iterator.js";
import { PoolLoop } from "./loop/pool-loop.js";
import { type AsyncProgress, progressIterable } from "./progress-iterable.js";

/** The options of `progress.map`, `progress.forEach` and `progress.mapSettled`. */
export interface ProgressPoolOptions<T> extends ProgressOptions<T>, ForEachOptions {
  /**
   * With `true`, an abort or a failure starts no more calls, waits for the running calls, counts those that succeed, and
   * only then rejects. Default: `false`, which rejects at once.
   */
  readonly drain?: boolean | undefined;
}

/** The options of `progress.stream`. */
export interface ProgressStreamOptions<T> extends ProgressPoolOptions<T> {
  /** `false` yields the results as they finish, and not in the order of the source. Default: `true`. */
  readonly ordered?: boolean | undefined;
  /**
   * The most items that are started and not yet yielded. It bounds the memory that results take while they wait behind a
   * slow item or a slow loop. Default: 32 × `concurrency`.
   */
  readonly backpressure?: number | undefined;
}

type Source<T> = AsyncSource<T> | (() => Later<AsyncSource<T>>);
type Work<T, R> = (item: T, index: number, bar: ProgressControls) => R;

/** By default, a stream stores up to this many results for each call that may run at once. */
const RESULTS_PER_CALL: number = 32;

/** The checked arguments of a pooled form. */
interface Pool<T> {
  readonly call: string;
  readonly source: Source<T>;
  readonly items: Plan<T>;
  readonly display: Display;
  readonly options: ProgressPoolOptions<T>;
}

function poolOf<T>(call: string, source: Source<T>, work: Work<T, unknown>, options: ProgressPoolOptions<T>): Pool<T> {
  const items = sourceOf<T>(call, source, true);
  checkFunction(call, work);
  checkOptions(call, options, "weight");
  if (options.drain !== undefined) checkBoolean(call, "drain", options.drain);
  return { call, source, items, display: new Display(call, options), options };
}

/**
 * Opens one pass over the pool. The caller reads the results, and ends the loop.
 *
 * @param onResult - Called just before an item is counted.
 */
function openPool<T>(
  { call, source, items, display, options }: Pool<T>,
  limits: MapOptions,
  work: Callback<T>,
  onResult: (result: unknown, index: number) => void = ignore,
): { results: AsyncPassIterator<unknown>; loop: PoolLoop<T> } {
  // This is not an async function, so that the pool learns of a sync throw before it starts another item.
  function runItem(item: T, index: number): Promise<unknown> {
    function succeeded(result: unknown): unknown {
      if (!loop.isCounting) return result;
      onResult(result, index);
      loop.callSucceeded(item);
      return result;
    }
    return Promise.resolve(work(item, index)).then(succeeded, failed);
  }
  function failed(error: unknown): never {
    loop.callFailed();
    throw error;
  }

  const signal = signalOf(call, options);
  const drain = options.drain ? new Drain(signal) : undefined;
  const plan = drain
    ? concurrently(call, drain.gate(items), (item, index) => drain.run(() => runItem(item, index)), limits)
    : concurrently(call, items, runItem, { ...limits, signal });
  const results = new AsyncPassIterator(plan);
  const settings = { signal, isOrdered: limits.ordered !== false, drain };
  const loop = new PoolLoop(source, items.oneShots(), results, display, options, settings);
  return { results, loop };
}

async function settle(start: () => unknown): Promise<PromiseSettledResult<unknown>> {
  try {
    return { status: "fulfilled", value: await start() };
  } catch (reason) {
    return { status: "rejected", reason };
  }
}

/** Runs the pool to its end. It does not keep the order, so that a slow item holds up no other. */
async function collect<T>(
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

  function start(item: T, index: number): unknown {
    // Items start in order, so taking each place now keeps the array free of holes.
    if (mode !== "forEach") checkArrayLength(pool.call, stored.push(undefined));
    const { controls } = pool.display;
    return mode === "mapSettled" ? settle(() => work(item, index, controls)) : work(item, index, controls);
  }
  function store(result: unknown, index: number): void {
    if (mode !== "forEach") stored[index] = result;
    if (mode === "mapSettled" && (result as PromiseSettledResult<unknown>).status === "rejected") {
      (loop.job as Job).failed++;
    }
  }

  const { results, loop } = openPool(pool, { concurrency: options.concurrency, ordered: false }, start, store);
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
 * @example
 * await progress.map([1, 2, 3], async (n) => n * 2, { concurrency: 2 }); // => [2, 4, 6]
 */
export function trackMap<T, R>(
  source: Source<T>,
  callback: Work<Awaited<T>, R>,
  options: ProgressPoolOptions<Awaited<T>> = {},
): Promise<Awaited<R>[]> {
  return collect("map", source as Source<Awaited<T>>, callback, options) as Promise<Awaited<R>[]>;
}

/** Works like `progress.map`, but stores no results. */
export async function trackForEach<T>(
  source: Source<T>,
  callback: Work<Awaited<T>, unknown>,
  options: ProgressPoolOptions<Awaited<T>> = {},
): Promise<void> {
  await collect("forEach", source as Source<Awaited<T>>, callback, options);
}

/** Works like `progress.map`, but carries on after a failure, and gives results like those of `Promise.allSettled`. */
export function trackMapSettled<T, R>(
  source: Source<T>,
  callback: Work<Awaited<T>, R>,
  options: ProgressPoolOptions<Awaited<T>> = {},
): Promise<PromiseSettledResult<Awaited<R>>[]> {
  return collect("mapSettled", source as Source<Awaited<T>>, callback, options) as Promise<never[]>;
}

/**
 * Calls `callback` for each item, `concurrency` at a time, and yields the results as they come. An item counts when its call
 * has ended, whether or not its result has been read. Nothing runs until the loop starts, and each pass draws a bar of its own.
 *
 * Length: that of the source.
 *
 * @param source - Anything that `asyncSeq` takes. It is read lazily, and may grow or be infinite.
 * @example
 * const doubled = progress.stream([1, 2, 3], async (n) => n * 2, { concurrency: 2 });
 * len(doubled); // => 3
 * await doubled.toArray(); // => [2, 4, 6]
 */
export function trackStream<T, R>(
  source: AsyncSource<T> & AsyncSized,
  callback: Work<Awaited<T>, R>,
  options?: ProgressStreamOptions<Awaited<T>>,
): AsyncProgress<Awaited<R>, number>;
/** Yields the results of a pool over a source whose length may be unknown. */
export function trackStream<T, R>(
  source: Source<T>,
  callback: Work<Awaited<T>, R>,
  options?: ProgressStreamOptions<Awaited<T>>,
): AsyncProgress<Awaited<R>>;
export function trackStream<T>(
  source: Source<T>,
  callback: Work<T, unknown>,
  options: ProgressStreamOptions<T> = {},
): unknown {
  const pool = poolOf("progress.stream", source, callback, options);
  const { concurrency = 1, ordered } = options;
  const { backpressure = defaultBackpressure(concurrency) } = options;
  const limits = { concurrency, backpressure, ordered };
  const { controls } = pool.display;
  // Building the plan checks the limits and the signal now, and not at the first pass.
  concurrently(pool.call, pool.items, ignore, { ...limits, signal: signalOf(pool.call, options) });

  function iterateAsync(): AsyncProgressIterator<unknown> {
    const { results, loop } = openPool(pool, limits, (item, index) => callback(item, index, controls));
    return new AsyncProgressIterator(new AsyncReader(results), loop as PoolLoop<unknown>);
  }
  return progressIterable(source, pool.items.oneShots(), controls, { iterate: undefined, iterateAsync });
}

function defaultBackpressure(concurrency: number): number {
  return Number.isSafeInteger(concurrency) ? Math.min(concurrency * RESULTS_PER_CALL, MAX_LENGTH) : concurrency;
}
