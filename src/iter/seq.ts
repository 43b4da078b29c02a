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

/** One pass over a `Seq`. Its length is what remains. */
export interface SeqIterator<T, K extends LengthKind = LengthKind> extends Iterator<T, undefined, unknown>, Disposes {
  [Symbol.iterator](): SeqIterator<T, K>;
  [LEN](): LengthOf[K];
}

/**
 * A lazy sequence that keeps its length through each step. It can be iterated again if its sources can.
 * `K` is what the compiler knows of that length. In the length rules below, `n` is the length before the step.
 */
export class Seq<T, K extends LengthKind = LengthKind> extends Sequence<T, K> {
  /** Length: `n`. */
  map<U>(callback: (item: T, index: number) => U): Seq<U, K> {
    return newSeq(map(this[PLAN], callback));
  }

  /**
   * Pairs each item with its index, counting from `start`.
   *
   * Length: `n`.
   *
   * @example
   * seq("ab").enumerate(1).toArray(); // => [[1, "a"], [2, "b"]]
   */
  enumerate(start?: number): Seq<[number, T], K> {
    return newSeq(enumerate(this[PLAN], start));
  }

  /**
   * Yields each running result of a `reduce`; `initial` itself is not yielded.
   *
   * Length: `n`.
   *
   * @example
   * seq([1, 2, 3]).scan((sum, n) => sum + n, 0).toArray(); // => [1, 3, 6]
   */
  scan<A>(reducer: (accumulated: A, item: T, index: number) => A, initial: A): Seq<A, K> {
    return newSeq(scan(this[PLAN], reducer, initial));
  }

  /** Length: `n`. It holds every item, unless the source is indexable or an uncompressed file. */
  reversed(): Seq<T, K> {
    return newSeq(reversed(this[PLAN]));
  }

  /**
   * The items in a random order that depends only on `seed` and `n`, in every release. It is not for secrets.
   * It jumps about an indexable source or an uncompressed file, and holds the items of any other.
   *
   * Length: `n`.
   *
   * @example
   * range(6).shuffle({ seed: 42 }).toArray(); // => [3, 1, 5, 0, 4, 2]
   */
  shuffle(options?: ShuffleOptions): Seq<T, K> {
    return newSeq(shuffle(this[PLAN], options));
  }

  /** Length: `min(n, count)`. The source is closed after the last. */
  take(count: number): Seq<T, Taken[K]> {
    return newSeq(take(this[PLAN], count));
  }

  /** Length: `max(0, n - count)`. Callbacks run for the dropped items, as in the standard helper; `slice` skips them. */
  drop(count: number): Seq<T, K> {
    return newSeq(drop(this[PLAN], count));
  }

  /**
   * As an array's. A negative index needs the length. It jumps where the source can, and runs no callback on the way.
   *
   * @example
   * range(1e15).map(String).slice(-2).toArray(); // => ["999999999999998", "999999999999999"]
   */
  slice(start?: number): Seq<T, K>;
  slice(start: number, end: number): Seq<T, Taken[K]>;
  slice(start?: number, end?: number): Seq<T, K | Taken[K]>;
  slice(start?: number, end?: number): Seq<T> {
    return newSeq(slice(this[PLAN], start, end));
  }

  /** The first item and every `step`th after it. Length: `ceil(n / step)`. */
  stepBy(step: number): Seq<T, K> {
    return newSeq(stepBy(this[PLAN], step));
  }

  /**
   * Groups items into arrays of `size`; the last may be shorter, or with `"only-full"` is left out.
   *
   * Length: `ceil(n / size)`, or `floor(n / size)`.
   *
   * @example
   * len(range(11).chunks(4)); // => 3
   */
  chunks(size: number, undersized?: Undersized): Seq<T[], K> {
    return newSeq(chunks(this[PLAN], size, undersized));
  }

  /**
   * Each run of `size` neighbours, as a new array. With `"allow-partial"`, too few items for one make one short window.
   *
   * Length: `max(0, n - size + 1)`, or 1 for that short window.
   */
  windows(size: number, undersized?: Undersized): Seq<T[], K> {
    return newSeq(windows(this[PLAN], size, undersized));
  }

  /**
   * Part `index` of `of` contiguous parts, the first ones longer by one. It needs the length.
   *
   * @example
   * range(10).shard(1, 3).toArray(); // => [4, 5, 6]
   */
  shard(index: number, of: number): Seq<T, K> {
    return newSeq(shard(this[PLAN], index, of));
  }

  /** As `chain`. Length: the sum. */
  concat<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<T | ItemOf<P[number]>, Longer[LongestKind<P>][K]> {
    return newSeq(concat("concat", [this[PLAN], ...plansOf("concat", parts)]));
  }

  /** As `zip`. Length: the least. */
  zip<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<[T, ...ItemsOf<P>], Shorter[ShortestKind<P>][K]> {
    return newSeq(zipped("zip", [this[PLAN], ...plansOf("zip", parts)]));
  }

