import { isThenable, type Later } from "../../support/later.js";
import { isSentinel, WAIT } from "./cursor.js";
import type { Pass } from "./pass.js";

/**
 * A cursor's replacement for `await`. It holds one promise at a time, wakes the pass when that promise settles, and is
 * then polled for the outcome.
 *
 *   idle --start()--> pending --the promise settles--> settled --poll()--> idle
 */
export class Waiter<T> {
  /** Whether a promise was started and its outcome has not been taken. */
  isStarted: boolean = false;
  failed: boolean = false;
  /** The value or error that `poll` would take, and WAIT until there is one. */
  outcome: unknown = undefined;
  #discard: ((value: T) => void) | undefined;
  readonly #resolve: (value: unknown) => void;
  readonly #reject: (error: unknown) => void;

  constructor(pass: Pass, onSettled?: () => void) {
    this.#resolve = (value): void => {
      this.outcome = value;
      onSettled?.();
      if (this.#discard) this.abandon(this.#discard);
      pass.wake();
    };
    this.#reject = (error): void => {
      this.failed = true;
      this.#resolve(error);
    };
  }

  /** Whether the promise has yet to settle. */
  get pending(): boolean {
    return this.outcome === WAIT;
  }

  /** Starts waiting for `value`, and returns WAIT. A value that is not a promise is returned at once. */
  start(value: Later<T>): T | typeof WAIT {
    if (!isThenable(value)) return value;
    this.isStarted = true;
    this.outcome = WAIT;
    Promise.resolve(value).then(this.#resolve, this.#reject);
    return WAIT;
  }

  /** Returns the promise's value, throws its error, or returns WAIT if it is still pending. */
  poll(): T | typeof WAIT {
    const { outcome, failed } = this;
    if (isSentinel(outcome)) return WAIT;
    this.isStarted = this.failed = false;
    this.outcome = undefined;
    if (failed) throw outcome;
    return outcome as T;
  }

  /** Calls `begin` and waits for its result, or polls if that has already been done. */
  startOrPoll(begin: () => Later<T>): T | typeof WAIT {
    return this.isStarted ? this.poll() : this.start(begin());
  }

  /** Gives up on the promise. Its value goes to `discard`, now or when it arrives, so that it can be closed. */
  abandon(discard: (value: T) => void): void {
    this.#discard = discard;
    if (this.isStarted && !this.pending && !this.failed) discard(this.poll() as T);
  }
}
