import type { WebStream } from "../interop/web-stream.js";
import { HAS_RANDOM_ACCESS } from "../protocol/private-hooks.js";
import type { ASYNC_LEN, LEN } from "../protocol/symbols.js";
import type { Sized } from "../protocol/types.js";
import { type SignalOptions, signalOf } from "../support/abort.js";
import type { DisposesAsync } from "../support/dispose.js";
import type { Later } from "../support/later.js";
import { AsyncPassIterator } from "./core/async-pass-iterator.js";
import type {
  Cycled,
  KindOf,
  LengthKind,
  LengthOf,
  Longer,
  LongestKind,
  Ruled,
  Shorter,
  ShortestKind,
  Taken,
} from "./core/kinds.js";
import { abortable, PLAN, type Plan } from "./core/plan.js";
import { ASYNC } from "./inputs/async-plans.js";
import { plansOf } from "./inputs/plan-of.js";
import { Sequence } from "./sequence.js";
import { concat } from "./steps/concat.js";
import { type ForEachOptions, forEachConcurrently, type MapOptions, mapConcurrently } from "./steps/concurrently.js";
import { cycle } from "./steps/cycle.js";
import { dropWhile } from "./steps/drop-while.js";
import { enumerate } from "./steps/enumerate.js";
import { filter } from "./steps/filter.js";
import { flatMap } from "./steps/flat-map.js";
import { chunks, type Undersized, windows } from "./steps/groups.js";
import { reversed, type ShuffleOptions, shuffle } from "./steps/reorder.js";
import { scan } from "./steps/scan.js";
import { shard } from "./steps/shard.js";
import { slice } from "./steps/slice.js";
import { sourceOf } from "./steps/source-of.js";
import { stepBy } from "./steps/step-by.js";
import { drop, take } from "./steps/take-drop.js";
import { takeWhile } from "./steps/take-while.js";
import * as terminals from "./steps/terminals.js";
import { type TransformOptions, transform } from "./steps/transform.js";
import { unique } from "./steps/unique.js";
import { withLength } from "./steps/with-length.js";
import { withLengthHint } from "./steps/with-length-hint.js";
import { zipped } from "./steps/zip.js";

/** An async or sync iterable, a Node stream or a web stream. */
export type AsyncSource<T> = AsyncIterable<T> | Iterable<Later<T>> | WebStream<T>;

/** The type of the items that `asyncSeq` yields for the source `S`. */
export type AsyncItemOf<S> =
  S extends AsyncIterable<infer T>
    ? T
    : S extends Iterable<infer T>
      ? Awaited<T>
      : S extends WebStream<infer T>
        ? T
        : never;

/** The tuple of the item types of the sources `P`. */
export type AsyncItemsOf<P> = { -readonly [I in keyof P]: AsyncItemOf<P[I]> };

/** One pass over an `AsyncSeq`. Its length is the number of items that remain. */
export interface AsyncSeqIterator<T, K extends LengthKind = LengthKind>
  extends AsyncIterator<T, undefined, unknown>,
    DisposesAsync {
  /** Ends the pass and closes its sources. It does not wait for a pending read. */
  return(): Promise<IteratorResult<T, undefined>>;
  /** Returns this iterator. */
  [Symbol.asyncIterator](): AsyncSeqIterator<T, K>;
  /** Returns the number of items that remain, or `undefined` if that is not known without a wait. */
  [LEN](): LengthOf[K];
  /** Resolves to the number of items that remain, after any count. */
  [ASYNC_LEN](): Promise<LengthOf[K]>;
}

/**
 * A lazy sequence whose items may take time to arrive. Make one with `asyncSeq`. It has the same steps and length rules
 * as {@link Seq}. Its callbacks may return promises, and methods such as `toArray` return promises.
 */
export class AsyncSeq<T, K extends LengthKind = LengthKind> extends Sequence<T, K> {
  /**
   * Yields the awaited result of `callback` for each item. By default the calls run one at a time, and the results keep
   * their order.
   *
   * Length: `n`.
   *
   * @example
   * await asyncSeq([3, 1, 2]).map(async (n) => n * 2, { concurrency: 2 }).toArray(); // => [6, 2, 4]
   */
  map<U>(callback: (item: T, index: number) => U, options?: MapOptions): AsyncSeq<Awaited<U>, K> {
    return newAsyncSeq(mapConcurrently(this[PLAN], callback, options));
  }

  /**
   * Yields `[index, item]` for each item.
   *
   * Length: `n`.
   *
   * @param start - The first index. Default: 0.
   */
  enumerate(start?: number): AsyncSeq<[number, T], K> {
    return newAsyncSeq(enumerate(this[PLAN], start));
  }

