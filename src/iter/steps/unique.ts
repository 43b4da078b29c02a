import { checkInteger } from "../../support/check.js";
import { callbackPlan, checkPredicate } from "../core/callback.js";
import type { Callback } from "../core/function-types.js";
import type { Plan } from "../core/plan.js";
import { FilterCursor } from "./filter.js";

/** The most entries that V8 allows in a Set. */
const MAX_KEYS: number = 2 ** 24;

export function unique<T>(source: Plan<T>, key: Callback<T> = (item) => item): Plan<T> {
  checkPredicate("unique", source, key);
  return callbackPlan("unique", source, key, (input, keyOf) => {
    const seen = new Set<unknown>();
    return new FilterCursor(input, (item, index) => {
      const itemKey = keyOf(item, index);
      if (seen.has(itemKey)) return false;
      checkInteger("unique", "the number of keys", seen.size + 1, 1, MAX_KEYS);
      return seen.add(itemKey);
    });
  });
}
