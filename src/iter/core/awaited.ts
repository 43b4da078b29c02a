import { WAIT } from "./cursor.js";
import type { Pass } from "./pass.js";

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  const isObject = (typeof value === "object" && value !== null) || typeof value === "function";
  return isObject && typeof (value as PromiseLike<unknown>).then === "function";
}

/** A cursor's `await`: it holds one promise at a time and is polled for the outcome. */
export class Awaited<T> {
  #state: "idle" | "waiting" | "resolved" | "rejected" = "idle";
  #outcome: unknown;
  readonly #resolve: (value: unknown) => void;
  readonly #reject: (error: unknown) => void;

  constructor(pass: Pass) {
    this.#resolve = (value): void => {
      this.#state = "resolved";
      this.#outcome = value;
      pass.wake?.();
    };
    this.#reject = (error): void => {
      this.#state = "rejected";
      this.#outcome = error;
      pass.wake?.();
    };
  }

  /** Whether a promise was started and its outcome has not been taken. */
  get busy(): boolean {
    return this.#state !== "idle";
  }

  get failed(): boolean {
    return this.#state === "rejected";
  }

  /** The value that `poll` would return, if there is one yet. */
  get arrived(): T | undefined {
    return this.#state === "resolved" ? (this.#outcome as T) : undefined;
  }

  /** A plain value comes straight back, so sync code takes this path too. */
  start(value: T | PromiseLike<T>): T | typeof WAIT {
    if (!isThenable(value)) return value;
    this.#state = "waiting";
    Promise.resolve(value).then(this.#resolve, this.#reject);
    return WAIT;
  }

  /** Takes the outcome, throwing a rejection. */
  poll(): T | typeof WAIT {
    const state = this.#state;
    if (state === "waiting") return WAIT;
    const outcome = this.#outcome;
    this.#state = "idle";
    this.#outcome = undefined;
    if (state === "rejected") throw outcome;
    return outcome as T;
  }

  /** Starts the work if that has not been done, and polls it otherwise. */
  ask(begin: () => T | PromiseLike<T>): T | typeof WAIT {
    return this.busy ? this.poll() : this.start(begin());
  }
}
