import { numberError } from "../../support/check.js";
import type { Plan } from "../core/plan.js";
import { spanPlan } from "./span.js";

export function checkItemCount(call: string, count: number, what: string = "the count"): number {
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) return count;
  throw numberError(call, what, "an integer, 0 or more, or Infinity", count);
}

export function take<T>(source: Plan<T>, count: number): Plan<T> {
  return spanPlan(source, { call: "take", span: [0, checkItemCount("take", count)], mayReadAhead: source.unordered });
}

export function drop<T>(source: Plan<T>, count: number): Plan<T> {
  return spanPlan(source, { call: "drop", span: [checkItemCount("drop", count), Infinity], runsCallbacks: true });
}
