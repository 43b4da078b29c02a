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

export type AsyncItemOf<S> =
  S extends AsyncIterable<infer T>
    ? T
    : S extends Iterable<infer T>
      ? Awaited<T>
      : S extends WebStream<infer T>
        ? T
        : never;

export type AsyncItemsOf<P> = { -readonly [I in keyof P]: AsyncItemOf<P[I]> };

/** One pass over an `AsyncSeq`. Its length is what remains. */
export interface AsyncSeqIterator<T, K extends LengthKind = LengthKind>
  extends AsyncIterator<T, undefined, unknown>,
    DisposesAsync {
  return(): Promise<IteratorResult<T, undefined>>;
  [Symbol.asyncIterator](): AsyncSeqIterator<T, K>;
  [LEN](): LengthOf[K];
  [ASYNC_LEN](): Promise<LengthOf[K]>;
}

/** `Seq` for sources that wait. It has the same steps, ends and length rules, and callbacks may return promises. */
export class AsyncSeq<T, K extends LengthKind = LengthKind> extends Sequence<T, K> {
  /**
   * By default it keeps the order, with at most `concurrency` items in flight. Length: `n`.
   *
   * @example
   * await asyncSeq([3, 1, 2]).map(async (n) => n * 2, { concurrency: 2 }).toArray(); // => [6, 2, 4]
   */
  map<U>(callback: (item: T, index: number) => U, options?: MapOptions): AsyncSeq<Awaited<U>, K> {
    return newAsyncSeq(mapConcurrently(this[PLAN], callback, options));
  }

  /** See {@link Seq.enumerate}. Length: `n`. */
  enumerate(start?: number): AsyncSeq<[number, T], K> {
    return newAsyncSeq(enumerate(this[PLAN], start));
  }

  /** See {@link Seq.scan}. Length: `n`. */
  scan<A>(reducer: (accumulated: A, item: T, index: number) => Later<A>, initial: A): AsyncSeq<A, K> {
    return newAsyncSeq(scan(this[PLAN], reducer, initial));
  }

  /** See {@link Seq.reversed}. Length: `n`. */
  reversed(): AsyncSeq<T, K> {
    return newAsyncSeq(reversed(this[PLAN]));
  }

  /** See {@link Seq.shuffle}. Length: `n`. */
  shuffle(options?: ShuffleOptions): AsyncSeq<T, K> {
    return newAsyncSeq(shuffle(this[PLAN], options));
  }

  /** See {@link Seq.take}. Length: `min(n, count)`. */
  take(count: number): AsyncSeq<T, Taken[K]> {
    return newAsyncSeq(take(this[PLAN], count));
  }

  /** See {@link Seq.drop}. Length: `max(0, n - count)`. */
  drop(count: number): AsyncSeq<T, K> {
    return newAsyncSeq(drop(this[PLAN], count));
  }

  /** See {@link Seq.slice}. */
  slice(start?: number): AsyncSeq<T, K>;
  slice(start: number, end: number): AsyncSeq<T, Taken[K]>;
  slice(start?: number, end?: number): AsyncSeq<T, K | Taken[K]>;
  slice(start?: number, end?: number): AsyncSeq<T> {
    return newAsyncSeq(slice(this[PLAN], start, end));
  }

  /** See {@link Seq.stepBy}. Length: `ceil(n / step)`. */
  stepBy(step: number): AsyncSeq<T, K> {
    return newAsyncSeq(stepBy(this[PLAN], step));
  }

  /** See {@link Seq.chunks}. */
  chunks(size: number, undersized?: Undersized): AsyncSeq<T[], K> {
    return newAsyncSeq(chunks(this[PLAN], size, undersized));
  }

  /** See {@link Seq.windows}. */
  windows(size: number, undersized?: Undersized): AsyncSeq<T[], K> {
    return newAsyncSeq(windows(this[PLAN], size, undersized));
  }

  /** See {@link Seq.shard}. */
  shard(index: number, of: number): AsyncSeq<T, K> {
    return newAsyncSeq(shard(this[PLAN], index, of));
  }

  /** The parts may be sync or async. Length: the sum. */
  concat<P extends readonly AsyncSource<unknown>[]>(
    ...parts: P
  ): AsyncSeq<T | AsyncItemOf<P[number]>, Longer[LongestKind<P>][K]> {
    return newAsyncSeq(concat("concat", [this[PLAN], ...plansOf("concat", parts, true)]));
  }

  /** The parts may be sync or async. Length: the least. */
  zip<P extends readonly AsyncSource<unknown>[]>(
    ...parts: P
  ): AsyncSeq<[T, ...AsyncItemsOf<P>], Shorter[ShortestKind<P>][K]> {
    return newAsyncSeq(zipped("zip", [this[PLAN], ...plansOf("zip", parts, true)]));
  }

