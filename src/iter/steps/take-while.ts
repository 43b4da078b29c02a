import { atMost, type Bounds, EMPTY } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { CallbackCursor, callbackPlan, checkPredicate } from "../core/callback.js";
import { type Cursor, isSentinel, type Pulled } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
import type { Pass } from "../core/pass.js";
import type { Plan } from "../core/plan.js";

class TakeWhileCursor<T> extends CallbackCursor<T, unknown, T> {
  #stopped: boolean = false;

  constructor(
    source: Cursor<T>,
    callback: Callback<T>,
    private readonly pass: Pass,
  ) {
    super(source, callback);
  }

  pull(): Pulled<T> {
    if (!this.#stopped) {
      const { callback } = this;
      const item = this.source.pull();
      if (isSentinel(item) || callback(item, this.index++)) return item;
      this.#stopped = true;
    }
    return this.pass.closeEarly(this.source);
  }

  bounds(query: Query): Bounds {
    return this.#stopped ? EMPTY : atMost(this.source.bounds(query));
  }
}

export function takeWhile<T>(source: Plan<T>, predicate: Callback<T>): Plan<T> {
  checkPredicate("takeWhile", source, predicate);
  return callbackPlan("takeWhile", source, predicate, (input, keeps, pass) => new TakeWhileCursor(input, keeps, pass));
}
