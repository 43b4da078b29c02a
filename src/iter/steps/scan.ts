import { answered, callingView } from "../core/callback.js";
import type { View } from "../core/plan.js";
import { MapCursor } from "./map.js";

export type Reducer<T, A> = (accumulated: A, item: T, index: number) => A | PromiseLike<A>;

export function scan<T, A>(source: View<T>, reducer: Reducer<T, A>, initial: A): View<A> {
  return callingView("scan", source, reducer, (input, pass) => {
    let total = initial;
    const [items, answer] = answered<T, A>(input, (item, index) => reducer(total, item, index), pass, source.async);
    return new MapCursor(items, (item, index) => {
      total = answer(item, index);
      return total;
    });
  });
}
