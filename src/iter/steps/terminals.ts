// Each end is a task over a view: `Seq` runs it at once, and `AsyncSeq` runs it with waits.

import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import { checkEnds } from "../../protocol/check-finite.js";
import { checkFunction, checkIndex } from "../../support/check.js";
import type { Task } from "../../support/task.js";
import { answered, type Callback } from "../core/callback.js";
import { type Cursor, isSignal, type Pulled, type Signal } from "../core/cursor.js";
import { first } from "../core/iterate.js";
import type { Pass } from "../core/pass.js";
import { knownBounds, type View } from "../core/plan.js";
import { Collector, checkFitsArray } from "./collect.js";
import { FilterCursor } from "./filter.js";
import type { Reducer } from "./scan.js";
import { sliceOf } from "./slice.js";
import { checkItemCount, drop } from "./take-drop.js";

/** Runs one pass. `begin` sets it up and returns the loop, which is entered again after each wait. */
function* consume<T>(view: View<T>, begin: (input: Cursor<T>, pass: Pass) => () => Signal): Task<void> {
  function open(pass: Pass): Cursor<never> {
    const input = view.open(pass);
    return { pull: begin(input, pass), bounds: (): Bounds => UNKNOWN, close: (): void => input.close() };
  }
  yield* first({ ...view, open });
}

export function* toArray<T>(view: View<T>): Task<T[]> {
  checkFitsArray("toArray", knownBounds(view));
  const items = new Collector<T>("toArray");
  yield* consume(view, (input) => () => items.fill(input));
  return items.toArray();
}

/** Folds every item into `initial`. */
export function* fold<T, A>(view: View<T>, reducer: Reducer<T, A>, initial: A): Task<A> {
  let result = initial;
  yield* consume(view, (source, pass) => {
    const [input, answer] = answered<T, A>(source, (item, at) => reducer(result, item, at), pass, view.async);
    let index = 0;
    return () => {
      for (;;) {
        const item: Pulled<T> = input.pull();
        if (typeof item === "symbol" && isSignal(item)) return item;
        result = answer(item as T, index++);
      }
    };
  });
  return result;
}

export function* forEach<T>(view: View<T>, callback: Callback<T>): Task<void> {
  checkFunction("forEach", callback);
  checkEnds("forEach", knownBounds(view));
  yield* fold<T, unknown>(view, (_, item, index) => callback(item, index), undefined);
}

const NOTHING: unique symbol = Symbol("nothing");

export function* reduce<T, A>(view: View<T>, reducer: Reducer<T, A>, initial: readonly A[]): Task<A> {
  checkFunction("reduce", reducer);
  checkEnds("reduce", knownBounds(view));
  if (initial.length > 0) return yield* fold(view, reducer, initial[0] as A);
  const step: Reducer<T, unknown> = (total, item, index) => (index === 0 ? item : reducer(total as A, item, index));
  const result = yield* fold(view, step, NOTHING);
  if (result === NOTHING) throw new TypeError("Cannot call reduce() on an empty sequence with no initial value");
  return result as A;
}

/** The first item for which the predicate's answer is as `wanted`. */
function search<T>(call: string, view: View<T>, predicate: Callback<T>, wanted: boolean): Task<IteratorResult<T>> {
  checkFunction(call, predicate);
  function open(pass: Pass): Cursor<T> {
    const [input, answer] = answered(view.open(pass), predicate, pass, view.async);
    return new FilterCursor(input, (item, index) => Boolean(answer(item, index)) === wanted);
  }
  return first({ ...view, open });
}

export function* find<T>(view: View<T>, predicate: Callback<T>): Task<T | undefined> {
  return (yield* search("find", view, predicate, true)).value;
}

export function* some<T>(view: View<T>, predicate: Callback<T>): Task<boolean> {
  return !(yield* search("some", view, predicate, true)).done;
}

export function* every<T>(view: View<T>, predicate: Callback<T>): Task<boolean> {
  return (yield* search("every", view, predicate, false)).done === true;
}

export function* includes<T>(view: View<T>, value: T, skip: number = 0): Task<boolean> {
  const rest = checkItemCount("includes", skip, "skip") === 0 ? view : drop(view, skip);
  return yield* some(rest, (item) => item === value || Object.is(item, value));
}

export function* join(view: View<unknown>, separator: string = ","): Task<string> {
  const between = `${separator}`;
  checkEnds("join", knownBounds(view));
  return yield* fold(view, (text: string, item, index) => `${text}${index > 0 ? between : ""}${item ?? ""}`, "");
}

export function* at<T>(view: View<T>, index: number): Task<T | undefined> {
  checkIndex("at", index);
  return (yield* first(sliceOf("at", view, index, index === -1 ? Infinity : index + 1))).value;
}