  /** Repeats for ever, or is empty. Each round is a new pass, except that a one-shot source is kept and replayed. */
  cycle(): Seq<T, Cycled[K]> {
    return newSeq(cycle(this[PLAN]));
  }

  /** Length: `0..n`. */
  filter<S extends T>(predicate: (item: T, index: number) => item is S): Seq<S, "unknown">;
  filter(predicate: (item: T, index: number) => unknown): Seq<T, "unknown">;
  filter(predicate: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(filter(this[PLAN], predicate));
  }

  /** Stops, and closes the source, at the first item that fails. Length: `0..n`. */
  takeWhile(predicate: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(takeWhile(this[PLAN], predicate));
  }

  /** Starts at the first item that fails. Length: `0..n`. */
  dropWhile(predicate: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(dropWhile(this[PLAN], predicate));
  }

  /** The first item with each key, compared as a `Set` would. Length: `0..n`. */
  unique(key?: (item: T, index: number) => unknown): Seq<T, "unknown"> {
    return newSeq(unique(this[PLAN], key));
  }

  /** Length: unknown, or 0 if `n` is. As in the standard helper, the callback may not return a string. */
  flatMap<U>(callback: (item: T, index: number) => (Iterable<U> & object) | Iterator<U>): Seq<U, "unknown"> {
    return newSeq(flatMap(this[PLAN], callback));
  }

  /**
   * A step of your own. For each pass, `step` gets an iterator over the items and returns an iterable.
   *
   * Length: `options.length(n)`, which a pass is held to; unknown without it, or without an exact `n`.
   *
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
  transform<U>(step: (items: IterableIterator<T>) => Iterable<U>, options?: TransformOptions): Seq<U, "unknown">;
  transform<U>(step: (items: IterableIterator<T>) => Iterable<U>, options?: TransformOptions): Seq<U> {
    return newSeq(transform(this[PLAN], step, options));
  }

  /** Declares the exact length. A pass that ends early or runs over throws a `LengthMismatchError`. */
  withLength(length: number): Seq<T, "exact"> {
    return newSeq(withLength(this[PLAN], length));
  }

  /** Gives `lengthHint` and progress bars an estimate. It may be wrong, and `len` never uses it. */
  withLengthHint(estimate: number): Seq<T, K> {
    return newSeq(withLengthHint(this[PLAN], estimate));
  }

  /** Refuses a sequence that is infinite, or has more than 100 million items. */
  toArray(): T[] {
    return terminals.toArray(this[PLAN]) as T[];
  }

  forEach(callback: (item: T, index: number) => unknown): void {
    terminals.forEach(this[PLAN], callback);
  }

  reduce(reducer: (accumulated: T, item: T, index: number) => T): T;
  reduce<A>(reducer: (accumulated: A, item: T, index: number) => A, initial: A): A;
  reduce<A>(reducer: (accumulated: A, item: T, index: number) => A, ...initial: A[]): A {
    return terminals.reduce(this[PLAN], reducer, initial) as A;
  }

  find<S extends T>(predicate: (item: T, index: number) => item is S): S | undefined;
  find(predicate: (item: T, index: number) => unknown): T | undefined;
  find(predicate: (item: T, index: number) => unknown): T | undefined {
    return terminals.find(this[PLAN], predicate) as T | undefined;
  }

  some(predicate: (item: T, index: number) => unknown): boolean {
    return terminals.some(this[PLAN], predicate) as boolean;
  }

  every(predicate: (item: T, index: number) => unknown): boolean {
    return terminals.every(this[PLAN], predicate) as boolean;
  }

  /** Whether any item after the first `skip` is `value`, compared as an array's `includes` would. */
  includes(value: T, skip?: number): boolean {
    return terminals.includes(this[PLAN], value, skip) as boolean;
  }

  /** As an array's: `null` and `undefined` are empty. */
  join(separator?: string): string {
    return terminals.join(this[PLAN], separator) as string;
  }

  /** The item at `index`; a negative one counts from the end. It jumps where the source can, and iterates elsewhere. */
  at(index: number): T | undefined {
    return terminals.at(this[PLAN], index) as T | undefined;
  }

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

/** Wraps a plan in a `Seq`. `T` and `K` are unchecked casts. */
export function newSeq<T, K extends LengthKind>(plan: Plan<unknown>): Seq<T, K> {
  return new Seq(plan as Plan<T>);
}

/**
 * Wraps an iterable, keeping its length; or a function, which is called afresh for each pass and has no known length.
 *
 * @example
 * len(seq(new Set("hello")).map((letter) => letter.toUpperCase()).chunks(3)); // => 2
 */
export function seq<T>(source: Iterable<T> & Sized): Seq<T, "exact">;
export function seq<S extends Iterable<unknown>>(source: S): Seq<ItemOf<S>, KindOf<S>>;
export function seq<T>(source: Iterable<T> | (() => Iterable<T>)): Seq<T, "unknown">;
export function seq(source: unknown): Seq<unknown> {
  return newSeq(sourceOf("seq", source, false));
}
