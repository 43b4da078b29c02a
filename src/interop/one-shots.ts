import { ONE_SHOTS, type PrivateHooks } from "../protocol/private-hooks.js";
import { hasMethod, isLineEmitter, isNodeStream } from "../support/shape.js";

/** Whether `value` is an open handle, such as an `fs.Dir`, which its iterator reads and then closes. */
export function isHandle(value: unknown): boolean {
  return hasMethod(value, "close") && hasMethod(value, "readSync");
}

/** Whether `value` is its own iterator. A `next` method does not prove that: it may mean "next sibling". */
function isOwnIterator(value: object): boolean {
  if (!("next" in value)) return false;
  const candidate = value as Partial<Iterable<unknown> & AsyncIterable<unknown>>;
  const isSync =
    typeof candidate[Symbol.iterator] === "function" && typeof candidate[Symbol.asyncIterator] !== "function";
  return isSync ? (candidate[Symbol.iterator]?.() as unknown) === value : typeof value.next === "function";
}

/** Whether iterating `value` is known to consume it. */
function isOneShot(value: unknown): value is object {
  if (Object(value) !== value) return false;
  if (isOwnIterator(value as object) || hasMethod(value, "getReader") || isNodeStream(value)) return true;
  return hasMethod(value, Symbol.asyncIterator) && (isLineEmitter(value) || isHandle(value));
}

/**
 * The one-shot objects that iterating `value` would consume, `value` included. The check may call the value's iterator
 * method, so call this once, before a pass, and keep the result.
 */
export function oneShotsOf(value: unknown): readonly object[] {
  return (value as PrivateHooks)[ONE_SHOTS]?.() ?? (isOneShot(value) ? [value] : []);
}
