import { checkInteger } from "../../support/check.js";
import type { Plan } from "../core/plan.js";
import { checkCountable } from "../core/resolve-length.js";
import { type Span, spanPlan } from "./span.js";

export function shard<T>(source: Plan<T>, index: number, of: number): Plan<T> {
  checkInteger("shard", "the number of shards", of, 1);
  checkInteger("shard", "the index", index, 0, of - 1);
  checkCountable("shard", source);
  function span(length: number): Span {
    const extra = length % of;
    const startOf = (part: number): number => part * ((length - extra) / of) + Math.min(part, extra);
    // The last shard runs to the real end, so that no item is lost if the length was too low.
    return [startOf(index), index === of - 1 ? Infinity : startOf(index + 1)];
  }
  return spanPlan(source, { call: "shard", span });
}
