import { noteItemYielded } from "../../interop/watch.js";
import { type Bounds, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { ignore } from "../../support/later.js";
import { type Cursor, isSentinel, OneToOneCursor, type Pulled } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { type Draft, type Plan, stepPlan } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";

class AwaitCursor<T> extends OneToOneCursor<T | PromiseLike<T>, T> {
  readonly #waiter: Waiter<T>;

  constructor(source: Cursor<T | PromiseLike<T>>, pass: Pass) {
    super(source);
    this.#waiter = new Waiter(pass);
  }

  pull(): Pulled<T> {
    if (this.#waiter.isStarted) return this.#waiter.poll();
    const item = this.source.pull();
    if (typeof item === "object" && item !== null) noteItemYielded(item);
    return isSentinel(item) ? item : this.#waiter.start(item);
  }

  override bounds(query: Query): Bounds {
    return plus(this.source.bounds(query), this.#waiter.isStarted ? 1 : 0);
  }
}

/** Reads a sync plan as `for await` does: an item that is a promise is awaited. */
export function awaitItems<T>(source: Plan<T>): Draft<T> {
  source.watch();
  const plan = stepPlan(source, (input, pass) => new AwaitCursor(input, pass), source.seekability);
  plan.previewable = false;
  plan.watch = ignore;
  return plan;
}
