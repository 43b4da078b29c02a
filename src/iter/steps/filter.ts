import { atMost, type Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { CallbackCursor, callbackPlan, checkPredicate } from "../core/callback.js";
import { isSentinel, type Pulled } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
import type { Plan } from "../core/plan.js";

/** Pulls from its source until the callback accepts an item. `dropWhile`, `unique` and `find` use it too. */
export class FilterCursor<T> extends CallbackCursor<T, unknown, T> {
  pull(): Pulled<T> {
    const { source, callback } = this;
    for (;;) {
      const item = source.pull();
      // A sentinel goes straight to the caller. The `typeof` test is only for speed, as `isSentinel` explains.
      if (typeof item === "symbol" && isSentinel(item)) return item;
      if (callback(item as T, this.index++)) return item;
    }
  }

  bounds(query: Query): Bounds {
    return atMost(this.source.bounds(query));
  }
}

export function filter<T>(source: Plan<T>, predicate: Callback<T>): Plan<T> {
  checkPredicate("filter", source, predicate);
  return callbackPlan("filter", source, predicate, (input, keeps) => new FilterCursor(input, keeps));
}
