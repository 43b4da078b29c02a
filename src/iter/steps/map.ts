import { callbackPlan } from "../core/callback.js";
import { type Cursor, isSentinel, OneToOneCursor, type Pulled } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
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

function openMap<T, R>(input: Cursor<T>, callback: Callback<T, R>): Cursor<R> {
  return new MapCursor(input, callback);
}

export function map<T, R>(source: Plan<T>, callback: Callback<T, R | PromiseLike<R>>): Plan<R> {
  const plan = callbackPlan("map", source, callback, openMap<T, R>, source.seekability);
  plan.measured = source.measured;
  return plan;
}
