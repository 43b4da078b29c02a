// How a step runs the user's callback, so that one cursor class serves sync and async pipelines.
//
// A step such as `filter` is written as if its callback were synchronous: it pulls an item, calls the callback, and uses
// the result. In an async pipeline, `withSyncCallback` keeps that true by putting one more cursor in front of the step:
//
//   source  ->  AwaitCallbackCursor  ->  FilterCursor
//               calls the real callback,    calls a stand-in, which returns
//               and waits for its result    the result that is already there
//
// The extra cursor returns WAIT until the callback's promise has settled, and only then hands the item on.

import { checkFunction } from "../../support/check.js";
import { type Cursor, StepCursor } from "./cursor.js";
import type { Callback, SyncCallback } from "./function-types.js";
import type { Pass } from "./pass.js";
import { type AsyncDriver, type Draft, type Plan, stepPlan, stepPlanWith, type Traits } from "./plan.js";

/**
 * Lets a step treat `callback` as synchronous. The step must pull from the returned cursor, and call the returned
 * function once for each item.
 *
 * In a sync pipeline, both are returned unchanged. In an async pipeline, the returned cursor runs the real callback and
 * waits for its result, and the returned function only reads that result.
 */
export function withSyncCallback<T, R>(
  input: Cursor<T>,
  callback: Callback<T, R | PromiseLike<R>>,
  pass: Pass,
  async: AsyncDriver | undefined,
): SyncCallback<T, R> {
  return async ? async.withSyncCallback(input, callback, pass) : { input, resultFor: callback as Callback<T, R> };
}

/** A promise is always truthy and never equals another, so a sync sequence cannot use one to choose its items. */
export function checkPredicate(call: string, source: Plan<unknown>, predicate: unknown): void {
  if (source.async || (predicate as Promise<unknown> | undefined)?.[Symbol.toStringTag] !== "AsyncFunction") return;
  throw new TypeError(
    `Cannot call ${call}() with an async function on a sync sequence. Use asyncSeq(), which awaits it`,
  );
}

function withCallbackTraits<T>(plan: Draft<T>): Draft<T> {
  plan.hasCallbacks = true;
  plan.previewable = false;
  return plan;
}

/** Checks the user's `callback`, and builds a step whose `open` decides how to run it. */
export function customCallbackPlan<T, Out>(
  call: string,
  source: Plan<T>,
  callback: unknown,
  open: (input: Cursor<T>, pass: Pass) => Cursor<Out>,
  seekability?: Traits["seekability"],
): Draft<Out> {
  checkFunction(call, callback);
  return withCallbackTraits(stepPlan(source, open, seekability));
}

/**
 * Builds a step that runs the user's `callback` on each item, awaiting its result in an async pipeline. Most short pipelines
 * consist of such steps, so it opens its cursor with a single closure.
 */
export function callbackPlan<T, R, Out>(
  call: string,
  source: Plan<T>,
  callback: Callback<T, R | PromiseLike<R>>,
  open: (input: Cursor<T>, callback: Callback<T, R>, pass: Pass) => Cursor<Out>,
  seekability?: Traits["seekability"],
): Draft<Out> {
  checkFunction(call, callback);
  function openStep(pass: Pass): Cursor<Out> {
    const { input, resultFor } = withSyncCallback(source.open(pass), callback, pass, source.async);
    return open(input, resultFor, pass);
  }
  return withCallbackTraits(stepPlanWith(source, openStep, seekability));
}

/** A cursor that calls a callback with each item and its index. */
export abstract class CallbackCursor<T, R, Out> extends StepCursor<T, Out> {
  protected index: number = 0;

  constructor(
    source: Cursor<T>,
    protected readonly callback: Callback<T, R>,
  ) {
    super(source);
  }
}