  /** See {@link Seq.cycle}. */
  cycle(): AsyncSeq<T, Cycled[K]> {
    return newAsyncSeq(cycle(this[PLAN]));
  }

  /** Length: `0..n`. */
  filter<S extends T>(predicate: (item: T, index: number) => item is S): AsyncSeq<S, "unknown">;
  filter(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown">;
  filter(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(filter(this[PLAN], predicate));
  }

  /** See {@link Seq.takeWhile}. Length: `0..n`. */
  takeWhile(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(takeWhile(this[PLAN], predicate));
  }

  /** See {@link Seq.dropWhile}. Length: `0..n`. */
  dropWhile(predicate: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(dropWhile(this[PLAN], predicate));
  }

  /** See {@link Seq.unique}. Length: `0..n`. */
  unique(key?: (item: T, index: number) => unknown): AsyncSeq<T, "unknown"> {
    return newAsyncSeq(unique(this[PLAN], key));
  }

  /** See {@link Seq.flatMap}. The callback may return any source that `asyncSeq` takes. */
  flatMap<U>(callback: (item: T, index: number) => Later<AsyncSource<U> & object>): AsyncSeq<U, "unknown"> {
    return newAsyncSeq(flatMap(this[PLAN], callback));
  }

  /** See {@link Seq.transform}. `step` gets an async iterator, and may return any source that `asyncSeq` takes. */
  transform<U>(
    step: (items: AsyncIterableIterator<T>) => Later<AsyncSource<U>>,
    options: { readonly length: (n: number) => number },
  ): AsyncSeq<U, Ruled[K]>;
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

  /** See {@link Seq.withLength}. */
  withLength(length: number): AsyncSeq<T, "exact"> {
    return newAsyncSeq(withLength(this[PLAN], length));
  }

  /** See {@link Seq.withLengthHint}. */
  withLengthHint(estimate: number): AsyncSeq<T, K> {
    return newAsyncSeq(withLengthHint(this[PLAN], estimate));
  }

  async toArray(): Promise<T[]> {
    return terminals.toArray(this[PLAN]);
  }

  /** Keeps `concurrency` calls running; by default one. On a failure it starts no more, and rejects. */
  async forEach(callback: (item: T, index: number) => unknown, options?: ForEachOptions): Promise<void> {
    return forEachConcurrently(this[PLAN], callback, options);
  }

  reduce(reducer: (accumulated: T, item: T, index: number) => Later<T>): Promise<T>;
  reduce<A>(reducer: (accumulated: A, item: T, index: number) => Later<A>, initial: A): Promise<A>;
  async reduce<A>(reducer: (accumulated: A, item: T, index: number) => Later<A>, ...initial: A[]): Promise<A> {
    return terminals.reduce(this[PLAN], reducer, initial);
  }

  find<S extends T>(predicate: (item: T, index: number) => item is S): Promise<S | undefined>;
  find(predicate: (item: T, index: number) => unknown): Promise<T | undefined>;
  async find(predicate: (item: T, index: number) => unknown): Promise<T | undefined> {
    return terminals.find(this[PLAN], predicate);
  }

  async some(predicate: (item: T, index: number) => unknown): Promise<boolean> {
    return terminals.some(this[PLAN], predicate);
  }

  async every(predicate: (item: T, index: number) => unknown): Promise<boolean> {
    return terminals.every(this[PLAN], predicate);
  }

  async includes(value: T, skip?: number): Promise<boolean> {
    return terminals.includes(this[PLAN], value, skip);
  }

  async join(separator?: string): Promise<string> {
    return terminals.join(this[PLAN], separator);
  }

  /** See {@link Seq.at}. */
  async at(index: number): Promise<T | undefined> {
    return terminals.at(this[PLAN], index);
  }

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
 * Wraps an async or sync iterable, a Node or web stream, or a function that returns one for each pass.
 *
 * @example
 * const doubled = asyncSeq([1, 2, 3]).map(async (n) => n * 2);
 * len(doubled); // => 3
 * await doubled.toArray(); // => [2, 4, 6]
 */
export function asyncSeq<T>(source: Iterable<T> & Sized, options?: SignalOptions): AsyncSeq<Awaited<T>, "exact">;
export function asyncSeq<S extends AsyncSource<unknown>>(
  source: S,
  options?: SignalOptions,
): AsyncSeq<AsyncItemOf<S>, KindOf<S>>;
export function asyncSeq<T>(
  source: AsyncSource<T> | (() => Later<AsyncSource<T>>),
  options: SignalOptions | undefined,
): AsyncSeq<T, "unknown">;
export function asyncSeq<T>(source: AsyncSource<T> | (() => Later<AsyncSource<T>>)): AsyncSeq<T, "unknown">;
export function asyncSeq(source: unknown, options?: SignalOptions | number): AsyncSeq<unknown> {
  const signal = signalOf("asyncSeq", options);
  return newAsyncSeq(abortable(sourceOf("asyncSeq", source, true), signal));
}
