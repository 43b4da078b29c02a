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

interface Dictionary {
  readonly [key: string]: unknown;
  readonly [LEN]?: never;
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.asyncIterator]?: never;
}

/** An iterable that has a `length` or a `size`. */
export type SizedCollection = Iterable<unknown> & ({ readonly length: number } | { readonly size: number });

/** Whatever `len` accepts. */
export type Sized = HasLen | SizedCollection | ArrayBufferLike | DataView | Dictionary;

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
