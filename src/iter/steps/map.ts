import type { Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Callback, CallbackStep, callbackView } from "../core/callback.js";
import { type Cursor, isSignal, type Pulled } from "../core/cursor.js";
import type { View } from "../core/plan.js";

export class MapCursor<T, R> extends CallbackStep<T, R, R> {
  pull(): Pulled<R> {
    const { callback } = this;
    const item = this.source.pull();
    return typeof item === "symbol" && isSignal(item) ? item : callback(item as T, this.index++);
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

export function map<T, R>(source: View<T>, callback: Callback<T, R | PromiseLike<R>>): View<R> {
  const open = (input: Cursor<T>, answer: Callback<T, R>): Cursor<R> => new MapCursor(input, answer);
  return callbackView("map", source, callback, open, { reach: source.reach });
}
