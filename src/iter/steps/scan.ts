import { customCallbackPlan, withSyncCallback } from "../core/callback.js";
import type { Plan } from "../core/plan.js";
import { MapCursor } from "./map.js";

export type Reducer<T, A> = (accumulated: A, item: T, index: number) => A | PromiseLike<A>;

export function scan<T, A>(source: Plan<T>, reducer: Reducer<T, A>, initial: A): Plan<A> {
  return customCallbackPlan("scan", source, reducer, (input, pass) => {
    let total = initial;
    const { input: items, resultFor } = withSyncCallback<T, A>(
      input,
      (item, index) => reducer(total, item, index),
      pass,
      source.async,
    );
    return new MapCursor(items, (item, index) => {
      total = resultFor(item, index);
      return total;
    });
  });
}
