// A call site of `len` that sees many types is slower than one that sees a single type: it looks for a hook on each type, and
// then tells the built-in types apart.

import type { AbortSignalLike } from "../support/abort.js";
import { show } from "../support/show.js";
import { builtinLength } from "./builtin-length.js";
import { LEN, LENGTH_HINT } from "./symbols.js";
import type { Hooks, LengthHint } from "./types.js";

function brokenHookMessage(owner: unknown, hook: string, problem: string): string {
  return `Cannot take the length of ${show(owner)}: its Symbol.${hook} ${problem}`;
}

export function callHook(owner: unknown, hook: unknown, name: string, signal?: AbortSignalLike): unknown {
  if (typeof hook !== "function") throw new TypeError(brokenHookMessage(owner, name, `is ${show(hook)}, not a method`));
  return signal ? hook.call(owner, signal) : hook.call(owner);
}

/** Checks what a length hook returned. */
export function checkedLength(owner: unknown, hook: string, length: unknown): number | undefined {
  if (length === undefined || (Number.isSafeInteger(length) && (length as number) >= 0)) {
    return length as number | undefined;
  }
  const Failure = Number.isInteger(length) ? RangeError : TypeError;
  throw new Failure(brokenHookMessage(owner, hook, `returned ${show(length)}, not a safe integer of 0 or more`));
}

/**
 * Returns the exact length, or `undefined` if `value` has none.
 *
 * @throws `TypeError` or `RangeError` if the value's `Symbol.len` method returns something that is not a length.
 * @example
 * tryLen(new Set([1, 2])); // => 2
 * tryLen(count()); // => undefined
 */
export function tryLen(value: unknown): number | undefined {
  // A string gets a lookup of its own, because V8 cannot cache one that sees strings among many other types.
  const hook = typeof value === "string" ? (value as Hooks)[LEN] : (value as Hooks | null | undefined)?.[LEN];
  return hook === undefined ? builtinLength(value) : checkedLength(value, "len", callHook(value, hook, "len"));
}

function isBound(value: unknown): value is number {
  return (Number.isInteger(value) || value === Infinity) && (value as number) >= 0;
}

/** Calls `Symbol.lengthHint`, and checks its result. */
export function readHint(value: unknown): LengthHint | number | undefined {
  const hook = (value as Hooks | null | undefined)?.[LENGTH_HINT];
  const hint = hook === undefined ? undefined : callHook(value, hook, "lengthHint");
  const isObject = typeof hint === "object" && hint !== null;
  const { min, max, estimate } = (isObject ? hint : { min: 0, max: 0, estimate: hint }) as LengthHint;
  const hasBounds = isBound(min) && isBound(max) && min <= max;
  if (hasBounds && (estimate === undefined || (Number.isFinite(estimate) && estimate >= 0))) {
    return hint as LengthHint | number | undefined;
  }
  const found = hasBounds ? `the estimate ${show(estimate)}` : `the bounds ${show(min)}..${show(max)}`;
  const Failure = min < 0 || min > max || (estimate as number) < 0 ? RangeError : TypeError;
  throw new Failure(brokenHookMessage(value, "lengthHint", `returned ${found}`));
}
