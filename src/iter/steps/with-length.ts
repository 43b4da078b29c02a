import { type Bounds, exactly, UNKNOWN } from "../../protocol/bounds.js";
import { certainQuery, type Query } from "../../protocol/query.js";
import { checkInteger } from "../../support/check.js";
import { type Cursor, END, isSentinel, type Pulled, StepCursor } from "../core/cursor.js";
import { LengthMismatchError } from "../core/length-mismatch-error.js";
import { isExhausted } from "../core/pass.js";
import { isFiniteOneShot, type Plan, stepPlan } from "../core/plan.js";

/** A declared length, and how many of its items have been consumed. */
export interface DeclaredLength {
  total: number;
  consumed: number;
  done: boolean;
}

export function remainingOf({ done, total, consumed }: DeclaredLength): number {
  return done ? 0 : total - consumed;
}

/** Records that the source has given an item, and throws if that is one too many. */
export function countItem(declaredLength: DeclaredLength): void {
  const { consumed, total } = declaredLength;
  if (consumed === total) throw new LengthMismatchError(total, total + 1);
  declaredLength.consumed++;
}

/** Records that the source has ended, and throws if that is too soon. */
export function countEnd(declaredLength: DeclaredLength): void {
  const { consumed, total } = declaredLength;
  declaredLength.done = true;
  if (consumed < total) throw new LengthMismatchError(total, consumed);
}

class DeclaredCursor<T> extends StepCursor<T, T> {
  constructor(
    source: Cursor<T>,
    private readonly declaredLength: DeclaredLength,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    const { declaredLength } = this;
    const item = declaredLength.done ? END : this.source.pull();
    if (typeof item !== "symbol" || !isSentinel(item)) countItem(declaredLength);
    else if (item === END && !declaredLength.done) countEnd(declaredLength);
    return item;
  }

  bounds(query: Query): Bounds {
    // Until the source has ended, the declared length is only a claim.
    if (query === certainQuery && !isExhausted(this.source)) return UNKNOWN;
    return exactly(remainingOf(this.declaredLength));
  }

  override close(): void {
    this.declaredLength.done = true;
    super.close();
  }
}

export function declaredPlan<T>(source: Plan<T>, lengthForPass: () => DeclaredLength): Plan<T> {
  const plan = stepPlan(source, (input) => new DeclaredCursor(input, lengthForPass()));
  plan.previewable = false;
  return plan;
}

export function withLength<T>(source: Plan<T>, length: number): Plan<T> {
  const declaredLength = { total: checkInteger("withLength", "the length", length), consumed: 0, done: false };
  // All passes over a one-shot source consume the same items, so they share one record.
  return declaredPlan(
    source,
    source.oneShots().some(isFiniteOneShot)
      ? (): DeclaredLength => declaredLength
      : (): DeclaredLength => ({ ...declaredLength }),
  );
}
