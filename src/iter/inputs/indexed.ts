import { watchItemsOf } from "../../interop/async-reader.js";
import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import { type Cursor, END, type Pulled } from "../core/cursor.js";
import { anywhere, sourceView, type View } from "../core/plan.js";

/** Something with items at positions. Its `length` is read at each pull, so it may grow. */
interface Positions {
  readonly length: number;
}

abstract class PositionCursor<S extends Positions> {
  protected position: number = 0;

  constructor(protected readonly items: S) {}

  bounds(): Bounds {
    return plus(exactly(this.items.length), -this.position);
  }

  seek(position: number): void {
    this.position = position;
  }

  close(): void {}
}

class ArrayCursor<T> extends PositionCursor<readonly T[]> implements Cursor<T> {
  pull(): Pulled<T> {
    return this.position < this.items.length ? (this.items[this.position++] as T) : END;
  }
}

export interface Formula<T> extends Positions {
  item(position: number): T;
}

class FormulaCursor<T> extends PositionCursor<Formula<T>> implements Cursor<T> {
  pull(): Pulled<T> {
    return this.position < this.items.length ? this.items.item(this.position++) : END;
  }
}

export function arrayView<T>(items: readonly T[]): View<T> {
  return sourceView(() => new ArrayCursor(items), { reach: anywhere, plain: true, watch: () => watchItemsOf(items) });
}

/** Items that are worked out from their position. */
export function formulaView<T>(formula: Formula<T>): View<T> {
  return sourceView(() => new FormulaCursor(formula), { reach: anywhere, plain: true });
}
