import { type Bounds, EMPTY, UNKNOWN } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkType } from "../../support/check.js";
import { type Callback, callbackView } from "../core/callback.js";
import { type Cursor, closeAll, END, isSignal, type Pulled, Step } from "../core/cursor.js";
import type { View } from "../core/view.js";
import { asIterable, viewOf } from "../inputs/view-of.js";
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

const WHAT: string = "what the callback returns";

/** The items of each iterable that `callback` returns, once `check` has passed it. */
export function flatten<T, U>(
  call: string,
  source: View<T>,
  callback: Callback<T>,
  check?: (inner: unknown) => void,
): View<U> {
  const { async } = source;
  return callbackView(call, source, callback, (input, answer, pass) => {
    const inners = new MapCursor(input, (item, index) => {
      const inner = answer(item, index);
      check?.(inner);
      return viewOf<U>(call, WHAT, asIterable(inner, async), async).open(pass);
    });
    return new FlattenCursor(inners);
  });
}

/** As in the standard helper, a string is refused: splitting it into characters is rarely what was meant. */
export function flatMap<T, U>(source: View<T>, callback: Callback<T>): View<U> {
  return flatten("flatMap", source, callback, (inner) => {
    checkType("flatMap", WHAT, "an object", inner, typeof inner !== "string");
  });
}
