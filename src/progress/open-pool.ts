// The code that `progress.map`, `forEach`, `mapSettled` and `stream` share. Each runs the pool of `asyncSeq`, and counts an item
// when its call has ended.

import type { AsyncSource } from "../iter/async-seq.js";
import { AsyncPassIterator } from "../iter/core/async-pass-iterator.js";
import type { Plan } from "../iter/core/plan.js";
import { ASYNC } from "../iter/inputs/async-plans.js";
import { concurrently, type ForEachOptions, type MapOptions } from "../iter/steps/concurrently.js";
import { sourceOf } from "../iter/steps/source-of.js";
import { signalOf } from "../support/abort.js";
import { checkBoolean, checkFunction, checkOptions } from "../support/check.js";
import { ignore, type Later } from "../support/later.js";
import type { ProgressItemControls, ProgressOptions } from "./common/types.js";
import { Drain } from "./drain.js";
import { sharedBarOf } from "./job/call.js";
import { Display } from "./job/display.js";
import { PoolLoop } from "./loop/pool-loop.js";
import { watched } from "./watched-source.js";

/** The options of `progress.map`, `progress.forEach` and `progress.mapSettled`. */
export interface ProgressPoolOptions<T> extends ProgressOptions<T>, ForEachOptions {
  /**
   * With `true`, an abort or a failure starts no more calls, waits for the running calls, counts those that succeed, and
   * only then rejects. Default: `false`, which rejects at once.
   */
  readonly drain?: boolean | undefined;
}

export type Source<T> = AsyncSource<T> | (() => Later<AsyncSource<T>>);
export type Work<T, R> = (item: T, index: number, bar: ProgressItemControls) => R;

/** The checked arguments of a call of one of those four methods. */
interface Pool<T> {
  readonly call: string;
  readonly source: Source<T>;
  readonly items: Plan<T>;
  readonly display: Display;
  readonly sharedBar: ProgressItemControls;
  readonly options: ProgressPoolOptions<T>;
}

export function poolOf<T>(
  call: string,
  source: Source<T>,
  work: Work<T, unknown>,
  options: ProgressPoolOptions<T>,
): Pool<T> {
  const items = sourceOf<T>(call, source, ASYNC);
  checkPoolArguments(call, work, options);
  const display = new Display(call, options);
  return { call, source, items, display, sharedBar: sharedBarOf(display.controls), options };
}

export function checkPoolArguments<T>(call: string, work: unknown, options: ProgressPoolOptions<T>): void {
  checkFunction(call, work);
  checkOptions(call, options, "weight");
  if (options.drain !== undefined) checkBoolean(call, "drain", options.drain);
}

interface PassSettings {
  /** Called just before an item is counted. */
  readonly onResult?: (result: unknown, index: number) => void;
  /** Whether the pass may outlast its work, because the user's loop reads the results. */
  readonly mayOutlastWork?: boolean;
}

/** Opens one pass over the pool. The caller reads the results, and ends the loop. */
export function openPool<T>(
  { call, source, items, display, sharedBar, options }: Pool<T>,
  limits: MapOptions,
  work: Work<T, unknown>,
  { onResult = ignore, mayOutlastWork = false }: PassSettings,
): { results: AsyncPassIterator<unknown>; loop: PoolLoop<T> } {
  // This is not an async function, so that the pool learns of a sync throw before it starts another item.
  function runItem(item: T, index: number): Promise<unknown> {
    const itemCall = loop.callStarted(item);
    function succeeded(result: unknown): unknown {
      const reported = itemCall.end();
      if (!loop.isCounting) return result;
      onResult(result, index);
      loop.callSucceeded(item, reported);
      return result;
    }
    function failed(error: unknown): never {
      itemCall.end();
      loop.callFailed();
      throw error;
    }
    try {
      return Promise.resolve(work(item, index, itemCall.barOver(sharedBar))).then(succeeded, failed);
    } catch (error) {
      itemCall.end();
      throw error;
    }
  }

  const signal = signalOf(call, options);
  const drain = options.drain ? new Drain(signal, () => loop.job?.showStopping()) : undefined;
  const input = mayOutlastWork && !display.isSilent ? watched(items, (cursor) => loop.sourcePulled(cursor)) : items;
  const plan = drain
    ? concurrently(call, drain.gate(input), (item, index) => drain.run(() => runItem(item, index)), limits)
    : concurrently(call, input, runItem, { ...limits, signal });
  const results = new AsyncPassIterator(plan);
  const settings = { signal, isOrdered: limits.ordered !== false, drain };
  const loop = new PoolLoop(source, items.oneShots(), results, display, options, settings);
  return { results, loop };
}
