import type { ASYNC_LEN, LEN, LENGTH_HINT } from "./symbols.js";

/** `min ≤ items ≤ max`. Unknown is `0..Infinity`; infinite is `Infinity..Infinity`. */
export interface LengthBounds {
  readonly min: number;
  readonly max: number;
}

/** The object form of what `Symbol.lengthHint` returns. */
export interface LengthHint extends LengthBounds {
  readonly estimate?: number | undefined;
}

/** A value that states its exact length through `Symbol.len`. */
export interface HasLen {
  [LEN](): number;
}

/** A plain object, whose length is its number of keys. */
export interface SizedRecord {
  readonly [key: string]: unknown;
  readonly [LEN]?: never;
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.asyncIterator]?: never;
}

/** An iterable that has a `length` or a `size`. */
export type SizedCollection = Iterable<unknown> & ({ readonly length: number } | { readonly size: number });

/** The key of a property that exists only in the types: what the compiler knows of a sequence's length. */
export declare const KIND: unique symbol;

/**
 * Whatever `len` accepts. The last two add nothing to `HasLen`. They are there because the compiler explains a refusal
 * by the nearest member of a union, and so quotes their property.
 */
export type Sized =
  | HasLen
  | SizedCollection
  | ArrayBufferLike
  | DataView
  | SizedRecord
  | { [LEN](): number; readonly [KIND]?: "infinite"; "the length is infinite: limit it with take()": unknown }
  | { [LEN](): number; readonly [KIND]?: "unknown"; "the length is not known: declare it with withLength()": unknown };

/** Whatever `lenAsync` accepts. */
export type AsyncSized = Sized | { [ASYNC_LEN](): PromiseLike<number> };

/** A sized value whose `at` does not iterate. */
export type Indexable<T = unknown> = Sized & { at(index: number): T | undefined };

/** An iterator that knows how many items remain. It has the standard helpers where the runtime does. */
export interface SizedIterator<T> extends IteratorObject<T, undefined, unknown>, HasLen {
  [Symbol.iterator](): SizedIterator<T>;
  return(): IteratorResult<T, undefined>;
}

/** A live, read-only view of part of a container. */
export interface SizedView<T> extends HasLen {
  readonly size: number;
  [Symbol.iterator](): SizedIterator<T>;
}

/** The hooks as a stranger might have written them: nothing that they return is trusted. */
export interface Hooks {
  readonly [LEN]?: () => unknown;
  readonly [LENGTH_HINT]?: () => unknown;
  readonly [ASYNC_LEN]?: () => unknown;
}
