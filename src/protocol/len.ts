import { hasMethod, isAnyIterable } from "../support/shape.js";
import { show } from "../support/show.js";
import { hasMisnamedHook } from "./builtin-length.js";
import { readHint, tryLen } from "./read-hooks.js";
import { ASYNC_LEN, LEN } from "./symbols.js";
import type { Hooks, LengthHint, Sized } from "./types.js";

function reasonForNoLength(call: string, value: unknown, min: number | undefined): string {
  if (min === Infinity) return "it is infinite. Limit it with take()";
  if (min) return `its length is known only to be at least ${min}`;
  if (hasMisnamedHook(value)) return 'it has a method named "undefined". Import lenkit before using Symbol.len';
  if (hasMethod(value, "then")) return "await it first";
  if (hasMethod(value, Symbol.asyncIterator)) {
    return call === "len" && hasMethod(value, ASYNC_LEN)
      ? "its length is unknown. Try lenAsync(), or declare it with withLength()"
      : "its length is unknown. Declare it with withLength()";
  }
  if (!isAnyIterable(value)) return "it has no length. A class can add [Symbol.len]()";
  const declare = hasMethod(value, "next") ? "GeneratorLen" : "withLength()";
  return `its length is unknown. Declare it with ${declare}, or use lenByCounting()`;
}

/** The error for a value that has no exact length. It says why, and what to do. */
export function noLengthError(call: string, value: unknown): Error {
  const min = (readHint(value) as LengthHint | undefined)?.min;
  const Failure = min !== Infinity && (min as number) >= Number.MAX_SAFE_INTEGER ? RangeError : TypeError;
  return new Failure(`Cannot take ${call}() of ${show(value)}: ${reasonForNoLength(call, value, min)}`);
}

/**
 * The number of items that iterating `value` now would yield. Nothing is consumed.
 *
 * @throws `TypeError` if the length is unknown or infinite; `RangeError` if it is above 2^53 − 1.
 *
 * @example
 * len("a😀"); // => 2
 * len(range(0, 1e15, 7).chunks(100)); // => 1428571428572
 */
export function len(value: Sized): number {
  // Arrays get a hook lookup of their own, so that V8's inline cache for it never sees other types.
  if (Array.isArray(value) && (value as Hooks)[LEN] === undefined) return value.length;
  const length = tryLen(value);
  if (length === undefined) throw noLengthError("len", value);
  return length;
}