  /**
   * Yields each running result of a `reduce`. `initial` itself is not yielded.
   *
   * Length: `n`.
   */
  scan<A>(reducer: (accumulated: A, item: T, index: number) => Later<A>, initial: A): AsyncSeq<A, K> {
    return newAsyncSeq(scan(this[PLAN], reducer, initial));
  }

  /**
   * Yields the items from last to first. It stores every item, unless the source has random access or is an
   * uncompressed file.
   *
   * Length: `n`.
   *
   * @throws `TypeError` if the sequence is infinite.
   */
  reversed(): AsyncSeq<T, K> {
    return newAsyncSeq(reversed(this[PLAN]));
  }

  /**
   * Yields the items in a random order. The order depends only on `seed` and the length, and is the same in every
   * release. It is not for secrets. It stores every item, unless the source has random access or is an uncompressed
   * file.
   *
   * Length: `n`.
   *
   * @throws `TypeError` if the sequence is infinite.
   */
  shuffle(options?: ShuffleOptions): AsyncSeq<T, K> {
    return newAsyncSeq(shuffle(this[PLAN], options));
  }

  /**
   * Yields the first `count` items, and then closes the source.
   *
   * Length: `min(n, count)`.
   *
   * @throws `RangeError` unless `count` is an integer of 0 or more, or `Infinity`.
   */
  take(count: number): AsyncSeq<T, Taken[K]> {
    return newAsyncSeq(take(this[PLAN], count));
  }

  /**
   * Skips the first `count` items. Earlier callbacks still run for them, as with the standard helper. Use `slice` to
   * avoid that.
   *
   * Length: `max(0, n - count)`.
   *
   * @throws `RangeError` unless `count` is an integer of 0 or more, or `Infinity`.
   */
  drop(count: number): AsyncSeq<T, K> {
    return newAsyncSeq(drop(this[PLAN], count));
  }

  /**
   * Yields the items from `start` on, as an array's `slice` does. A negative index counts from the end. If the source
   * can seek, no callback runs for the items that are skipped.
   *
   * @param start - Default: 0.
   * @throws `RangeError` if an index is not an integer.
   */
  slice(start?: number): AsyncSeq<T, K>;
  /** Yields the items from `start` up to, but not including, `end`. */
  slice(start: number, end: number): AsyncSeq<T, Taken[K]>;
  /** Yields the items from `start` up to `end`, or to the last item if `end` is `undefined`. */
  slice(start?: number, end?: number): AsyncSeq<T, K | Taken[K]>;
  slice(start?: number, end?: number): AsyncSeq<T> {
    return newAsyncSeq(slice(this[PLAN], start, end));
  }

  /**
   * Yields the first item, and every `step`th item after it.
   *
   * Length: `ceil(n / step)`.
   *
   * @throws `RangeError` if `step` is not a positive integer.
   */
  stepBy(step: number): AsyncSeq<T, K> {
    return newAsyncSeq(stepBy(this[PLAN], step));
  }

  /**
   * Groups the items into arrays of `size`. The last array may be shorter.
   *
   * Length: `ceil(n / size)`, or `floor(n / size)` with `"only-full"`.
   *
   * @param undersized - `"only-full"` leaves out a short last array. Default: `"allow-partial"`.
   * @throws `RangeError` if `size` is not a positive integer.
   */
  chunks(size: number, undersized?: Undersized): AsyncSeq<T[], K> {
    return newAsyncSeq(chunks(this[PLAN], size, undersized));
  }

  /**
   * Yields each run of `size` consecutive items, as a new array.
   *
   * Length: `max(0, n - size + 1)`, or 1 for a short window.
   *
   * @param undersized - With `"allow-partial"`, a sequence of 1 to `size - 1` items gives one short window. Default:
   * `"only-full"`.
   * @throws `RangeError` if `size` is not a positive integer.
   */
  windows(size: number, undersized?: Undersized): AsyncSeq<T[], K> {
    return newAsyncSeq(windows(this[PLAN], size, undersized));
  }

  /**
   * Divides the items into `of` contiguous parts, and yields the part at `index`, counting from 0. If the items do not
   * divide evenly, the first parts are one item longer. The sequence must have an exact length.
   *
   * @throws `RangeError` unless `index` is an integer from 0 to `of - 1`.
   */
  shard(index: number, of: number): AsyncSeq<T, K> {
    return newAsyncSeq(shard(this[PLAN], index, of));
  }

  /**
   * Yields these items, and then the items of each of `parts`, which may be sync or async.
   *
   * Length: the sum of the lengths.
   */
  concat<P extends readonly AsyncSource<unknown>[]>(
    ...parts: P
  ): AsyncSeq<T | AsyncItemOf<P[number]>, Longer[LongestKind<P>][K]> {
    return newAsyncSeq(concat("concat", [this[PLAN], ...plansOf("concat", parts, ASYNC)]));
  }

