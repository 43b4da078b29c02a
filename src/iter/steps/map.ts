import type { Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Callback, CallbackCursor, callbackPlan } from "../core/callback.js";
import { type Cursor, isSentinel, type Pulled } from "../core/cursor.js";
import type { Plan } from "../core/plan.js";

export class MapCursor<T, R> extends CallbackCursor<T, R, R> {
  pull(): Pulled<R> {
    const { callback } = this;
    const item = this.source.pull();
    return typeof item === "symbol" && isSentinel(item) ? item : callback(item as T, this.index++);
  }

  bounds(query: Query): Bounds {
    return this.source.bounds(query);
  }

  seek(position: number): void {
    this.index = position;
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.source.limit?.(position);
  }
}

export function map<T, R>(source: Plan<T>, callback: Callback<T, R | PromiseLike<R>>): Plan<R> {
  const open = (input: Cursor<T>, answer: Callback<T, R>): Cursor<R> => new MapCursor(input, answer);
  return callbackPlan("map", source, callback, open, { seekability: source.seekability });
}
