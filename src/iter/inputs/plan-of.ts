// The one place that decides how a value is read.

import { ONE_SHOTS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { checkType } from "../../support/check.js";
import { hasMethod, isAnyIterable, isPlainArray } from "../../support/shape.js";
import { PLAN, type Plan } from "../core/plan.js";
import { asyncIterablePlan } from "./async-iterable.js";
import { awaitItems } from "./await-items.js";
import { arrayPlan } from "./indexed.js";
import { iterablePlan } from "./iterable.js";

function syncViewOf<T>(source: Iterable<T>): Plan<T> {
  const isArray = !hasMethod(source, LEN) && (isPlainArray(source) || ArrayBuffer.isView(source));
  return isArray ? arrayPlan(source as T[]) : iterablePlan(source);
}

/** The plan that reads `source`. With `async`, it reads whatever `for await` or a stream reader can read. */
export function planOf<T>(call: string, what: string, source: unknown, async: boolean = false): Plan<T> {
  const own = (source as { [PLAN]?: Plan<T> } | null | undefined)?.[PLAN];
  const waits = hasMethod(source, Symbol.asyncIterator) || hasMethod(source, "getReader");
  // A sequence with a signal is read through its own iterator, so that the signal stops mattering when it has ended.
  if (async && waits) return own?.signals.length === 0 ? own : asyncIterablePlan(source as AsyncIterable<T>);
  const rule = waits ? "a sync iterable (an async one needs asyncSeq)" : "iterable";
  checkType(call, what, rule, source, hasMethod(source, Symbol.iterator));
  const plan = own ?? syncViewOf(source as Iterable<T>);
  return async ? awaitItems(plan) : plan;
}

export function plansOf<T>(call: string, parts: readonly unknown[], async: boolean = false): Plan<T>[] {
  return Array.from(parts, (part, index) => planOf(call, `part ${index + 1}`, part, async));
}

/** Makes an iterable of an iterator that has only `next`. Anything else is returned as it is. */
export function asIterable(source: unknown, async: boolean): unknown {
  if (isAnyIterable(source) || !("next" in Object(source))) return source;
  const iterator = source as Iterator<unknown>;
  return {
    [async ? Symbol.asyncIterator : Symbol.iterator]: (): unknown => iterator,
    [ONE_SHOTS]: (): readonly object[] => [iterator],
  };
}
