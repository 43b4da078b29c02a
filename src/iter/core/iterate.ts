import { type Task, wait } from "../../support/task.js";
import { AsyncPassIterator } from "./async-pass-iterator.js";
import { PassIterator } from "./pass-iterator.js";
import type { View } from "./plan.js";

export type AnyIterator<T> = PassIterator<T> | AsyncPassIterator<T>;

export function iterate<T>(view: View<T>): AnyIterator<T> {
  return view.async ? new AsyncPassIterator(view) : new PassIterator(view);
}

/** Pulls one item and closes the pass. */
export function* first<T>(view: View<T>): Task<IteratorResult<T, undefined>> {
  const iterator = iterate(view);
  const result = yield* wait(iterator.next());
  yield iterator.return();
  return result;
}
