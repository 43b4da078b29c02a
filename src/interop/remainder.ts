import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../protocol/bounds.js";
import { tryLenAsync } from "../protocol/len-async.js";
import type { Query } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { AbortSignalLike } from "../support/abort.js";
import { hasMethod } from "../support/shape.js";

/** How much remains of one pass over someone else's iterable. It asks for the length, but never relies on it. */
export class Remainder {
  /** How many items the pass has handed on. */
  taken: number = 0;
  /** Items that the iterator has given up, but that the pass has not yet handed on. */
  held: number = 0;
  /** The iterator, if that reports a length, and otherwise the source. */
  subject: unknown;
  /** Whether the subject's length is what remains, and not the whole. */
  #reportsRemainder: boolean;
  /** The whole length, where asking again would be slow (a string) or would need a wait. */
  #lastExactLength: Bounds | undefined;

  constructor(
    private readonly source: unknown,
    oneShot: boolean,
  ) {
    this.subject = source;
    this.#reportsRemainder = oneShot;
  }

  /** Called once the pass has its iterator. */
  useIterator(iterator: unknown): void {
    if (!hasMethod(iterator, LEN) && !hasMethod(iterator, LENGTH_HINT)) return;
    this.subject = iterator;
    this.#reportsRemainder = true;
    this.#lastExactLength = undefined;
  }

  /** Goes on by index from `position`, with no iterator. */
  restartAt(position: number): void {
    this.subject = this.source;
    this.#reportsRemainder = false;
    this.taken = position;
  }

  bounds(query: Query): Bounds {
    const { subject } = this;
    const isString = typeof subject === "string";
    const live = isString && this.#lastExactLength ? this.#lastExactLength : query(subject);
    const isExact = exactLength(live) !== undefined;
    if (this.#reportsRemainder && (isExact || !this.#lastExactLength)) return plus(live, this.held);
    if (isExact && (isString || hasMethod(subject, ASYNC_LEN))) this.#lastExactLength = live;
    const whole = this.#lastExactLength ?? live;
    return this.taken > whole.max ? UNKNOWN : plus(whole, -this.taken);
  }

  /** Waits for any count that takes I/O. */
  async countAsync(signal?: AbortSignalLike): Promise<void> {
    if (!hasMethod(this.subject, ASYNC_LEN) || this.#lastExactLength) return;
    const before = this.#reportsRemainder ? this.taken : 0;
    const length = await tryLenAsync(this.subject, signal);
    // A pipeline's iterator remembers the answer itself.
    if (length !== undefined && !hasMethod(this.subject, LEN)) this.#lastExactLength = exactly(before + length);
  }
}
