// The object that `progress` and `progress.stream` return: an iterable with its source's length, and the controls.

import { watchItemsOf } from "../interop/async-reader.js";
import type { Bounds } from "../protocol/bounds.js";
import { checkArrayLength, checkFitsArray, checkNotInfinite, MAX_ARRAY_LENGTH } from "../protocol/check-finite.js";
import { tryLenAsync } from "../protocol/len-async.js";
import { DATASETS, type DatasetCount, datasetsOf, ONE_SHOTS, WATCH } from "../protocol/private-hooks.js";
import { cheapQuery, noIoQuery } from "../protocol/query.js";
import { tryLen } from "../protocol/read-hooks.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { AbortSignalLike } from "../support/abort.js";
import { run, type Task, wait } from "../support/task.js";
import type { ProgressControls, ProgressItemMethods } from "./common/types.js";
import type { AsyncProgressIterator } from "./loop/async-progress-iterator.js";
import type { ProgressIterator } from "./loop/progress-iterator.js";

type OpenIterator<T> = () => ProgressIterator<T> | AsyncProgressIterator<T>;

function* collect<T>(source: unknown, open: OpenIterator<T>): Task<T[]> {
  checkFitsArray("toArray", noIoQuery.ask(source));
  const items: T[] = [];
  const iterator = open();
  for (let result = yield* wait(iterator.next()); !result.done; result = yield* wait(iterator.next())) {
    if (items.push(result.value) <= MAX_ARRAY_LENGTH) continue;
    yield iterator.return();
    checkArrayLength("toArray", items.length);
  }
  return items;
}

function* discard<T>(source: unknown, open: OpenIterator<T>): Task<void> {
  checkNotInfinite("run", noIoQuery.ask(source));
  const iterator = open();
  while (!((yield iterator.next()) as IteratorResult<T>).done);
}

/** A sync source under a bar. `L` is `number` where the source's length is known to be exact. */
export interface Progress<T, L extends number | undefined = number | undefined> extends ProgressControls, Iterable<T> {
  /**
   * Runs the loop under the bar, and returns the items.
   *
   * @throws `TypeError` if the source is known to be infinite; `RangeError` for more than 100 million items.
   */
  toArray(): T[];
  /**
   * Runs the loop under the bar, and discards the items.
   *
   * @throws `TypeError` if the source is known to be infinite.
   */
  run(): void;
  /** Returns the length of the source. */
  [LEN](): L;
}

/** An async source under a bar. `progress.stream` returns one. */
export interface AsyncProgress<T, L extends number | undefined = number | undefined>
  extends ProgressControls,
    AsyncIterable<T> {
  /** Runs the loop under the bar, and resolves to the items. It rejects where `Progress.toArray` throws. */
  toArray(): Promise<T[]>;
  /** Runs the loop under the bar, and discards the items. It rejects if the source is known to be infinite. */
  run(): Promise<void>;
  /** Returns the length of the source, if it is known without a wait. */
  [LEN](): L;
  /** Resolves to the length of the source, after any count. */
  [ASYNC_LEN](): Promise<L>;
}

/** What `progress` returns for a sync source. Its `advance` and `update` concern the loop's current item. */
export interface ProgressLoop<T, L extends number | undefined = number | undefined>
  extends Progress<T, L>,
    ProgressItemMethods {}

/** What `progress` returns for an async source. Its `advance` and `update` concern the loop's current item. */
export interface AsyncProgressLoop<T, L extends number | undefined = number | undefined>
  extends AsyncProgress<T, L>,
    ProgressItemMethods {}

/** The functions that start a pass. A source may allow both kinds. */
interface Passes<T> {
  readonly iterate: (() => ProgressIterator<T>) | undefined;
  readonly iterateAsync: (() => AsyncProgressIterator<T>) | undefined;
}

export function progressIterable<T>(
  source: unknown,
  oneShots: readonly object[],
  controls: ProgressControls,
  { iterate, iterateAsync }: Passes<T>,
): unknown {
  const isAsync = iterateAsync !== undefined;
  const open = (iterateAsync ?? iterate) as OpenIterator<T>;
  return {
    ...controls,
    toArray: (): unknown => run(collect(source, open), isAsync),
    run: (): unknown => run(discard(source, open), isAsync),
    ...(iterate && { [Symbol.iterator]: iterate }),
    ...(iterateAsync && { [Symbol.asyncIterator]: iterateAsync }),
    [LEN]: (): number | undefined => tryLen(source),
    [LENGTH_HINT]: (): Bounds => ({ ...cheapQuery.ask(source) }),
    [ASYNC_LEN]: (signal?: AbortSignalLike): Promise<number | undefined> => tryLenAsync(source, signal),
    [DATASETS]: (): readonly DatasetCount[] => datasetsOf(source),
    [WATCH]: (): void => watchItemsOf(source),
    [ONE_SHOTS]: (): readonly object[] => oneShots,
  };
}
