import { checkFunction } from "../../support/check.js";
import { answered, type Callback } from "../core/callback.js";
import { stepView, type View } from "../core/view.js";
import { FilterCursor } from "./filter.js";

export function dropWhile<T>(source: View<T>, predicate: Callback<T>): View<T> {
  checkFunction("dropWhile", predicate);
  return stepView(
    source,
    (input, pass) => {
      let dropping = true;
      const [items, drops] = answered(input, (item, index) => dropping && predicate(item, index), pass, source.async);
      return new FilterCursor(items, (item, index) => {
        dropping = Boolean(drops(item, index));
        return !dropping;
      });
    },
    { calls: true, plain: false },
  );
}
