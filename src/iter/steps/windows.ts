import { type Bounds, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Cursor, isSignal, type Pulled, Step } from "../core/cursor.js";
import { stepView, type View } from "../core/view.js";
import { addTo, groupTraits } from "./collect.js";

class WindowsCursor<T> extends Step<T, T[]> {
  #window: T[] = [];

  constructor(
    source: Cursor<T>,
    private readonly size: number,
  ) {
    super(source);
  }

  pull(): Pulled<T[]> {
    const window = this.#window;
    while (window.length < this.size) {
      const item = this.source.pull();
      if (isSignal(item)) return item;
      addTo("windows", window, item);
    }
    this.#window = window.slice(1);
    return window;
  }

  bounds(query: Query): Bounds {
    return plus(this.source.bounds(query), this.#window.length + 1 - this.size);
  }

  seek(position: number): void {
    this.#window = [];
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.source.limit?.(position + this.size - 1);
  }
}

export function windows<T>(source: View<T>, size: number): View<T[]> {
  return stepView(source, (input) => new WindowsCursor(input, size), groupTraits("windows", source, size));
}
