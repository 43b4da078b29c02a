import { type Callback, callbackPlan } from "../core/callback.js";
import { type Cursor, isSentinel, OneToOneCursor, type Pulled } from "../core/cursor.js";
import type { Plan } from "../core/plan.js";

export class MapCursor<T, R> extends OneToOneCursor<T, R> {
  constructor(
    source: Cursor<T>,
    private readonly callback: Callback<T, R>,
  ) {
    super(source);
  }

  pull(): Pulled<R> {
    const { callback } = this;
    const item = this.source.pull();
    return typeof item === "symbol" && isSentinel(item) ? item : callback(item as T, this.index++);
  }
}

export function map<T, R>(source: Plan<T>, callback: Callback<T, R | PromiseLike<R>>): Plan<R> {
  return callbackPlan(
    "map",
    source,
    callback,
    (input, resultFor) => new MapCursor(input, resultFor),
    source.seekability,
  );
}
