import type { Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Callback, CallbackStep, callbackView } from "../core/callback.js";
import { type Cursor, isSignal, type Pulled } from "../core/cursor.js";
import type { Traits, View } from "../core/view.js";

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

export function map<T, R>(source: View<T>, callback: Callback<T, R | PromiseLike<R>>, traits?: Traits): View<R> {
  const open = (input: Cursor<T>, answer: Callback<T, R>): Cursor<R> => new MapCursor(input, answer);
  return callbackView("map", source, callback, open, { reach: source.reach, ...traits });
}

/** A sync view as `for await` reads it: an item that is a promise is waited for. */
export function awaitItems<T>(source: View<T>): View<T> {
  return map({ ...source, async: true }, (item) => item, { calls: source.calls });
}
