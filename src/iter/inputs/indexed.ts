import { watchItemsOf } from "../../interop/async-reader.js";
import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import { type Cursor, END, type Pulled } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { type Draft, type Plan, randomAccess, sourcePlan } from "../core/plan.js";

/** A collection with items at positions. Its `length` is read at each pull, so the collection may grow. */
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
  constructor(
    items: readonly T[],
    private readonly pass: Pass,
  ) {
    super(items);
  }

  pull(): Pulled<T> {
    return this.position < this.items.length ? (this.items[this.position++] as T) : this.pass.noItem;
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

function indexedPlan<T>(items: Positions, open: Plan<T>["open"]): Draft<T> {
  const plan = sourcePlan(open);
  plan.measured = items;
  plan.seekability = randomAccess;
  plan.previewable = true;
  return plan;
}

export function arrayPlan<T>(items: readonly T[]): Plan<T> {
  const plan = indexedPlan(items, (pass) => new ArrayCursor(items, pass));
  plan.watch = (): void => watchItemsOf(items);
  return plan;
}

/** A plan of items that are computed from their position. */
export function formulaPlan<T>(formula: Formula<T>): Plan<T> {
  return indexedPlan(formula, () => new FormulaCursor(formula));
}
