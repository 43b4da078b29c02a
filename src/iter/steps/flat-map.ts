import { type Bounds, EMPTY, UNKNOWN } from "../../protocol/bounds.js";
import { checkType } from "../../protocol/check.js";
import type { Query } from "../../protocol/query.js";
import { type Callback, callbackView } from "../core/callback.js";
import { type Cursor, closeAll, END, isSignal, type Pulled, Step } from "../core/cursor.js";
import type { View } from "../core/view.js";
import { asIterable, viewOf } from "../sources/view-of.js";
import { MapCursor } from "./map.js";

class FlattenCursor<T> extends Step<Cursor<T>, T> {
  #inner: Cursor<T> | undefined;

  pull(): Pulled<T> {
    for (;;) {
      if (!this.#inner) {
        const inner = this.source.pull();
        if (isSignal(inner)) return inner;
        this.#inner = inner;
      }
      const item = this.#inner.pull();
      if (!isSignal(item) || item !== END) return item;
      this.#inner = undefined;
    }
  }

  bounds(query: Query): Bounds {
    return !this.#inner && this.source.bounds(query).max === 0 ? EMPTY : UNKNOWN;
  }

  override close(): void {
    closeAll([this.#inner, this.source]);
  }
}

/** The items of each iterable that `callback` returns. As in the standard helper, `flatMap` refuses a string. */
export function flatMap<T, U>(source: View<T>, callback: Callback<T>, call: string = "flatMap"): View<U> {
  const { async } = source;
  const what = "what the callback returns";
  return callbackView(call, source, callback, (input, answer, pass) => {
    const inners = new MapCursor(input, (item, index) => {
      const inner = answer(item, index);
      checkType(call, what, "an object", inner, call !== "flatMap" || typeof inner !== "string");
      return viewOf<U>(call, what, asIterable(inner, async), async).open(pass);
    });
    return new FlattenCursor(inners);
  });
}
