import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import { type Cursor, END, type Pulled, WAIT } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { type Plan, type Seekability, sourcePlan } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";
import { ASYNC } from "./async-plans.js";

/** A source whose items arrive many at a time, such as pages of rows or blocks of lines. */
export abstract class BatchCursor<T> implements Cursor<T> {
  #batch: readonly T[] = [];
  #index: number = 0;
  readonly #next: Waiter<readonly T[] | undefined>;

  constructor(protected readonly pass: Pass) {
    this.#next = new Waiter(pass);
  }

  /** The next batch, which may be empty, or `undefined` at the end. */
  protected abstract fetch(): readonly T[] | undefined | Promise<readonly T[] | undefined>;

  pull(): Pulled<T> {
    while (this.#index === this.#batch.length) {
      const batch = this.#next.isStarted ? this.#next.poll() : this.#next.start(this.fetch());
      if (batch === WAIT || batch === undefined) return batch ?? END;
      this.#batch = batch;
      this.#index = 0;
    }
    return this.#batch[this.#index++] as T;
  }

  /** The items of this batch that have not been pulled. */
  protected get held(): number {
    return this.#batch.length - this.#index;
  }

  bounds(): Bounds {
    return UNKNOWN;
  }

  close(): void {}
}

/** The plan of an async source that is read in batches. */
export function batchPlan<T>(open: (pass: Pass) => BatchCursor<T>, seekability: Seekability): Plan<T> {
  const plan = sourcePlan(open);
  plan.async = ASYNC;
  plan.seekability = (): Seekability => seekability;
  return plan;
}
