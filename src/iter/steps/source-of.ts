import { isAnyIterable } from "../../support/shape.js";
import type { View } from "../core/plan.js";
import { viewOf } from "../inputs/plan-of.js";
import { flatten } from "./flat-map.js";

/** The view of an iterable, or of a function that is called afresh for each pass. */
export function sourceOf<T>(call: string, source: unknown, async: boolean): View<T> {
  if (typeof source !== "function" || isAnyIterable(source)) return viewOf(call, "the source", source, async);
  const once = viewOf(call, "the source", [undefined], async);
  return flatten(call, once, () => source());
}
