import { isInfinite, MAX_LENGTH } from "../../protocol/bounds.js";
import { type SignalOptions, signalOf } from "../../support/abort.js";
import { checkBoolean, checkFunction, checkOptions, mustBeMessage, numberError } from "../../support/check.js";
import { ignore, type Later } from "../../support/later.js";
import { customCallbackPlan } from "../core/callback.js";
import type { Cursor } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
import type { Pass } from "../core/pass.js";
import { abortable, noIoBounds, type Plan, seekOnceAtMost } from "../core/plan.js";
import { map } from "./map.js";
import { PoolCursor } from "./pool.js";
import { forEach } from "./terminals.js";

/** The options of an `AsyncSeq`'s `forEach`. */
export interface ForEachOptions extends SignalOptions {
  /** The most callbacks that run at once. It may be `Infinity`, unless the source is infinite. Default: 1. */
  readonly concurrency?: number | undefined;
}

/** The options of an `AsyncSeq`'s `map`. */
export interface MapOptions extends ForEachOptions {
  /** `false` yields the results as they finish, so that a slow item delays no other. Default: `true`. */
  readonly ordered?: boolean | undefined;
  /**
   * The most items that are started and not yet yielded. Raise it to keep the callbacks busy behind a slow item or a
   * slow loop, at the cost of storing that many results. Default: `concurrency`.
   */
  readonly backpressure?: number | undefined;
}

function checkLimit(call: string, name: string, limit: number, min: number, source: Plan<unknown>): void {
  if (limit === Infinity) {
    if (!isInfinite(noIoBounds(source))) return;
    throw new RangeError(mustBeMessage(call, name, "finite for an infinite sequence", limit));
  }
  if (Number.isSafeInteger(limit) && limit >= min) return;
  const rule = min === MAX_LENGTH ? "Infinity, as concurrency is" : `an integer of ${min} or more, or Infinity`;
  throw numberError(call, name, rule, limit);
}

export function concurrently<T, R>(
  call: string,
  source: Plan<T>,
  callback: Callback<T, Later<R>>,
  options: MapOptions,
): Plan<R> {
  checkFunction(call, callback);
  checkOptions(call, options);
  const input = abortable(source, signalOf(call, options));
  const { concurrency = 1, backpressure = concurrency, ordered = true } = options;
  checkLimit(call, "concurrency", concurrency, 1, source);
  checkLimit(call, "backpressure", backpressure, Math.min(concurrency, MAX_LENGTH), source);
  checkBoolean(call, "ordered", ordered);
  if (backpressure === 1) return map(input, callback);
  const settings = { concurrency, backpressure, ordered, eager: !ordered || options.backpressure !== undefined };
  const open = (items: Cursor<T>, pass: Pass): Cursor<R> => new PoolCursor(items, callback, settings, pass);
  const plan = customCallbackPlan(call, input, callback, open, seekOnceAtMost(source));
  plan.unordered ||= !ordered;
  return plan;
}

export function mapConcurrently<T, R>(
  source: Plan<T>,
  callback: Callback<T, Later<R>>,
  options: MapOptions = {},
): Plan<R> {
  return concurrently("map", source, callback, options);
}

export function forEachConcurrently<T>(
  source: Plan<T>,
  callback: Callback<T>,
  options: ForEachOptions = {},
): Later<void> {
  checkOptions("forEach", options);
  const signal = signalOf("forEach", options);
  const { concurrency = 1 } = options;
  if (concurrency === 1) return forEach(abortable(source, signal), callback);
  return forEach(concurrently("forEach", source, callback, { concurrency, signal, ordered: false }), ignore);
}
