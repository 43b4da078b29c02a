import { AsyncReader } from "../interop/async-reader.js";
import { openIterator } from "../interop/keyed-iterator.js";
import { oneShotsOf } from "../interop/one-shots.js";
import { watchSource } from "../interop/watch.js";
import type { AsyncSized, Sized } from "../protocol/types.js";
import { checkOptions, checkType } from "../support/check.js";
import { hasMethod, isAnyIterable, isPlainArray } from "../support/shape.js";
import type { ProgressOptions } from "./common/types.js";
import { Display } from "./job/display.js";
import { itemMethods } from "./job/item-work.js";
import { ArrayIterator } from "./loop/array-iterator.js";
import { AsyncProgressIterator } from "./loop/async-progress-iterator.js";
import { type LatestLoop, Loop } from "./loop/loop.js";
import { ProgressIterator } from "./loop/progress-iterator.js";
import { trackForEach, trackMap, trackMapSettled } from "./pooled.js";
import { type AsyncProgressLoop, type ProgressLoop, progressIterable } from "./progress-iterable.js";
import { trackAll, trackAllSettled } from "./promises.js";
import { trackResponse } from "./response.js";
import { trackStream } from "./stream.js";

/**
 * Yields exactly what `source` yields, and shows how far the loop has got. The total is the source's length, bound or
 * estimate; a dataset is counted first. Each pass draws a bar of its own.
 *
 * @example
 * const totals: unknown[] = [];
 * const batches = progress(range(11).chunks(4), { reporter: ({ total }) => totals.push(total) });
 * [...batches].length; // => 3
 * totals[0]; // => 3
 */
export function progress<T>(source: Iterable<T> & Sized, options?: ProgressOptions<T>): ProgressLoop<T, number>;
/** Shows the progress of a sync source whose length may be unknown. */
export function progress<T>(source: Iterable<T>, options?: ProgressOptions<T>): ProgressLoop<T>;
/** Shows the progress of an async source that has a length. A dataset is counted while the loop runs. */
export function progress<T>(
  source: AsyncIterable<T> & AsyncSized,
  options?: ProgressOptions<T>,
): AsyncProgressLoop<T, number>;
/** Shows the progress of an async source whose length may be unknown. */
export function progress<T>(source: Iterable<T> | AsyncIterable<T>, options?: ProgressOptions<T>): AsyncProgressLoop<T>;
/**
 * Shows the progress of a loop. For other work it has the methods `map`, `forEach`, `mapSettled`, `stream`, `all`, `allSettled`
 * and `response`, each of which has a page of its own.
 */
export function progress<T>(source: Iterable<T> | AsyncIterable<T>, options: ProgressOptions<T> = {}): unknown {
  checkType("progress", "the source", "iterable", source, isAnyIterable(source));
  checkOptions("progress", options, "weight");
  const display = new Display("progress", options);

  const oneShots = oneShotsOf(source);
  const isAsync = hasMethod(source, Symbol.asyncIterator);
  if (isAsync) watchSource(source);

  const latest: LatestLoop<T> = { loop: undefined };
  const loopOver = (iterator: object): Loop<T> => new Loop(source, oneShots, iterator, display, options, latest);

  function iterate(): ProgressIterator<T> {
    const items = source as Iterable<T>;
    const iterator = isPlainArray(items) ? new ArrayIterator(items) : openIterator(items);
    return new ProgressIterator(iterator, loopOver(iterator));
  }

  function iterateAsync(): AsyncProgressIterator<T> {
    const reader = new AsyncReader(source as AsyncIterable<T>);
    return new AsyncProgressIterator(reader, loopOver(reader.iterator));
  }

  const controls = { ...display.controls, ...itemMethods(() => latest.loop?.currentWork()) };
  return progressIterable(source, oneShots, controls, {
    iterate: hasMethod(source, Symbol.iterator) ? iterate : undefined,
    iterateAsync: isAsync ? iterateAsync : undefined,
  });
}

// The functions have other names than these properties, or else each generated declaration would refer to itself.
progress.map = trackMap;
progress.forEach = trackForEach;
progress.mapSettled = trackMapSettled;
progress.stream = trackStream;
progress.all = trackAll;
progress.allSettled = trackAllSettled;
progress.response = trackResponse;
