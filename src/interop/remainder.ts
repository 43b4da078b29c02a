import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../protocol/bounds.js";
import { tryLenAsync } from "../protocol/len-async.js";
import { IS_EMPTY_FOR_NOW, type PrivateHooks } from "../protocol/private-hooks.js";
import { noIoQuery, type Query } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { Hooks } from "../protocol/types.js";
import type { AbortSignalLike } from "../support/abort.js";
import { hasMethod } from "../support/shape.js";
import { KeyedIterator } from "./keyed-iterator.js";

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
  /** How many items the pass is known to have, so that `isEmptyForNow` need not ask for the length at each item. */
  #knownItems: number = 0;

  constructor(
    readonly source: unknown,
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

  /** Goes back to asking the source for its whole length, as when the pass starts to read by index from `position`. */
  restartAt(position: number): void {
    this.subject = this.source;
    this.#reportsRemainder = false;
    this.#knownItems = 0;
    this.taken = position;
  }

  /**
   * The subject gives either what remains or the whole length. From the whole length, the items that have been taken are
   * subtracted. If the subject has no exact answer now, an earlier exact length is used in its place.
   */
  bounds(query: Query): Bounds {
    const { subject } = this;
    const isString = typeof subject === "string";
    // A string never changes, and measuring one takes a scan, so it is asked only once.
    const answer = isString && this.#lastExactLength ? this.#lastExactLength : query.ask(subject);
    const isExact = exactLength(answer) !== undefined;

    const answerIsRemainder = this.#reportsRemainder && (isExact || !this.#lastExactLength);
    if (answerIsRemainder) return plus(answer, this.inTransit?.() ?? 0);

    const isSlowToAsk = isString || hasMethod(subject, ASYNC_LEN);
    const isHypothetical = query.mode === "hypothetical";
    if (isExact && isSlowToAsk && !isHypothetical) this.#lastExactLength = answer;
    // The earlier length may be stale, and the answer to a "noIo" query must never be.
    const mayUseEarlierLength = !isExact && (query.mode !== "noIo" || isString);
    const whole = mayUseEarlierLength ? (this.#lastExactLength ?? answer) : answer;
    const hasExceededLength = this.taken > whole.max;
    return hasExceededLength ? UNKNOWN : plus(whole, -this.taken);
  }

  /**
   * Whether the pass has no item now. An iterator that has ended stays ended, so a step that reads ahead asks this before
   * it calls `next`, in case the source grows. A source with no length is never known to be empty.
   */
  isEmptyForNow(): boolean {
    if (this.taken < this.#knownItems) return false;
    // A step that reads ahead has several items out at once, so the count of removed items could be wrong.
    if (this.subject instanceof KeyedIterator) this.restartAt(this.taken);
    const hooks = this.subject as PrivateHooks;
    const hasNoLowerBound = this.taken > 0 && this.#knownItems === 0;
    if (hooks[IS_EMPTY_FOR_NOW] && hasNoLowerBound) return hooks[IS_EMPTY_FOR_NOW]();
    const { min, max } = this.bounds(noIoQuery);
    if (min > 0) this.#knownItems = this.taken + min;
    else if (hooks[IS_EMPTY_FOR_NOW]) return hooks[IS_EMPTY_FOR_NOW]();
    else if (max === Infinity && this.#knownItems === 0) this.#knownItems = Infinity;
    return max === 0;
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
