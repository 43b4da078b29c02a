import { type Cursor, OneToOneCursor, type Pulled } from "./cursor.js";
import type { Pass } from "./pass.js";

class ObservedCursor<T> extends OneToOneCursor<T, T> {
  constructor(
    source: Cursor<T>,
    private readonly observer: () => void,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    this.observer();
    return this.source.pull();
  }
}

/**
 * Wraps a source's cursor if the pass has an observer. This is how a progress bar keeps moving while any step discards
 * items. The observer is called just before a pull, where every step's bounds are correct, so it may ask for them.
 * A pass with no observer pays nothing for each item.
 */
export function observed<T>(cursor: Cursor<T>, pass: Pass): Cursor<T> {
  return pass.observer ? new ObservedCursor(cursor, pass.observer) : cursor;
}
