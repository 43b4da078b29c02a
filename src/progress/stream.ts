import { AsyncReader } from "../interop/async-reader.js";
import type { AsyncSource } from "../iter/async-seq.js";
import { concurrently } from "../iter/steps/concurrently.js";
import { MAX_LENGTH } from "../protocol/bounds.js";
import type { AsyncSized } from "../protocol/types.js";
import { signalOf } from "../support/abort.js";
import { ignore } from "../support/later.js";
import { AsyncProgressIterator } from "./loop/async-progress-iterator.js";
import type { PoolLoop } from "./loop/pool-loop.js";
import { openPool, type ProgressPoolOptions, poolOf, type Source, type Work } from "./open-pool.js";
import { type AsyncProgress, progressIterable } from "./progress-iterable.js";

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

/** By default, a stream stores up to this many results for each call that may run at once. */
const RESULTS_PER_CALL: number = 32;

function defaultBackpressure(concurrency: number): number {
  return Number.isSafeInteger(concurrency) ? Math.min(concurrency * RESULTS_PER_CALL, MAX_LENGTH) : concurrency;
}

/**
 * Calls `callback` for each item, `concurrency` at a time, and yields the results as they come. An item counts when its call
 * has ended, whether or not its result has been read. Nothing runs until the loop starts, and each pass draws a bar of its own.
 *
 * Length: that of the source.
 *
 * @param source - Anything that `asyncSeq` takes. It is read lazily, and may grow or be infinite.
 * @param callback - Receives `(item, index, bar)`, where `bar` has the `ProgressItemControls`. It may be async.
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
    const { results, loop } = openPool(pool, limits, callback, { mayOutlastWork: true });
    return new AsyncProgressIterator(new AsyncReader(results), loop as PoolLoop<unknown>);
  }
  return progressIterable(source, pool.items.oneShots(), controls, { iterate: undefined, iterateAsync });
}
