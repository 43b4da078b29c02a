import { isSignal, WAIT } from "./cursor.js";
import type { Pass } from "./pass.js";

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  const isObject = (typeof value === "object" && value !== null) || typeof value === "function";
  return isObject && typeof (value as PromiseLike<unknown>).then === "function";
}

/** A cursor's `await`: it holds one promise at a time and is polled for the outcome. */
export class Waiter<T> {
  /** Whether a promise was started and its outcome has not been taken. */
  busy: boolean = false;
  failed: boolean = false;
  /** The value or error that `poll` would take, and WAIT until there is one. */
  outcome: unknown = undefined;
  readonly #resolve: (value: unknown) => void;
  readonly #reject: (error: unknown) => void;

  constructor(pass: Pass) {
    this.#resolve = (value): void => {
      this.outcome = value;
      pass.wake?.();
    };
    this.#reject = (error): void => {
      this.failed = true;
      this.#resolve(error);
    };
  }

  /** A plain value comes straight back, so sync code takes this path too. */
  start(value: T | PromiseLike<T>): T | typeof WAIT {
    if (!isThenable(value)) return value;
    this.busy = true;
    this.outcome = WAIT;
    Promise.resolve(value).then(this.#resolve, this.#reject);
    return WAIT;
  }

  /** Takes the outcome, throwing a rejection. */
  poll(): T | typeof WAIT {
    const { outcome, failed } = this;
    if (isSignal(outcome)) return WAIT;
    this.busy = this.failed = false;
    this.outcome = undefined;
    if (failed) throw outcome;
    return outcome as T;
  }

  /** Starts the work if that has not been done, and polls it otherwise. */
  ask(begin: () => T | PromiseLike<T>): T | typeof WAIT {
    return this.busy ? this.poll() : this.start(begin());
  }
}
