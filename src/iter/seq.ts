import { HAS_RANDOM_ACCESS } from "../protocol/private-hooks.js";
import type { LEN } from "../protocol/symbols.js";
import type { Sized } from "../protocol/types.js";
import type { Disposes } from "../support/dispose.js";
import { INSPECT, type InspectArguments, preview } from "../support/inspect.js";
import { previewLength } from "./core/describe.js";
import type {
  Cycled,
  ItemOf,
  ItemsOf,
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
import { PassIterator } from "./core/pass-iterator.js";
import { PLAN, type Plan, RANDOM_ACCESS } from "./core/plan.js";
import { plansOf } from "./inputs/plan-of.js";
import { Sequence } from "./sequence.js";
import { concat } from "./steps/concat.js";
import { cycle } from "./steps/cycle.js";
import { dropWhile } from "./steps/drop-while.js";
import { enumerate } from "./steps/enumerate.js";
import { filter } from "./steps/filter.js";
import { flatMap } from "./steps/flat-map.js";
import { chunks, type Undersized, windows } from "./steps/groups.js";
import { map } from "./steps/map.js";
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

/** One pass over a `Seq`. Its length is the number of items that remain. */
export interface SeqIterator<T, K extends LengthKind = LengthKind> extends Iterator<T, undefined, unknown>, Disposes {
  /** Returns this iterator. */
  [Symbol.iterator](): SeqIterator<T, K>;
  /** Returns the number of items that remain, or `undefined` if that is not known. */
  [LEN](): LengthOf[K];
}

/**
 * A lazy sequence that keeps its length through each step. Make one with `seq`, `range` or another source. It can be
 * iterated again if its sources can. In each method's length rule, `n` is the length before that step.
 *
 * @typeParam K - What the compiler knows about the length. `len` accepts only `"exact"`.
 */
export class Seq<T, K extends LengthKind = LengthKind> extends Sequence<T, K> {
  /**
   * Yields the result of `callback` for each item.
   *
   * Length: `n`.
   */
  map<U>(callback: (item: T, index: number) => U): Seq<U, K>;
  map<U>(callback: (item: T, index: number) => U, options?: unknown): Seq<U, K> {
    checkNoConcurrency("map", options);
    return newSeq(map(this[PLAN], callback));
  }

  /**
   * Yields `[index, item]` for each item.
   *
   * Length: `n`.
   *
   * @param start - The first index. Default: 0.
   * @example
   * seq("ab").enumerate(1).toArray(); // => [[1, "a"], [2, "b"]]
   */
  enumerate(start?: number): Seq<[number, T], K> {
    return newSeq(enumerate(this[PLAN], start));
  }

  /**
   * Yields each running result of a `reduce`. `initial` itself is not yielded.
   *
   * Length: `n`.
   *
   * @example
   * seq([1, 2, 3]).scan((sum, n) => sum + n, 0).toArray(); // => [1, 3, 6]
   */
  scan<A>(reducer: (accumulated: A, item: T, index: number) => A, initial: A): Seq<A, K> {
    return newSeq(scan(this[PLAN], reducer, initial));
  }

  /**
   * Yields the items from last to first. It stores every item, unless the source has random access or is an
   * uncompressed file.
   *
   * Length: `n`.
   *
   * @throws `TypeError` if the sequence is infinite.
   */
  reversed(): Seq<T, K> {
    return newSeq(reversed(this[PLAN]));
  }

  /**
   * Yields the items in a random order. The order depends only on `seed` and the length, and is the same in every
   * release. It is not for secrets. It stores every item, unless the source has random access or is an uncompressed
   * file.
   *
   * Length: `n`.
   *
   * @throws `TypeError` if the sequence is infinite.
   * @example
   * range(6).shuffle({ seed: 42 }).toArray(); // => [3, 1, 5, 0, 4, 2]
   */
  shuffle(options?: ShuffleOptions): Seq<T, K> {
    return newSeq(shuffle(this[PLAN], options));
  }

  /**
   * Yields the first `count` items, and then closes the source.
   *
   * Length: `min(n, count)`.
   *
   * @throws `RangeError` unless `count` is an integer of 0 or more, or `Infinity`.
   */
  take(count: number): Seq<T, Taken[K]> {
    return newSeq(take(this[PLAN], count));
  }

  /**
   * Skips the first `count` items. Earlier callbacks still run for them, as with the standard helper. Use `slice` to
   * avoid that.
   *
   * Length: `max(0, n - count)`.
   *
   * @throws `RangeError` unless `count` is an integer of 0 or more, or `Infinity`.
   */
  drop(count: number): Seq<T, K> {
    return newSeq(drop(this[PLAN], count));
  }

  /**
   * Yields the items from `start` on, as an array's `slice` does. A negative index counts from the end. If the source
   * can seek, no callback runs for the items that are skipped.
   *
   * @param start - Default: 0.
   * @throws `RangeError` if an index is not an integer.
   * @example
   * range(1e15).map(String).slice(-2).toArray(); // => ["999999999999998", "999999999999999"]
   */
  slice(start?: number): Seq<T, K>;
  /** Yields the items from `start` up to, but not including, `end`. */
  slice(start: number, end: number): Seq<T, Taken[K]>;
  /** Yields the items from `start` up to `end`, or to the last item if `end` is `undefined`. */
  slice(start?: number, end?: number): Seq<T, K | Taken[K]>;
  slice(start?: number, end?: number): Seq<T> {
    return newSeq(slice(this[PLAN], start, end));
  }

  /**
   * Yields the first item, and every `step`th item after it.
   *
   * Length: `ceil(n / step)`.
   *
   * @throws `RangeError` if `step` is not a positive integer.
   */
  stepBy(step: number): Seq<T, K> {
    return newSeq(stepBy(this[PLAN], step));
  }

  /**
   * Groups the items into arrays of `size`. The last array may be shorter.
   *
   * Length: `ceil(n / size)`, or `floor(n / size)` with `"only-full"`.
   *
   * @param undersized - `"only-full"` leaves out a short last array. Default: `"allow-partial"`.
   * @throws `RangeError` if `size` is not a positive integer.
   * @example
   * len(range(11).chunks(4)); // => 3
   */
  chunks(size: number, undersized?: Undersized): Seq<T[], K> {
    return newSeq(chunks(this[PLAN], size, undersized));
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
  windows(size: number, undersized?: Undersized): Seq<T[], K> {
    return newSeq(windows(this[PLAN], size, undersized));
  }

  /**
   * Divides the items into `of` contiguous parts, and yields the part at `index`, counting from 0. If the items do not
   * divide evenly, the first parts are one item longer. The sequence must have an exact length.
   *
   * @throws `RangeError` unless `index` is an integer from 0 to `of - 1`.
   * @example
   * range(10).shard(1, 3).toArray(); // => [4, 5, 6]
   */
  shard(index: number, of: number): Seq<T, K> {
    return newSeq(shard(this[PLAN], index, of));
  }

  /**
   * Yields these items, and then the items of each of `parts`.
   *
   * Length: the sum of the lengths.
   */
  concat<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<T | ItemOf<P[number]>, Longer[LongestKind<P>][K]> {
    return newSeq(concat("concat", [this[PLAN], ...plansOf("concat", parts)]));
  }

  /**
   * Yields tuples of one item from this sequence and one from each of `parts`, until any of them ends.
   *
   * Length: the smallest of the lengths.
   */
  zip<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<[T, ...ItemsOf<P>], Shorter[ShortestKind<P>][K]> {
    return newSeq(zipped("zip", [this[PLAN], ...plansOf("zip", parts)]));
  }

  /**
   * Repeats the items for ever. Each round is a new pass, except that the items of a one-shot source are stored and
   * replayed.
   *
   * Length: infinite, or 0 if `n` is 0.
   */
  cycle(): Seq<T, Cycled[K]> {
    return newSeq(cycle(this[PLAN]));
  }

  /**
   * Yields the items for which `predicate` returns a truthy value. A type guard narrows their type.
   *
   * Length: from 0 to `n`.
   */
  filter<S extends T>(predicate: (item: T, index: number) => item is S): Seq<S, "unknown">;
  /** Yields the items for which `predicate` returns a truthy value. */
  filter(predicate: (item: T, index: number) => unknown): Seq<T, "unknown">;
  filter(predicate: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(filter(this[PLAN], predicate));
  }

  /**
   * Yields items until `predicate` returns a falsy value, and then closes the source.
   *
   * Length: from 0 to `n`.
   */
  takeWhile(predicate: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(takeWhile(this[PLAN], predicate));
  }

  /**
   * Skips items until `predicate` returns a falsy value, and yields the rest.
   *
   * Length: from 0 to `n`.
   */
  dropWhile(predicate: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(dropWhile(this[PLAN], predicate));
  }

  /**
   * Yields the first item with each key. Keys are compared as in a `Set`.
   *
   * Length: from 0 to `n`.
   *
   * @param key - Default: the item itself.
   * @throws `RangeError`, during a pass, if there are more than 2^24 keys.
   */
  unique(key?: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(unique(this[PLAN], key));
  }

  /**
   * Yields the items of the iterable that `callback` returns for each item. As with the standard helper, `callback` may
   * not return a string.
   *
   * Length: unknown, or 0 if `n` is 0.
   */
  flatMap<U>(callback: (item: T, index: number) => (Iterable<U> & object) | Iterator<U>): Seq<U, "unknown"> {
    return newSeq(flatMap(this[PLAN], callback));
  }

  /**
   * Adds a step of your own. For each pass, `step` receives an iterator over the items and returns an iterable.
   *
   * Length: `options.length(n)`, if `n` is exact.
   *
   * @throws `LengthMismatchError`, during a pass, if the step yields another number of items.
   * @example
   * function* twice<T>(items: Iterable<T>) {
   *   for (const item of items) yield* [item, item];
   * }
   * len(range(3).transform(twice, { length: (n) => 2 * n })); // => 6
   */
  transform<U>(
    step: (items: IterableIterator<T>) => Iterable<U>,
    options: { readonly length: (n: number) => number },
  ): Seq<U, Ruled[K]>;
  /** Adds a step of your own that has no length rule, so the length is unknown. */
  transform<U>(step: (items: IterableIterator<T>) => Iterable<U>, options?: TransformOptions): Seq<U, "unknown">;
  transform<U>(step: (items: IterableIterator<T>) => Iterable<U>, options?: TransformOptions): Seq<U> {
    return newSeq(transform(this[PLAN], step, options));
  }

  /**
   * Declares the exact length of the sequence.
   *
   * @throws `LengthMismatchError`, during a pass, if there are more or fewer items.
   */
  withLength(length: number): Seq<T, "exact"> {
    return newSeq(withLength(this[PLAN], length));
  }

  /** Gives `lengthHint` and progress bars an estimate of the length. It may be wrong, and `len` never uses it. */
  withLengthHint(estimate: number): Seq<T, K> {
    return newSeq(withLengthHint(this[PLAN], estimate));
  }

  /**
   * Collects the items into an array.
   *
   * @throws `TypeError` if the sequence is infinite; `RangeError` if it has more than 100 million items.
   */
  toArray(): T[] {
    return terminals.toArray(this[PLAN]) as T[];
  }

  /**
   * Calls `callback` for each item.
   *
   * @throws `TypeError` if the sequence is infinite.
   */
  forEach(callback: (item: T, index: number) => unknown): void;
  forEach(callback: (item: T, index: number) => unknown, options?: unknown): void {
    checkNoConcurrency("forEach", options);
    terminals.forEach(this[PLAN], callback);
  }

  /**
   * Combines the items into one value, starting with the first item.
   *
   * @throws `TypeError` if the sequence is empty or infinite.
   */
  reduce(reducer: (accumulated: T, item: T, index: number) => T): T;
  /**
   * Combines the items into one value, starting with `initial`.
   *
   * @throws `TypeError` if the sequence is infinite.
   */
  reduce<A>(reducer: (accumulated: A, item: T, index: number) => A, initial: A): A;
  reduce<A>(reducer: (accumulated: A, item: T, index: number) => A, ...initial: A[]): A {
    return terminals.reduce(this[PLAN], reducer, initial) as A;
  }

  /**
   * Finds the first item for which `predicate` returns a truthy value, or else `undefined`. A type guard narrows its
   * type.
   */
  find<S extends T>(predicate: (item: T, index: number) => item is S): S | undefined;
  /** Finds the first item for which `predicate` returns a truthy value, or else `undefined`. */
  find(predicate: (item: T, index: number) => unknown): T | undefined;
  find(predicate: (item: T, index: number) => unknown): T | undefined {
    return terminals.find(this[PLAN], predicate) as T | undefined;
  }

  /** Tests whether `predicate` returns a truthy value for any item. It stops at the first such item. */
  some(predicate: (item: T, index: number) => unknown): boolean {
    return terminals.some(this[PLAN], predicate) as boolean;
  }

  /** Tests whether `predicate` returns a truthy value for every item. It stops at the first item that fails. */
  every(predicate: (item: T, index: number) => unknown): boolean {
    return terminals.every(this[PLAN], predicate) as boolean;
  }

  /**
   * Tests whether any item is `value`, compared as by an array's `includes`.
   *
   * @param skip - How many items to ignore first. Default: 0.
   */
  includes(value: T, skip?: number): boolean {
    return terminals.includes(this[PLAN], value, skip) as boolean;
  }

  /**
   * Joins the items into a string, as an array's `join` does. `null` and `undefined` become empty text.
   *
   * @param separator - Default: `","`.
   * @throws `TypeError` if the sequence is infinite.
   */
  join(separator?: string): string {
    return terminals.join(this[PLAN], separator) as string;
  }

  /**
   * Finds the item at `index`, or `undefined` if there is none. A negative index counts from the end. It seeks if the
   * source can, and otherwise iterates.
   *
   * @throws `RangeError` if `index` is not an integer.
   */
  at(index: number): T | undefined {
    return terminals.at(this[PLAN], index) as T | undefined;
  }

  /** Starts a pass over the items. The iterator's length is the number of items that remain. */
  [Symbol.iterator](): SeqIterator<T, K> {
    return new PassIterator(this[PLAN]) as never;
  }

  /** @internal */
  [HAS_RANDOM_ACCESS](): boolean {
    return this[PLAN].seekability() === RANDOM_ACCESS;
  }

  /** @internal */
  override [INSPECT](...context: InspectArguments): string {
    const heading = super[INSPECT](...context);
    const length = previewLength(this[PLAN]);
    return length === undefined ? heading : preview(heading, length, this, context);
  }
}

/** The types do not allow these options, but JavaScript would ignore them silently. */
function checkNoConcurrency(call: string, options: unknown): void {
  if ((options as { concurrency?: unknown } | null | undefined)?.concurrency === undefined) return;
  throw new TypeError(`Cannot call ${call}() with concurrency on a sync sequence. Use asyncSeq(), which has a pool`);
}

/** Wraps a plan in a `Seq`. `T` and `K` are unchecked casts. */
export function newSeq<T, K extends LengthKind>(plan: Plan<unknown>): Seq<T, K> {
  return new Seq(plan as Plan<T>);
}

/**
 * Wraps an iterable in a `Seq`, which keeps the iterable's length. Nothing is read until the sequence is iterated.
 *
 * @throws `TypeError` if `source` is neither iterable nor a function.
 * @example
 * len(seq(new Set("hello")).map((letter) => letter.toUpperCase()).chunks(3)); // => 2
 */
export function seq<T>(source: Iterable<T> & Sized): Seq<T, "exact">;
/** Wraps any iterable. The compiler knows as much about the sequence's length as about the iterable's. */
export function seq<S extends Iterable<unknown>>(source: S): Seq<ItemOf<S>, KindOf<S>>;
/**
 * Wraps a function that returns an iterable. The function is called afresh for each pass, and the length is unknown.
 */
export function seq<T>(source: Iterable<T> | (() => Iterable<T>)): Seq<T, "unknown">;
export function seq(source: unknown): Seq<unknown> {
  return newSeq(sourceOf("seq", source));
}
