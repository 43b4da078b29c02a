import { ONE_SHOTS, type PrivateHooks } from "../protocol/private-hooks.js";
import { hasMethod, isLineEmitter, isNodeStream } from "../support/shape.js";

/** Something open, such as an `fs.Dir`, that its iterator reads and then closes. */
export function isHandle(value: unknown): boolean {
  return hasMethod(value, "close") && hasMethod(value, "readSync");
}

/** A `next` method is not enough to tell: in a collection it may mean "next sibling". */
function isOwnIterator(value: object): boolean {
  if (!("next" in value)) return false;
  if (hasMethod(value, Symbol.asyncIterator) || !hasMethod(value, Symbol.iterator)) return hasMethod(value, "next");
  return (value as unknown as Iterable<unknown>)[Symbol.iterator]() === value;
}

/** Whether iterating is known to use it up. */
function isOneShot(value: unknown): value is object {
  if (Object(value) !== value) return false;
  if (isOwnIterator(value as object) || hasMethod(value, "getReader") || isNodeStream(value)) return true;
  return hasMethod(value, Symbol.asyncIterator) && (isLineEmitter(value) || isHandle(value));
}

/** Everything that iterating `value` would use up, itself included. Ask before a pass, and keep the answer. */
export function oneShotsOf(value: unknown): readonly object[] {
  return (value as PrivateHooks)[ONE_SHOTS]?.() ?? (isOneShot(value) ? [value] : []);
}
