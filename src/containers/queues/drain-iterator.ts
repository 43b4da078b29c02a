import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { ONE_SHOTS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";

interface Queue<T> {
  readonly size: number;
  shift(): T | undefined;
}

/** Removes each item from a queue as it yields that item. */
export class DrainIterator<T> extends TrackedIterator<T> {
  #queue: Queue<T> | undefined;

  constructor(queue: Queue<T>) {
    super();
    this.#queue = queue;
  }

  next(): IteratorResult<T, undefined> {
    return this.#queue?.size ? { value: this.#queue.shift() as T, done: false } : this.return();
  }

  return(): IteratorResult<T, undefined> {
    this.#queue = undefined;
    return doneResult();
  }

  [LEN](): number {
    return this.#queue?.size ?? 0;
  }

  /** Two drains of one queue compete for the same items. */
  [ONE_SHOTS](): readonly object[] {
    return [this.#queue ?? this];
  }
}
