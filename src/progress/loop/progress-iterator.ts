import { KeyedIterator } from "../../interop/keyed-iterator.js";
import { type Bounds, exactLength } from "../../protocol/bounds.js";
import { doneResult, IteratorBase } from "../../protocol/iterator-base.js";
import { HAS_FAILED, IS_EMPTY_FOR_NOW, ONE_SHOTS } from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery } from "../../protocol/query.js";
import { LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { ArrayIterator } from "./array-iterator.js";
import type { Loop } from "./loop.js";

/** Yields a sync source's items, and tells the loop about each. */
export class ProgressIterator<T> extends IteratorBase {
  readonly #iterator: Iterator<T>;
  /** Another iterator's `next` is looked up once, as `for…of` does. One of lenkit's is kept, so that V8 can inline it. */
  readonly #source: Pick<Iterator<T>, "next">;
  readonly #loop: Loop<T>;

  constructor(iterator: Iterator<T>, loop: Loop<T>) {
    super();
    this.#iterator = iterator;
    const isOwn = iterator instanceof ArrayIterator || iterator instanceof KeyedIterator;
    this.#source = isOwn ? iterator : { next: iterator.next.bind(iterator) };
    this.#loop = loop;
    loop.discardWhenCollected(this);
  }

  next(): IteratorResult<T> {
    const loop = this.#loop;
    let value: T | undefined;
    let done = loop.isOver;
    let pulling = false;
    try {
      if (!done) {
        loop.itemDone();
        pulling = true;
        const result = this.#source.next();
        value = result.value;
        done = Boolean(result.done);
        pulling = done;
        if (done) loop.close()?.end("finished");
        else loop.itemYielded(value as T);
      }
    } catch (error) {
      // An iterator that has thrown or ended has closed itself.
      this.#abandon(error, !pulling);
    }
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done } as IteratorResult<T>;
  }

  return(): IteratorResult<T> {
    if (this.#loop.isOver) return doneResult();
    try {
      this.#loop.close()?.end("stopped");
    } finally {
      this.#iterator.return?.();
    }
    return doneResult();
  }

  [LEN](): number | undefined {
    return exactLength(this.#loop.bounds(countingQuery));
  }

  [LENGTH_HINT](): Bounds {
    return { ...this.#loop.bounds(cheapQuery) };
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...this.#loop.oneShots];
  }

  [HAS_FAILED](): boolean {
    return this.#loop.hasFailed();
  }

  [IS_EMPTY_FOR_NOW](): boolean {
    return this.#loop.job !== undefined && this.#loop.remainder.isEmptyForNow();
  }

  #abandon(error: unknown, closes: boolean): never {
    this.#loop.fail(error);
    try {
      if (closes) this.#iterator.return?.();
    } catch {
      // As in `for…of`, the first error is the one that is thrown.
    }
    throw error;
  }
}
