// The async half of `withSyncCallback`, which callback.ts explains.

import { type Bounds, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { isThenable } from "../../support/later.js";
import { type Cursor, isSentinel, OneToOneCursor, type Pulled, WAIT } from "./cursor.js";
import type { Callback, SyncCallback } from "./function-types.js";
import type { Pass } from "./pass.js";
import { Waiter } from "./waiter.js";

/** Runs a callback that may return a promise, and returns each item only when its result is ready in `result`. */
class AwaitCallbackCursor<T, R> extends OneToOneCursor<T, T> {
  /** The result of the callback for the item that `pull` returned last. */
  result: R | undefined;
  /** The item whose result is being waited for. */
  #item: T | undefined;

  /** Whether a call of the callback is counted in the pass's `runningCallbacks`. */
  #isRunning: boolean = false;
  readonly #callback: Callback<T, R | PromiseLike<R>>;
  readonly #waiter: Waiter<R>;

  constructor(
    source: Cursor<T>,
    callback: Callback<T, R | PromiseLike<R>>,
    private readonly pass: Pass,
  ) {
    super(source);
    this.#callback = callback;
    this.#waiter = new Waiter(pass, () => this.#stopCounting());
  }

  pull(): Pulled<T> {
    const waiter = this.#waiter;
    if (!waiter.isStarted) {
      // A callback may abort the pass. Without this check, a loop that never waits would not notice.
      if (this.pass.aborted) return WAIT;
      const item = this.source.pull();
      if (typeof item === "symbol" && isSentinel(item)) return item;
      const callback = this.#callback;
      const result = callback(item as T, this.index++);
      if (!isThenable(result)) {
        this.result = result;
        return item;
      }
      this.#item = item as T;
      this.#isRunning = true;
      this.pass.runningCallbacks++;
      waiter.start(result);
    }
    if (waiter.pending) return WAIT;

    this.result = waiter.poll() as R;
    return this.#item as T;
  }

  override bounds(query: Query): Bounds {
    return plus(this.source.bounds(query), this.#waiter.isStarted ? 1 : 0);
  }

  override close(): void {
    this.#stopCounting();
    super.close();
  }

  #stopCounting(): void {
    if (this.#isRunning) this.pass.runningCallbacks--;
    this.#isRunning = false;
  }
}

export function awaitCallback<T, R>(
  input: Cursor<T>,
  callback: Callback<T, R | PromiseLike<R>>,
  pass: Pass,
): SyncCallback<T, R> {
  const awaiting = new AwaitCallbackCursor(input, callback, pass);
  return { input: awaiting, resultFor: (): R => awaiting.result as R };
}
