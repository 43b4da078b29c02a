import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import { checkEnds } from "../../protocol/check-ends.js";
import { freeQuery, type Query } from "../../protocol/query.js";
import { END, type Pulled, Step, WAIT } from "../core/cursor.js";
import { requireLength } from "../core/need-length.js";
import { anywhereOrNone, freeBounds, stepView, type View } from "../core/view.js";
import { Collector, checkFitsArray } from "./collect.js";

/** Jumps to each item in turn, from the last. */
class BackwardCursor<T> extends Step<T, T> {
  #length: number | undefined;
  #position: number = 0;
  #waiting: boolean = false;

  pull(): Pulled<T> {
    this.#length ??= requireLength("reversed", this.source.bounds(freeQuery));
    if (this.#position >= this.#length) return END;
    if (!this.#waiting) this.source.seek?.(this.#length - 1 - this.#position);
    const item = this.source.pull();
    this.#waiting = item === WAIT;
    if (!this.#waiting) this.#position++;
    return item;
  }

  bounds(query: Query): Bounds {
    return plus(this.#length === undefined ? this.source.bounds(query) : exactly(this.#length), -this.#position);
  }

  seek(position: number): void {
    this.#position = position;
  }
}

/** Reads everything, then hands it out from the last. */
class StackCursor<T> extends Step<T, T> {
  #reading: Collector<T> | undefined;
  #items: T[] | undefined;

  pull(): Pulled<T> {
    if (!this.#items) {
      if (!this.#reading) checkFitsArray("reversed", this.source.bounds(freeQuery));
      this.#reading ??= new Collector("reversed");
      if (this.#reading.fill(this.source) === WAIT) return WAIT;
      this.#items = this.#reading.toArray();
      this.#reading = undefined;
    }
    return this.#items.length > 0 ? (this.#items.pop() as T) : END;
  }

  bounds(query: Query): Bounds {
    return this.#items ? exactly(this.#items.length) : plus(this.source.bounds(query), this.#reading?.length ?? 0);
  }
}

export function reversed<T>(source: View<T>): View<T> {
  checkEnds("reversed", freeBounds(source));
  const reach = anywhereOrNone(source);
  return stepView(source, (input) => (reach() ? new BackwardCursor(input) : new StackCursor(input)), { reach });
}
