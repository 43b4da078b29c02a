import { atMost, type Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Callback, CallbackStep, callbackView } from "../core/callback.js";
import { isSignal, type Pulled } from "../core/cursor.js";
import type { View } from "../core/plan.js";

export class FilterCursor<T> extends CallbackStep<T, unknown, T> {
  pull(): Pulled<T> {
    const { source, callback } = this;
    for (;;) {
      const item = source.pull();
      if ((typeof item === "symbol" && isSignal(item)) || callback(item as T, this.index++)) return item;
    }
  }

  bounds(query: Query): Bounds {
    return atMost(this.source.bounds(query));
  }
}

export function filter<T>(source: View<T>, predicate: Callback<T>): View<T> {
  return callbackView("filter", source, predicate, (input, keeps) => new FilterCursor(input, keeps));
}
