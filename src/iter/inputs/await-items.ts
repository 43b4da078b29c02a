import { type Bounds, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { ignore } from "../../support/later.js";
import { type Cursor, isSignal, type Pulled, Step } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { stepView, type View } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";

class AwaitCursor<T> extends Step<T | PromiseLike<T>, T> {
  readonly #waiter: Waiter<T>;

  constructor(source: Cursor<T | PromiseLike<T>>, pass: Pass) {
    super(source);
    this.#waiter = new Waiter(pass);
  }

  pull(): Pulled<T> {
    if (this.#waiter.busy) return this.#waiter.poll();
    const item = this.source.pull();
    return isSignal(item) ? item : this.#waiter.start(item);
  }

  bounds(query: Query): Bounds {
    return plus(this.source.bounds(query), this.#waiter.busy ? 1 : 0);
  }

  seek(position: number): void {
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.source.limit?.(position);
  }
}

/** A sync view as `for await` reads it: an item that is a promise is waited for. */
export function awaitItems<T>(source: View<T>): View<T> {
  source.watch();
  const traits = { async: true, watch: ignore, plain: false, reach: source.reach };
  return stepView(source, (input, pass) => new AwaitCursor(input, pass), traits);
}
