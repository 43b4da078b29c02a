import { INSPECT } from "../support/inspect.js";
import { LEN } from "./symbols.js";
import type { SizedIterator } from "./types.js";

/** Inherits from the runtime's iterator prototype, and so has the standard helpers wherever they exist. */
export class IteratorBase {}
Object.setPrototypeOf(IteratorBase.prototype, Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]())));

export function doneResult(): IteratorReturnResult<undefined> {
  return { value: undefined, done: true };
}

/** The base of a container's iterator, which supplies `next`, `return` and its remainder. */
export abstract class TrackedIterator<T> extends IteratorBase implements SizedIterator<T> {
  abstract next(): IteratorResult<T, undefined>;
  abstract return(): IteratorResult<T, undefined>;
  abstract [LEN](): number;
  declare [Symbol.iterator]: () => this;
  declare [Symbol.dispose]: () => void;

  [INSPECT](): string {
    return `SizedIterator(${this[LEN]()})`;
  }
}