  /**
   * Yields tuples of one item from this sequence and one from each of `parts`, until any of them ends. The parts may be
   * sync or async.
   *
   * Length: the smallest of the lengths.
   */
  zip<P extends readonly AsyncSource<unknown>[]>(
    ...parts: P
  ): AsyncSeq<[T, ...AsyncItemsOf<P>], Shorter[ShortestKind<P>][K]> {
    return newAsyncSeq(zipped("zip", [this[PLAN], ...plansOf("zip", parts, ASYNC)]));
  }

  /**
   * Repeats the items for ever. Each round is a new pass, except that the items of a one-shot source are stored and
   * replayed.
   *
   * Length: infinite, or 0 if `n` is 0.
   */
  cycle(): AsyncSeq<T, Cycled[K]> {
    return newAsyncSeq(cycle(this[PLAN]));
  }

  /**
   * Yields the items for which `predicate` returns a truthy value. A type guard narrows their type.
   *
   * Length: from 0 to `n`.
   */
  filter<S extends T>(predicate: (item: T, index: number) => item is S): AsyncSeq<S, "unknown">;
  /** Yields the items for which `predicate` returns a truthy value. */
  filter(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown">;
  filter(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(filter(this[PLAN], predicate));
  }

  /**
   * Yields items until `predicate` returns a falsy value, and then closes the source.
   *
   * Length: from 0 to `n`.
   */
  takeWhile(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(takeWhile(this[PLAN], predicate));
  }

  /**
   * Skips items until `predicate` returns a falsy value, and yields the rest.
   *
   * Length: from 0 to `n`.
   */
  dropWhile(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(dropWhile(this[PLAN], predicate));
  }

  /**
   * Yields the first item with each key. Keys are compared as in a `Set`.
   *
   * Length: from 0 to `n`.
   *
   * @param key - Default: the item itself.
   * @throws `RangeError`, during a pass, if there are more than 2^24 keys.
   */
  unique(key?: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(unique(this[PLAN], key));
  }

  /**
   * Yields the items of the source that `callback` returns for each item. That may be any source that `asyncSeq` takes,
   * except a string.
   *
   * Length: unknown, or 0 if `n` is 0.
   */
  flatMap<U>(callback: (item: T, index: number) => Later<AsyncSource<U> & object>): AsyncSeq<U, "unknown"> {
    return newAsyncSeq(flatMap(this[PLAN], callback));
  }

  /**
   * Adds a step of your own. For each pass, `step` receives an async iterator over the items, and returns any source
   * that `asyncSeq` takes.
   *
   * Length: `options.length(n)`, if `n` is exact.
   *
   * @throws `LengthMismatchError`, during a pass, if the step yields another number of items.
   */
  transform<U>(
    step: (items: AsyncIterableIterator<T>) => Later<AsyncSource<U>>,
    options: { readonly length: (n: number) => number },
  ): AsyncSeq<U, Ruled[K]>;
  /** Adds a step of your own that has no length rule, so the length is unknown. */
  transform<U>(
    step: (items: AsyncIterableIterator<T>) => Later<AsyncSource<U>>,
    options?: TransformOptions,
  ): AsyncSeq<U, "unknown">;
  transform<U>(
    step: (items: AsyncIterableIterator<T>) => Later<AsyncSource<U>>,
    options?: TransformOptions,
  ): AsyncSeq<U> {
    return newAsyncSeq(transform(this[PLAN], step, options));
  }

  /**
   * Declares the exact length of the sequence.
   *
   * @throws `LengthMismatchError`, during a pass, if there are more or fewer items.
   */
  withLength(length: number): AsyncSeq<T, "exact"> {
    return newAsyncSeq(withLength(this[PLAN], length));
  }

  /** Gives `lengthHint` and progress bars an estimate of the length. It may be wrong, and `len` never uses it. */
  withLengthHint(estimate: number): AsyncSeq<T, K> {
    return newAsyncSeq(withLengthHint(this[PLAN], estimate));
  }

  /**
   * Collects the items into an array.
   *
   * It rejects with a `TypeError` if the sequence is infinite, or a `RangeError` if it has more than 100 million items.
   */
  async toArray(): Promise<T[]> {
    return terminals.toArray(this[PLAN]);
  }

  /**
   * Calls `callback` for each item, and waits for it. By default the calls run one at a time. If a call fails, no more
   * are started and the promise rejects.
   */
  async forEach(callback: (item: T, index: number) => unknown, options?: ForEachOptions): Promise<void> {
    return forEachConcurrently(this[PLAN], callback, options);
  }

  /**
   * Combines the items into one value, starting with the first item.
   *
   * It rejects with a `TypeError` if the sequence is empty or infinite.
   */
  reduce(reducer: (accumulated: T, item: T, index: number) => Later<T>): Promise<T>;
  /**
   * Combines the items into one value, starting with `initial`.
   *
   * It rejects with a `TypeError` if the sequence is infinite.
   */
  reduce<A>(reducer: (accumulated: A, item: T, index: number) => Later<A>, initial: A): Promise<A>;
  async reduce<A>(reducer: (accumulated: A, item: T, index: number) => Later<A>, ...initial: A[]): Promise<A> {
    return terminals.reduce(this[PLAN], reducer, initial);
  }

  /**
   * Finds the first item for which `predicate` returns a truthy value, or else `undefined`. A type guard narrows its
   * type.
   */
  find<S extends T>(predicate: (item: T, index: number) => item is S): Promise<S | undefined>;
  /** Finds the first item for which `predicate` returns a truthy value, or else `undefined`. */
  find(predicate: (item: T, index: number) => unknown): Promise<T | undefined>;
  async find(predicate: (item: T, index: number) => unknown): Promise<T | undefined> {
    return terminals.find(this[PLAN], predicate);
  }

  /** Tests whether `predicate` returns a truthy value for any item. It stops at the first such item. */
  async some(predicate: (item: T, index: number) => unknown): Promise<boolean> {
    return terminals.some(this[PLAN], predicate);
  }

  /** Tests whether `predicate` returns a truthy value for every item. It stops at the first item that fails. */
  async every(predicate: (item: T, index: number) => unknown): Promise<boolean> {
    return terminals.every(this[PLAN], predicate);
  }

  /**
   * Tests whether any item is `value`, compared as by an array's `includes`.
   *
   * @param skip - How many items to ignore first. Default: 0.
   */
  async includes(value: T, skip?: number): Promise<boolean> {
    return terminals.includes(this[PLAN], value, skip);
  }

  /**
   * Joins the items into a string, as an array's `join` does. `null` and `undefined` become empty text.
   *
   * @param separator - Default: `","`.
   *
   * It rejects with a `TypeError` if the sequence is infinite.
   */
  async join(separator?: string): Promise<string> {
    return terminals.join(this[PLAN], separator);
  }

  /**
   * Finds the item at `index`, or `undefined` if there is none. A negative index counts from the end. It seeks if the
   * source can, and otherwise iterates.
   *
   * It rejects with a `RangeError` if `index` is not an integer.
   */
  async at(index: number): Promise<T | undefined> {
    return terminals.at(this[PLAN], index);
  }

  /** Starts a pass over the items. The iterator's length is the number of items that remain. */
  [Symbol.asyncIterator](): AsyncSeqIterator<T, K> {
    return new AsyncPassIterator(this[PLAN]) as never;
  }

  /** @internal Its `at` returns a promise, so it is never indexable. */
  [HAS_RANDOM_ACCESS](): boolean {
    return false;
  }
}

function newAsyncSeq<T, K extends LengthKind>(plan: Plan<unknown>): AsyncSeq<T, K> {
  return new AsyncSeq(plan as Plan<T>);
}

/**
 * Wraps an iterable in an `AsyncSeq`, which keeps the iterable's length. Items that are promises are awaited.
 *
 * @throws `TypeError` if `source` is not an iterable, a stream or a function.
 * @example
 * const doubled = asyncSeq([1, 2, 3]).map(async (n) => n * 2);
 * len(doubled); // => 3
 * await doubled.toArray(); // => [2, 4, 6]
 */
export function asyncSeq<T>(source: Iterable<T> & Sized, options?: SignalOptions): AsyncSeq<Awaited<T>, "exact">;
/** Wraps an async iterable, a Node stream or a web stream. */
export function asyncSeq<S extends AsyncSource<unknown>>(
  source: S,
  options?: SignalOptions,
): AsyncSeq<AsyncItemOf<S>, KindOf<S>>;
/** Wraps a function that returns a source, with a signal that aborts each pass. */
export function asyncSeq<T>(
  source: AsyncSource<T> | (() => Later<AsyncSource<T>>),
  options: SignalOptions | undefined,
): AsyncSeq<T, "unknown">;
/** Wraps a function that returns a source. The function is called afresh for each pass, and the length is unknown. */
export function asyncSeq<T>(source: AsyncSource<T> | (() => Later<AsyncSource<T>>)): AsyncSeq<T, "unknown">;
export function asyncSeq(source: unknown, options?: SignalOptions | number): AsyncSeq<unknown> {
  const signal = signalOf("asyncSeq", options);
  return newAsyncSeq(abortable(sourceOf("asyncSeq", source, ASYNC), signal));
}
