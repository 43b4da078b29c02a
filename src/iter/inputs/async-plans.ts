// The implementation of `AsyncDriver`, which every async plan carries. Only async sources import this file.

import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import { AsyncPassIterator } from "../core/async-pass-iterator.js";
import { awaitCallback } from "../core/await-callback.js";
import type { Cursor } from "../core/cursor.js";
import type { Consumer } from "../core/function-types.js";
import type { Pass } from "../core/pass.js";
import { type AsyncDriver, derivePlan, PLAN, type Plan } from "../core/plan.js";
import { asyncIterablePlan } from "./async-iterable.js";
import { awaitItems } from "./await-items.js";
import { isAsyncSource, planOf } from "./plan-of.js";

function asyncPlanOf<T>(call: string, what: string | number, source: unknown): Plan<T> {
  const own = (source as { readonly [PLAN]?: Plan<T> } | null | undefined)?.[PLAN];
  const isAsync = isAsyncSource(source);
  // A sequence with a signal is read through its own iterator, so that the signal stops mattering when it has ended.
  if (isAsync && own?.signals.length === 0) return own;
  const plan = isAsync ? asyncIterablePlan(source as AsyncIterable<T>) : awaitItems(planOf<T>(call, what, source));
  plan.async = ASYNC;
  return plan;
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

export const ASYNC: AsyncDriver = {
  planOf: asyncPlanOf,
  iterate: (plan) => new AsyncPassIterator(plan),
  consume: consumeAsync,
  withSyncCallback: awaitCallback,
};
