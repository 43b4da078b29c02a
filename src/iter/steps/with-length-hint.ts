import type { Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkAmount } from "../../support/check.js";
import type { Cursor } from "../core/cursor.js";
import { type Plan, stepPlan } from "../core/plan.js";
import { MapCursor } from "./map.js";

class HintCursor<T> extends MapCursor<T, T> {
  constructor(
    source: Cursor<T>,
    private readonly estimate: number,
  ) {
    super(source, (item) => item);
  }

  override bounds(query: Query): Bounds {
    return { ...super.bounds(query), estimate: Math.max(0, this.estimate - this.index) };
  }
}

export function withLengthHint<T>(source: Plan<T>, estimate: number): Plan<T> {
  checkAmount("withLengthHint", "the estimate", estimate);
  return stepPlan(source, (input) => new HintCursor(input, estimate), source.seekability);
}
