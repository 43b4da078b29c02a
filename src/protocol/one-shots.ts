import { hasMethod } from "../support/shape.js";
import { ONE_SHOTS, type PrivateHooks } from "./private-hooks.js";

export function isNodeStream(value: unknown): value is { destroy(): void } {
  return hasMethod(value, "pipe") && hasMethod(value, "destroy");
}

/** Whether iterating uses it up: an iterator, a Node stream or a web stream. */
export function isOneShot(value: unknown): boolean {
  return hasMethod(value, "next") || hasMethod(value, "getReader") || isNodeStream(value);
}

/** Everything that iterating `value` would use up, itself included. */
export function oneShotsOf(value: unknown): readonly object[] {
  return (value as PrivateHooks)[ONE_SHOTS]?.() ?? (isOneShot(value) ? [value as object] : []);
}
