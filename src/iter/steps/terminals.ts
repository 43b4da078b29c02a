// The methods that run a pass and return a result. Each returns a promise if its plan is async.

import { checkFitsArray, checkNotInfinite } from "../../protocol/check-finite.js";
import { noIoQuery } from "../../protocol/query.js";
import { checkFunction, checkIndex } from "../../support/check.js";
import { ignore, type Later } from "../../support/later.js";
import { checkPredicate, withSyncCallback } from "../core/callback.js";
import { END, isSentinel, type Pulled } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
import { consume, first } from "../core/iterate.js";
import { derivePlan, type Plan } from "../core/plan.js";
import { Collector } from "./collect.js";
import { FilterCursor } from "./filter.js";
import type { Reducer } from "./scan.js";
import { sliceOf } from "./slice.js";
import { checkItemCount, drop } from "./take-drop.js";

export function toArray<T>(plan: Plan<T>): Later<T[]> {
  return consume(plan, (input) => {
    checkFitsArray("toArray", input.bounds(noIoQuery));
    const items = new Collector<T>("toArray");
    return () => items.fill(input) ?? items.toArray();
  });
}

/** Folds every item into `initial`, and gives the result and the number of items to `finish`. */
export function fold<T, A, R>(
  call: string,
  plan: Plan<T>,
  reducer: Reducer<T, A>,
  initial: A,
  finish: (result: A, length: number) => R,
): Later<R> {
  return consume(plan, (source, pass) => {
    checkNotInfinite(call, source.bounds(noIoQuery));
    let result = initial;
    let index = 0;
    const { input, resultFor } = withSyncCallback<T, A>(
      source,
      (item, at) => reducer(result, item, at),
      pass,
      plan.async,
    );
    return () => {
      for (;;) {
        const item: Pulled<T> = input.pull();
        if (typeof item === "symbol" && isSentinel(item)) return item === END ? finish(result, index) : item;
        result = resultFor(item as T, index++);
      }
    };
  });
}

export function forEach<T>(plan: Plan<T>, callback: Callback<T>): Later<void> {
  checkFunction("forEach", callback);
  return fold<T, unknown, void>("forEach", plan, (_, item, index) => callback(item, index), undefined, ignore);
}

export function reduce<T, A>(plan: Plan<T>, reducer: Reducer<T, A>, initial: readonly A[]): Later<A> {
  checkFunction("reduce", reducer);
  if (initial.length > 0) return fold("reduce", plan, reducer, initial[0] as A, (result) => result);
  const step: Reducer<T, unknown> = (total, item, index) => (index === 0 ? item : reducer(total as A, item, index));
  return fold("reduce", plan, step, undefined, (result, length) => {
    if (length === 0) throw new TypeError("Cannot call reduce() on an empty sequence with no initial value");
    return result as A;
  });
}

/** The items for which the predicate's result is `wanted`. It does not add to the depth of the pipeline. */
function matches<T>(call: string, plan: Plan<T>, predicate: Callback<T>, wanted: boolean): Plan<T> {
  checkFunction(call, predicate);
  checkPredicate(call, plan, predicate);
  return derivePlan(plan, (pass) => {
    const { input, resultFor } = withSyncCallback(plan.open(pass), predicate, pass, plan.async);
    return new FilterCursor(input, (item, index) => Boolean(resultFor(item, index)) === wanted);
  });
}

function itemOrUndefined<T>(item: T | typeof END): T | undefined {
  return item === END ? undefined : item;
}

export function find<T>(plan: Plan<T>, predicate: Callback<T>): Later<T | undefined> {
  return first(matches("find", plan, predicate, true), itemOrUndefined<T>);
}

export function some<T>(plan: Plan<T>, predicate: Callback<T>): Later<boolean> {
  return first(matches("some", plan, predicate, true), (item) => item !== END);
}

export function every<T>(plan: Plan<T>, predicate: Callback<T>): Later<boolean> {
  return first(matches("every", plan, predicate, false), (item) => item === END);
}

export function includes<T>(plan: Plan<T>, value: T, skip: number = 0): Later<boolean> {
  const rest = checkItemCount("includes", skip, "skip") === 0 ? plan : drop(plan, skip);
  return some(rest, (item) => item === value || Object.is(item, value));
}

export function join(plan: Plan<unknown>, separator: string = ","): Later<string> {
  const between = `${separator}`;
  const append: Reducer<unknown, string> = (text, item, index) => `${text}${index > 0 ? between : ""}${item ?? ""}`;
  return fold("join", plan, append, "", (text) => text);
}

export function at<T>(plan: Plan<T>, index: number): Later<T | undefined> {
  checkIndex("at", index);
  return first(sliceOf("at", plan, index, index === -1 ? Infinity : index + 1), itemOrUndefined<T>);
}
