import { answered, type Callback, callingView } from "../core/callback.js";
import type { View } from "../core/plan.js";
import { FilterCursor } from "./filter.js";

export function dropWhile<T>(source: View<T>, predicate: Callback<T>): View<T> {
  return callingView("dropWhile", source, predicate, (input, pass) => {
    let dropping = true;
    const [items, drops] = answered(input, (item, index) => dropping && predicate(item, index), pass, source.async);
    return new FilterCursor(items, (item, index) => {
      dropping = Boolean(drops(item, index));
      return !dropping;
    });
  });
}
