import { applyRule, type Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkInteger } from "../../support/check.js";
import { type Cursor, isSentinel, type Pulled, StepCursor, seekTo } from "../core/cursor.js";
import { canSkipItems, type Plan, stepPlan } from "../core/plan.js";

class StepByCursor<T> extends StepCursor<T, T> {
  #position: number = 0;
  #next: number = 0;
  #canSkip: boolean | undefined;

  constructor(
    source: Cursor<T>,
    private readonly plan: Plan<T>,
    private readonly step: number,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    this.#canSkip ??= canSkipItems(this.plan);
    if (this.#canSkip && this.#position < this.#next) this.#moveTo(this.#next);
    for (;;) {
      const item = this.source.pull();
      if (isSentinel(item)) return item;
      if (this.#position++ === this.#next) {
        this.#next += this.step;
        return item;
      }
    }
  }

  bounds(query: Query): Bounds {
    const gap = this.#next - this.#position;
    return applyRule(this.source.bounds(query), (length) => Math.ceil(Math.max(0, length - gap) / this.step));
  }

  seek(position: number): void {
    this.#moveTo(position * this.step);
  }

  limit(position: number): void {
    this.source.limit?.(position * this.step);
  }

  #moveTo(position: number): void {
    seekTo(this.source, position);
    this.#position = this.#next = position;
  }
}

export function stepBy<T>(source: Plan<T>, step: number): Plan<T> {
  checkInteger("stepBy", "the step", step, 1);
  return stepPlan(source, (input) => new StepByCursor(input, source, step), source.seekability);
}
