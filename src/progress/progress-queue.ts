import { LEN } from "../protocol/symbols.js";
import { type PlatformAbortSignal, type SignalOptions, signalOf } from "../support/abort.js";
import { ASYNC_DISPOSE, type DisposesAsync } from "../support/dispose.js";
import type { ProgressControls, ProgressItemControls } from "./common/types.js";
import { Display } from "./job/display.js";
import { checkPoolArguments, type ProgressPoolOptions, type Work } from "./open-pool.js";
import { Queue } from "./queue/queue.js";

/** The options of `progressQueue`. They are those of `progress.forEach`, except that the total comes from the items. */
export interface ProgressQueueOptions<T> extends Omit<ProgressPoolOptions<T>, "total"> {}

/** The `bar` that each call of a queue receives. */
export interface ProgressQueueControls extends ProgressItemControls {
  /** The signal that the item was added with. If it had none, this one never aborts. */
  readonly signal: PlatformAbortSignal;
}

/** A pool for items that arrive over time. `progressQueue` returns one. It keeps no item that has ended. */
export interface ProgressQueue<T, R> extends ProgressControls, DisposesAsync {
  /**
   * Starts the item at once if a slot is free, and otherwise after the earlier items. Resolves to the result of its call. A
   * failure rejects this promise alone. The promise also rejects if the queue is closed.
   *
   * When `signal` aborts, the promise rejects at once, and need not be handled. The item leaves the total, and has not failed.
   * If its call is running, it keeps its slot until that call ends.
   */
  add(item: T, options?: SignalOptions): Promise<R>;
  /**
   * Accepts no more items, waits for the rest, and finishes the bar. `await using` calls it. An item's failure does not
   * reject it, but an abort of the whole queue does, and so does an error from the reporter.
   */
  close(): Promise<void>;
  /** Returns the number of items that are waiting or running, and have not been aborted. */
  [LEN](): number;
}

/**
 * Returns a queue that calls `callback` for each item that is added, `concurrency` at a time, under one bar. The bar appears
 * with the first item. Its total is the number of the items that have been added, or the sum of their weights.
 *
 * @param callback - Receives `(item, index, bar)`, where `bar` has the `ProgressQueueControls`. It may be async.
 * @example
 * const queue = progressQueue(async (n: number) => n * 2, { concurrency: 2 });
 * const doubled = queue.add(21);
 * len(queue); // => 1
 * await doubled; // => 42
 * await queue.close();
 */
export function progressQueue<T, R>(
  callback: (item: T, index: number, bar: ProgressQueueControls) => R,
  options: ProgressQueueOptions<T> = {},
): ProgressQueue<T, Awaited<R>> {
  const call = "progressQueue";
  checkPoolArguments(call, callback, options);
  const signal = signalOf(call, options);
  const display = new Display(call, options);
  const { concurrency, drain = false, weight, unit, initial } = options;
  const settings = { concurrency, signal, drain, weight, unit, initial };
  const queue = new Queue(callback as Work<T, R>, display, settings);
  const close = (): Promise<void> => queue.close();
  return {
    ...display.controls,
    add: (item, itemOptions) => queue.add(item, itemOptions) as Promise<Awaited<R>>,
    close,
    [LEN]: () => queue.size,
    [ASYNC_DISPOSE]: close,
  };
}
