import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { LEN } from "../../protocol/symbols.js";

interface Slots<T> {
  readonly size: number;
  at(index: number): T | undefined;
}

/** Iterates anything that has a `size` and an `at`, following it as it grows. */
export class IndexIterator<T> extends TrackedIterator<T> {
  #slots: Slots<T> | undefined;
  #index: number = 0;

  constructor(slots: Slots<T>) {
    super();
    this.#slots = slots;
  }

  next(): IteratorResult<T, undefined> {
    const slots = this.#slots;
    return slots && this.#index < slots.size ? { value: slots.at(this.#index++) as T, done: false } : this.return();
  }

  return(): IteratorResult<T, undefined> {
    this.#slots = undefined;
    return doneResult();
  }

  [LEN](): number {
    return Math.max(0, (this.#slots?.size ?? 0) - this.#index);
  }
}
