import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../protocol/bounds.js";
import { tryLenAsync } from "../protocol/len-async.js";
import type { Query } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { Hooks } from "../protocol/types.js";
import type { AbortSignalLike } from "../support/abort.js";
import { hasMethod } from "../support/shape.js";

/** Works out how many items remain in one pass over another iterable. The answer is only reported, never relied on. */
export class Remainder {
  /** How many items the pass has yielded. */
  taken: number = 0;
  /** The value whose length is asked: the iterator if that reports one, and otherwise the source. */
  subject: unknown;
  /** For an async pass: the number of items that the iterator no longer counts, but that the pass has not yet yielded. */
  inTransit: (() => number) | undefined;
  /** Whether the subject's length is what remains, and not the whole. */
  #reportsRemainder: boolean;
  /**
   * The whole length as it was last known, for a source that is slow to ask (a string) or that can only answer after a
   * wait. A newer exact answer always replaces it.
   */
  #lastExactLength: Bounds | undefined;

  constructor(
    private readonly source: unknown,
    isOneShot: boolean,
  ) {
    this.subject = source;
    this.#reportsRemainder = isOneShot;
  }

  /** Called once the pass has its iterator. */
  useIterator(iterator: object): void {
    const hooks = iterator as Hooks;
    if (typeof hooks[LEN] !== "function" && typeof hooks[LENGTH_HINT] !== "function") return;
    this.subject = iterator;
    this.#reportsRemainder = true;
    this.#lastExactLength = undefined;
  }

  /** Called when the pass starts to read by index from `position`, with no iterator. */
  restartAt(position: number): void {
    this.subject = this.source;
    this.#reportsRemainder = false;
    this.taken = position;
  }

  bounds(query: Query): Bounds {
    const { subject } = this;
    const isString = typeof subject === "string";
    const live = isString && this.#lastExactLength ? this.#lastExactLength : query.ask(subject);
    const isExact = exactLength(live) !== undefined;
    if (this.#reportsRemainder && (isExact || !this.#lastExactLength)) return plus(live, this.inTransit?.() ?? 0);
    const isHardToAsk = isString || hasMethod(subject, ASYNC_LEN);
    if (isExact && isHardToAsk && query.mode !== "hypothetical") this.#lastExactLength = live;
    const whole = isExact || (query.mode === "noIo" && !isString) ? live : (this.#lastExactLength ?? live);
    return this.taken > whole.max ? UNKNOWN : plus(whole, -this.taken);
  }

  /** Waits for any count that takes I/O. */
  async countAsync(signal?: AbortSignalLike): Promise<void> {
    if (!hasMethod(this.subject, ASYNC_LEN)) return;
    const before = this.#reportsRemainder ? this.taken : 0;
    const length = await tryLenAsync(this.subject, signal);
    // A subject with `Symbol.len` remembers the answer itself.
    if (length !== undefined && !hasMethod(this.subject, LEN)) this.#lastExactLength = exactly(before + length);
  }
}
