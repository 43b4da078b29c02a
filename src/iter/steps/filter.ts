import { atMost, type Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Callback, CallbackCursor, callbackPlan } from "../core/callback.js";
import { isSentinel, type Pulled } from "../core/cursor.js";
import type { Plan } from "../core/plan.js";

export class FilterCursor<T> extends CallbackCursor<T, unknown, T> {
  pull(): Pulled<T> {
    const { source, callback } = this;
    for (;;) {
      const item = source.pull();
      if ((typeof item === "symbol" && isSentinel(item)) || callback(item as T, this.index++)) return item;
    }
  }

  bounds(query: Query): Bounds {
    return atMost(this.source.bounds(query));
  }
}

export function filter<T>(source: Plan<T>, predicate: Callback<T>): Plan<T> {
  return callbackPlan("filter", source, predicate, (input, keeps) => new FilterCursor(input, keeps));
}
