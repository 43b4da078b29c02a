import type { Later } from "../../support/later.js";
import { END, isSentinel, strayPauseError } from "./cursor.js";
import type { Consumer } from "./function-types.js";
import { Pass } from "./pass.js";
import { PassIterator } from "./pass-iterator.js";
import type { AnyIterator, Plan } from "./plan.js";

export function iterate(plan: Plan<unknown>): AnyIterator {
  return plan.async ? plan.async.iterate(plan) : new PassIterator(plan);
}

/** Runs one pass with `consumer`, and closes it. The result is a promise only if the plan is async. */
export function consume<T, R>(plan: Plan<T>, consumer: Consumer<T, R>): Later<R> {
  if (plan.async) return plan.async.consume(plan, consumer);
  const pass = new Pass();
  const input = plan.open(pass);
  const loop = consumer(input, pass);
  let result: R | undefined;
  let failure: { error: unknown } | undefined;
  try {
    result = loop() as R;
    if (isSentinel(result)) throw strayPauseError(result);
  } catch (error) {
    failure = { error };
  }
  pass.closeAll(input, failure);
  pass.pollCleanup();
  return result as R;
}

/** Pulls one item, closes the pass, and returns what `resultOf` makes of the item or of END. */
export function first<T, R>(plan: Plan<T>, resultOf: (item: T | typeof END) => R): Later<R> {
  return consume(plan, (input) => () => {
    const item = input.pull();
    return isSentinel(item) && item !== END ? item : resultOf(item as T | typeof END);
  });
}
