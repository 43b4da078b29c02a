import { isAnyIterable } from "../../support/shape.js";
import type { AsyncDriver, Plan } from "../core/plan.js";
import { planOf } from "../inputs/plan-of.js";
import { flatten } from "./flat-map.js";

/** The plan of an iterable, or of a function that returns a new iterable for each pass. */
export function sourceOf<T>(call: string, source: unknown, async?: AsyncDriver): Plan<T> {
  if (typeof source !== "function" || isAnyIterable(source)) return planOf(call, "the source", source, async);
  const once = planOf(call, "the source", [undefined], async);
  return flatten(call, once, () => source(), { isOnlyIterable: true });
}
