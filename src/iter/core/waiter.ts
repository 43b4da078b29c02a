import { isThenable, type Later } from "../../support/later.js";
import { isSentinel, WAIT } from "./cursor.js";
import type { Pass } from "./pass.js";

/** A cursor's `await`: it holds one promise at a time and is polled for the outcome. */
export class Waiter<T> {
  /** Whether a promise was started and its outcome has not been taken. */
  isStarted: boolean = false;
  failed: boolean = false;
  /** The value or error that `poll` would take, and WAIT until there is one. */
  outcome: unknown = undefined;
  #discard: ((value: T) => void) | undefined;
  readonly #resolve: (value: unknown) => void;
  readonly #reject: (error: unknown) => void;

  constructor(pass: Pass) {
    this.#resolve = (value): void => {
      this.outcome = value;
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

  /** A plain value comes straight back, so sync code takes this path too. */
  start(value: Later<T>): T | typeof WAIT {
    if (!isThenable(value)) return value;
    this.isStarted = true;
    this.outcome = WAIT;
    Promise.resolve(value).then(this.#resolve, this.#reject);
    return WAIT;
  }

  /** Takes the outcome, throwing a rejection. */
  poll(): T | typeof WAIT {
    const { outcome, failed } = this;
    if (isSentinel(outcome)) return WAIT;
    this.isStarted = this.failed = false;
    this.outcome = undefined;
    if (failed) throw outcome;
    return outcome as T;
  }

  /** Starts the work if that has not been done, and polls it otherwise. */
  startOrPoll(begin: () => Later<T>): T | typeof WAIT {
    return this.isStarted ? this.poll() : this.start(begin());
  }

  /** Gives a value that will never be polled for to `discard`, now or when it arrives. */
  abandon(discard: (value: T) => void): void {
    this.#discard = discard;
    if (this.isStarted && !this.pending && !this.failed) discard(this.poll() as T);
  }
}
