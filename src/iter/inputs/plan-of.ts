// The one place that decides how a value is read.

import { ONE_SHOTS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { Hooks } from "../../protocol/types.js";
import { mustBeMessage } from "../../support/check.js";
import { hasMethod, isPlainArray, isPlainTypedArray } from "../../support/shape.js";
import { type AsyncDriver, PLAN, type Plan } from "../core/plan.js";
import { arrayPlan } from "./indexed.js";
import { iterablePlan } from "./iterable.js";

/**
 * What is looked up on a source. The lookups are written out, and not made through `hasMethod`, so that V8 gives each
 * its own inline cache. They are a large part of the cost of a short pipeline.
 */
interface Candidate<T> extends Partial<Iterable<T>>, Hooks {
  readonly [PLAN]?: Plan<T>;
}

export function isAsyncSource(source: unknown): boolean {
  return hasMethod(source, Symbol.asyncIterator) || hasMethod(source, "getReader");
}

/**
 * The plan that reads `source`. With `async`, it reads whatever `for await` or a stream reader can read.
 *
 * @param what - How an error names the source: a description, or its index among a call's parts.
 */
export function planOf<T>(call: string, what: string | number, source: unknown, async?: AsyncDriver): Plan<T> {
  if (async) return async.planOf(call, what, source);
  const candidate = (source ?? {}) as Candidate<T>;
  const own = candidate[PLAN];
  if (typeof candidate[Symbol.iterator] !== "function") {
    const rule = isAsyncSource(source) ? "a sync iterable (an async one needs asyncSeq)" : "iterable";
    throw new TypeError(mustBeMessage(call, typeof what === "number" ? `part ${what + 1}` : what, rule, source));
  }
  const items = source as Iterable<T>;
  const isArray = (isPlainArray(items) || isPlainTypedArray(items)) && typeof candidate[LEN] !== "function";
  return own ?? (isArray ? arrayPlan(items as T[]) : iterablePlan(items));
}

export function plansOf<T>(call: string, parts: readonly unknown[], async?: AsyncDriver): Plan<T>[] {
  const plans: Plan<T>[] = [];
  for (const part of parts) plans.push(planOf(call, plans.length, part, async));
  return plans;
}

/** Makes an iterable of an iterator that has only `next`. Anything else is returned as it is. */
export function asIterable(source: unknown, async?: AsyncDriver): unknown {
  if (typeof (source as Candidate<unknown> | undefined)?.[Symbol.iterator] === "function") return source;
  if (hasMethod(source, Symbol.asyncIterator) || !("next" in Object(source))) return source;
  const iterator = source as Iterator<unknown>;
  return {
    [async ? Symbol.asyncIterator : Symbol.iterator]: (): unknown => iterator,
    [ONE_SHOTS]: (): readonly object[] => [iterator],
  };
}
