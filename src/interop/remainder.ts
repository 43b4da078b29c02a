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
  #shrinks: boolean;
  /** The whole length, where asking again would be slow (a string) or would need a wait. */
  #whole: Bounds | undefined;

  constructor(
    private readonly source: unknown,
    oneShot: boolean,
  ) {
    this.subject = source;
    this.#shrinks = oneShot;
  }

  /** Called once the pass has its iterator. */
  follow(iterator: unknown): void {
    if (!hasMethod(iterator, LEN) && !hasMethod(iterator, LENGTH_HINT)) return;
    this.subject = iterator;
    this.#shrinks = true;
    this.#whole = undefined;
  }

  /** Goes on by index from `position`, with no iterator. */
  rewind(position: number): void {
    this.subject = this.source;
    this.#shrinks = false;
    this.taken = position;
  }

  bounds(query: Query): Bounds {
    const { subject } = this;
    const isString = typeof subject === "string";
    const live = isString && this.#whole ? this.#whole : query(subject);
    const isExact = exactLength(live) !== undefined;
    if (this.#shrinks && (isExact || !this.#whole)) return plus(live, this.held);
    if (isExact && (isString || hasMethod(subject, ASYNC_LEN))) this.#whole = live;
    const whole = this.#whole ?? live;
    return this.taken > whole.max ? UNKNOWN : plus(whole, -this.taken);
  }

  /** Waits for any count that takes I/O. */
  async countLater(signal?: AbortSignalLike): Promise<void> {
    if (!hasMethod(this.subject, ASYNC_LEN) || this.#whole) return;
    const before = this.#shrinks ? this.taken : 0;
    const length = await tryLenAsync(this.subject, signal);
    // A pipeline's iterator remembers the answer itself.
    if (length !== undefined && !hasMethod(this.subject, LEN)) this.#whole = exactly(before + length);
  }
}
