import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { Later } from "../../support/later.js";
import { AsyncPassIterator } from "./async-pass-iterator.js";
import { type Cursor, END, isSentinel, type Pause, strayPauseError } from "./cursor.js";
import { Pass } from "./pass.js";
import { PassIterator } from "./pass-iterator.js";
import { derivePlan, type Plan } from "./plan.js";

export type AnyIterator<T> = PassIterator<T> | AsyncPassIterator<T>;

export function iterate<T>(plan: Plan<T>): AnyIterator<T> {
  return plan.async ? new AsyncPassIterator(plan) : new PassIterator(plan);
}

/**
 * Sets up a pass, and returns its loop. The loop pulls until it has its result, or returns WAIT, in which case it is
 * called again after the wait. If the setup throws, nothing has been pulled and nothing is closed.
 */
export type Consumer<T, R> = (input: Cursor<T>, pass: Pass) => () => R | Pause;

/** Runs one pass with `consumer`, and closes it. The result is a promise only if the plan is async. */
export function consume<T, R>(plan: Plan<T>, consumer: Consumer<T, R>): Later<R> {
  if (plan.async) return consumeAsync(plan, consumer);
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

/** The loop becomes a cursor whose only item is the result, so that the async iterator handles waits and aborts. */
async function consumeAsync<T, R>(plan: Plan<T>, consumer: Consumer<T, R>): Promise<R> {
  function open(pass: Pass): Cursor<R> {
    const input = plan.open(pass);
    return { pull: consumer(input, pass), bounds: (): Bounds => UNKNOWN, close: (): void => input.close() };
  }
  const iterator = new AsyncPassIterator(derivePlan(plan, open));
  const { value } = await iterator.next();
  await iterator.return();
  return value as R;
}

/** Pulls one item, closes the pass, and returns what `resultOf` makes of the item or of END. */
export function first<T, R>(plan: Plan<T>, resultOf: (item: T | typeof END) => R): Later<R> {
  return consume(plan, (input) => () => {
    const item = input.pull();
    return isSentinel(item) && item !== END ? item : resultOf(item as T | typeof END);
  });
}
