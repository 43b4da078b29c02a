import { hasMethod } from "../support/shape.js";
import { ONE_SHOTS, type PrivateHooks } from "./private-hooks.js";
import { LEN, LENGTH_HINT } from "./symbols.js";

export function isNodeStream(value: unknown): value is { destroy(): void } {
  return hasMethod(value, "pipe") && hasMethod(value, "destroy");
}

/** Whether iterating uses it up: an iterator, a Node stream or a web stream. */
export function isOneShot(value: unknown): boolean {
  return hasMethod(value, "next") || hasMethod(value, "getReader") || isNodeStream(value);
}

/** Whether an iterator says for itself how many items remain. */
export function reportsLength(iterator: unknown): boolean {
  return hasMethod(iterator, LEN) || hasMethod(iterator, LENGTH_HINT);
}

/** Everything that iterating `value` would use up, itself included. */
export function oneShotsOf(value: unknown): readonly object[] {
  return (value as PrivateHooks)[ONE_SHOTS]?.() ?? (isOneShot(value) ? [value as object] : []);
}
