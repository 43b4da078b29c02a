import { type Task, wait } from "../../support/task.js";
import { AsyncPassIterator } from "./async-pass-iterator.js";
import { PassIterator } from "./pass-iterator.js";
import type { Plan } from "./plan.js";

export type AnyIterator<T> = PassIterator<T> | AsyncPassIterator<T>;

export function iterate<T>(plan: Plan<T>): AnyIterator<T> {
  return plan.async ? new AsyncPassIterator(plan) : new PassIterator(plan);
}

/** Pulls one item and closes the pass. */
export function* first<T>(plan: Plan<T>): Task<IteratorResult<T, undefined>> {
  const iterator = iterate(plan);
  const result = yield* wait(iterator.next());
  yield iterator.return();
  return result;
}
