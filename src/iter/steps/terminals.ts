// Each end is a task over a plan: `Seq` runs it at once, and `AsyncSeq` runs it with waits.

import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import { checkNotInfinite } from "../../protocol/check-finite.js";
import { checkFunction, checkIndex } from "../../support/check.js";
import type { Task } from "../../support/task.js";
import { type Callback, withSyncCallback } from "../core/callback.js";
import { type Cursor, isSentinel, type Pulled, type Sentinel } from "../core/cursor.js";
import { first } from "../core/iterate.js";
import type { Pass } from "../core/pass.js";
import { noIoBounds, type Plan } from "../core/plan.js";
import { Collector, checkFitsArray } from "./collect.js";
import { FilterCursor } from "./filter.js";
import type { Reducer } from "./scan.js";
import { sliceOf } from "./slice.js";
import { checkItemCount, drop } from "./take-drop.js";

/** Runs one pass. `begin` sets it up and returns the loop, which is entered again after each wait. */
function* consume<T>(plan: Plan<T>, begin: (input: Cursor<T>, pass: Pass) => () => Sentinel): Task<void> {
  function open(pass: Pass): Cursor<never> {
    const input = plan.open(pass);
    return { pull: begin(input, pass), bounds: (): Bounds => UNKNOWN, close: (): void => input.close() };
  }
  yield* first({ ...plan, open });
}

export function* toArray<T>(plan: Plan<T>): Task<T[]> {
  checkFitsArray("toArray", noIoBounds(plan));
  const items = new Collector<T>("toArray");
  yield* consume(plan, (input) => () => items.fill(input));
  return items.toArray();
}

/** Folds every item into `initial`. */
export function* fold<T, A>(plan: Plan<T>, reducer: Reducer<T, A>, initial: A): Task<A> {
  let result = initial;
  yield* consume(plan, (source, pass) => {
    const [input, answer] = withSyncCallback<T, A>(source, (item, at) => reducer(result, item, at), pass, plan.async);
    let index = 0;
    return () => {
      for (;;) {
        const item: Pulled<T> = input.pull();
        if (typeof item === "symbol" && isSentinel(item)) return item;
        result = answer(item as T, index++);
      }
    };
  });
  return result;
}

export function* forEach<T>(plan: Plan<T>, callback: Callback<T>): Task<void> {
  checkFunction("forEach", callback);
  checkNotInfinite("forEach", noIoBounds(plan));
  yield* fold<T, unknown>(plan, (_, item, index) => callback(item, index), undefined);
}

const NOTHING: unique symbol = Symbol("nothing");

export function* reduce<T, A>(plan: Plan<T>, reducer: Reducer<T, A>, initial: readonly A[]): Task<A> {
  checkFunction("reduce", reducer);
  checkNotInfinite("reduce", noIoBounds(plan));
  if (initial.length > 0) return yield* fold(plan, reducer, initial[0] as A);
  const step: Reducer<T, unknown> = (total, item, index) => (index === 0 ? item : reducer(total as A, item, index));
  const result = yield* fold(plan, step, NOTHING);
  if (result === NOTHING) throw new TypeError("Cannot call reduce() on an empty sequence with no initial value");
  return result as A;
}

/** The first item for which the predicate's answer is as `wanted`. */
function search<T>(call: string, plan: Plan<T>, predicate: Callback<T>, wanted: boolean): Task<IteratorResult<T>> {
  checkFunction(call, predicate);
  function open(pass: Pass): Cursor<T> {
    const [input, answer] = withSyncCallback(plan.open(pass), predicate, pass, plan.async);
    return new FilterCursor(input, (item, index) => Boolean(answer(item, index)) === wanted);
  }
  return first({ ...plan, open });
}

export function* find<T>(plan: Plan<T>, predicate: Callback<T>): Task<T | undefined> {
  return (yield* search("find", plan, predicate, true)).value;
}

export function* some<T>(plan: Plan<T>, predicate: Callback<T>): Task<boolean> {
  return !(yield* search("some", plan, predicate, true)).done;
}

export function* every<T>(plan: Plan<T>, predicate: Callback<T>): Task<boolean> {
  return (yield* search("every", plan, predicate, false)).done === true;
}

export function* includes<T>(plan: Plan<T>, value: T, skip: number = 0): Task<boolean> {
  const rest = checkItemCount("includes", skip, "skip") === 0 ? plan : drop(plan, skip);
  return yield* some(rest, (item) => item === value || Object.is(item, value));
}

export function* join(plan: Plan<unknown>, separator: string = ","): Task<string> {
  const between = `${separator}`;
  checkNotInfinite("join", noIoBounds(plan));
  return yield* fold(plan, (text: string, item, index) => `${text}${index > 0 ? between : ""}${item ?? ""}`, "");
}

export function* at<T>(plan: Plan<T>, index: number): Task<T | undefined> {
  checkIndex("at", index);
  return (yield* first(sliceOf("at", plan, index, index === -1 ? Infinity : index + 1))).value;
}
