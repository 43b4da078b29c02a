import { checkPredicate, customCallbackPlan, withSyncCallback } from "../core/callback.js";
import type { Callback } from "../core/function-types.js";
import type { Plan } from "../core/plan.js";
import { FilterCursor } from "./filter.js";

export function dropWhile<T>(source: Plan<T>, predicate: Callback<T>): Plan<T> {
  checkPredicate("dropWhile", source, predicate);
  return customCallbackPlan("dropWhile", source, predicate, (input, pass) => {
    let dropping = true;
    const { input: items, resultFor: drops } = withSyncCallback(
      input,
      (item, index) => dropping && predicate(item, index),
      pass,
      source.async,
    );
    return new FilterCursor(items, (item, index) => {
      dropping = Boolean(drops(item, index));
      return !dropping;
    });
  });
}
