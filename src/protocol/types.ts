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

/** A plain object, whose length is its number of keys. It has none of these methods. */
export interface SizedRecord {
  readonly [key: string]: unknown;
  // With a bare `never`, the compiler would sort `Sized` by these keys, and list its members in an error.
  readonly [LEN]?: never[];
  readonly [LENGTH_HINT]?: never[];
  readonly [ASYNC_LEN]?: never[];
  readonly [Symbol.iterator]?: never[];
  readonly [Symbol.asyncIterator]?: never[];
}

/** An iterable that has a `length` or a `size`. It says nothing of its items, so `Iterable<T> & Sized` keeps `T`. */
export type SizedCollection = { readonly [Symbol.iterator]: object } & (
  | { readonly length: number }
  | { readonly size: number }
);

/**
 * Whatever `len` accepts. The last member adds nothing to `HasLen`. It is there because the compiler explains a refusal
 * by the member of a union that has the most keys in common, and so quotes its property.
 */
export type Sized =
  | HasLen
  | SizedCollection
  | ArrayBufferLike
  | DataView
  | SizedRecord
  // A `FormData` or a `Headers`.
  | { append(name: string, value: string): void; has(name: string): boolean; readonly forEach: object }
  | {
      "the length is not known, or is infinite: use withLength() or take()": unknown;
      [key: string]: unknown;
      [LEN](): number;
      [LENGTH_HINT]?: unknown;
      [ASYNC_LEN]?: unknown;
      [Symbol.iterator]?: unknown;
      [Symbol.asyncIterator]?: unknown;
    };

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

/** The hooks as any other code may have written them. Their results are checked before use. */
export interface Hooks {
  readonly [LEN]?: () => unknown;
  readonly [LENGTH_HINT]?: () => unknown;
  readonly [ASYNC_LEN]?: () => unknown;
}
