import { DISPOSE } from "../support/dispose.js";
import { INSPECT } from "../support/inspect.js";
import { LEN } from "./symbols.js";
import type { SizedIterator } from "./types.js";

/** Inherits from the runtime's iterator prototype, and so has the standard helpers wherever they exist. */
export abstract class IteratorBase {
  abstract return(): unknown;

  /** @internal A runtime may have `Symbol.dispose` and yet not give it to its iterators, as Node 22 does. */
  [DISPOSE](): void {
    this.return();
  }
}
Object.setPrototypeOf(IteratorBase.prototype, Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]())));

export function doneResult(): IteratorReturnResult<undefined> {
  return { value: undefined, done: true };
}

/** The base of a container's iterator, which supplies `next`, `return` and its remainder. */
export abstract class TrackedIterator<T> extends IteratorBase implements SizedIterator<T> {
  abstract next(): IteratorResult<T, undefined>;
  abstract override return(): IteratorResult<T, undefined>;
  abstract [LEN](): number;
  declare [Symbol.iterator]: () => this;
  declare [Symbol.dispose]: () => void;

  [INSPECT](): string {
    return `SizedIterator(${this[LEN]()})`;
  }
}
