import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { LEN } from "../../protocol/symbols.js";

/** Adds a remaining length to a plain iterator over a container whose size is tracked. */
export class WalkIterator<T> extends TrackedIterator<T> {
  #walk: Iterator<T> | undefined;
  #yielded: number = 0;
  #size: (() => number) | undefined;

  constructor(walk: Iterator<T>, size: () => number) {
    super();
    this.#walk = walk;
    this.#size = size;
  }

  next(): IteratorResult<T, undefined> {
    const result = this.#walk?.next();
    if (!result || result.done) return this.return();
    this.#yielded++;
    return result;
  }

  return(): IteratorResult<T, undefined> {
    this.#walk = this.#size = undefined;
    return doneResult();
  }

  [LEN](): number {
    return this.#size ? Math.max(0, this.#size() - this.#yielded) : 0;
  }
}
