import { badNumber } from "../../support/check.js";
import type { View } from "../core/plan.js";
import { spanView } from "./span.js";

export function checkItemCount(call: string, count: number, what: string = "the count"): number {
  if (count === Infinity || (Number.isInteger(count) && count >= 0)) return count;
  throw badNumber(call, what, "an integer, 0 or more, or Infinity", count);
}

export function take<T>(source: View<T>, count: number): View<T> {
  return spanView(source, { call: "take", span: [0, checkItemCount("take", count)], races: source.unordered });
}

export function drop<T>(source: View<T>, count: number): View<T> {
  return spanView(source, { call: "drop", span: [checkItemCount("drop", count), Infinity], runsCallbacks: true });
}
