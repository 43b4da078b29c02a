import { LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { Hooks } from "../protocol/types.js";

type Keyed = ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>;

const ENDED: Keyed = /* @__PURE__ */ new Set();

/**
 * An iterator over a `Set` or a `Map` that knows how many items remain, even if the loop removes the item that it is on. Such
 * an item has left the collection's size, so it must not be subtracted again for having been yielded.
 */
export class KeyedIterator<T> implements Iterator<T> {
  /** This is `ENDED` once the iterator has ended, so that it does not keep the collection alive. */
  #collection: Keyed;
  readonly #iterator: Iterator<T>;
  #lastItem: T | undefined;
  #yielded: number = 0;
  /** The collection's size at the first call of `next`, and at the last one. Before the first call, each is -1. */
  #firstSize: number = -1;
  #size: number = -1;
  /** How many of the items before the last one were removed while the loop was on them. */
  #removedEarlier: number = 0;

  constructor(collection: Keyed, iterator: Iterator<T>) {
    this.#collection = collection;
    this.#iterator = iterator;
  }

  next(): IteratorResult<T> {
    if (this.#collection.size !== this.#size) this.#noteSize();
    const { value, done } = this.#iterator.next();
    if (done) this.#collection = ENDED;
    else this.#yielded++;
    this.#lastItem = value;
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done } as IteratorResult<T>;
  }

  /** The correction never takes the length above what it would be if nothing had changed. */
  [LEN](): number | undefined {
    if (this.#collection === ENDED) return 0;
    const { size } = this.#collection;
    const correctedSize = Math.min(size + this.#removedCount(), Math.max(size, this.#firstSize));
    return correctedSize < this.#yielded ? undefined : correctedSize - this.#yielded;
  }

  #noteSize(): void {
    this.#removedEarlier = this.#removedCount();
    this.#size = this.#collection.size;
    if (this.#firstSize === -1) this.#firstSize = this.#size;
  }

  /** Looking up an item is slow, so the last one is looked for only if the size has fallen. */
  #removedCount(): number {
    const collection = this.#collection;
    if (collection.size >= this.#size) return this.#removedEarlier;
    const key = toStringTagOf(collection) === "Map" ? (this.#lastItem as unknown[] | undefined)?.[0] : this.#lastItem;
    return this.#removedEarlier + (collection.has(key) ? 0 : 1);
  }
}

function toStringTagOf(value: unknown): string | undefined {
  return (value as Set<unknown> | undefined)?.[Symbol.toStringTag];
}

/** Gets the iterator of `source`. A standard `Set` or `Map`, of any realm, gets a `KeyedIterator`. */
export function openIterator<T>(source: Iterable<T>): Iterator<T> {
  const iterator = source[Symbol.iterator]();
  const tag = toStringTagOf(iterator);
  if (tag !== "Set Iterator" && tag !== "Map Iterator") return iterator;
  return isStandardKeyed(source) && isPlain(iterator as Hooks) && !iterator.return
    ? new KeyedIterator(source, iterator)
    : iterator;
}

/** A subclass's own `size` may be slow, and a Proxy that does not expect `size` to be read may throw. */
function isStandardKeyed(source: object): source is Keyed {
  try {
    const tag = toStringTagOf(source);
    if ((tag !== "Set" && tag !== "Map") || !isPlain(source)) return false;
    return countOwners(source, "size") === 1 && typeof (source as Keyed).size === "number";
  } catch {
    return false;
  }
}

/** How many of `value` and its prototypes define `key`. */
function countOwners(value: object, key: string): number {
  let count = 0;
  for (let each = value; each; each = Object.getPrototypeOf(each)) if (Object.hasOwn(each, key)) count++;
  return count;
}

function isPlain(hooks: Hooks): boolean {
  return hooks[LEN] === undefined && hooks[LENGTH_HINT] === undefined;
}
