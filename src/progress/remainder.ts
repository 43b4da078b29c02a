import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../protocol/bounds.js";
import { tryLenAsync } from "../protocol/len-async.js";
import { isOneShot, reportsLength } from "../protocol/one-shots.js";
import type { Query } from "../protocol/query.js";
import { ASYNC_LEN, LEN } from "../protocol/symbols.js";
import { hasMethod } from "../support/shape.js";

/** Follows how much of one pass over a source remains. */
export class Remainder {
  /** How many items the pass has handed out. */
  taken: number = 0;
  readonly #subject: unknown;
  /** Whether the subject's length is what remains, and not the whole. */
  readonly #shrinks: boolean;
  /** The whole length, where asking again would be slow (a string) or would need a wait. */
  #whole: Bounds | undefined;

  constructor(source: unknown, iterator: object) {
    const reports = reportsLength(iterator);
    this.#subject = reports ? iterator : source;
    this.#shrinks = reports || isOneShot(source);
  }

  bounds(query: Query): Bounds {
    const subject = this.#subject;
    if (typeof subject === "string") this.#whole ??= query(subject);
    const live = typeof subject === "string" ? UNKNOWN : query(subject);
    const awaited = exactLength(live) === undefined ? this.#whole : undefined;
    if (this.#shrinks && !awaited) return live;
    const whole = awaited ?? live;
    return this.taken > whole.max ? UNKNOWN : plus(whole, -this.taken);
  }

  /** Waits for any count that takes I/O. */
  async countLater(): Promise<void> {
    if (!hasMethod(this.#subject, ASYNC_LEN) || this.#whole) return;
    const before = this.#shrinks ? this.taken : 0;
    const length = await tryLenAsync(this.#subject);
    // A pipeline's iterator remembers the answer itself.
    if (length !== undefined && !hasMethod(this.#subject, LEN)) this.#whole = exactly(before + length);
  }
}
