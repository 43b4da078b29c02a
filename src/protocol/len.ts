import { hasMethod, isAnyIterable, tagOf } from "../support/shape.js";
import { show } from "../support/show.js";
import { hasMisnamedHook } from "./builtin-length.js";
import { datasetsOf } from "./private-hooks.js";
import { readHint, tryLen } from "./read-hooks.js";
import { ASYNC_LEN, LEN } from "./symbols.js";
import type { Hooks, LengthHint, Sized } from "./types.js";

function reasonForNoLength(call: string, value: unknown, min: number | undefined): string {
  if (min === Infinity) return "it is infinite. Limit it with take()";
  if (min) return `its length is known only to be at least ${min}`;
  if (hasMisnamedHook(value)) return 'it has a method named "undefined". Import lenkit before using Symbol.len';
  if (hasMethod(value, "then")) return "await it first";
  for (const { noLengthReason } of datasetsOf(value)) if (noLengthReason) return noLengthReason;
  if (!isAnyIterable(value)) return "it has no length. A class can add [Symbol.len]()";
  if (/^(Array|Map|Set|String) Iterator$/.test(tagOf(value))) return "its length is hidden. Use the collection itself";
  const isAsync = hasMethod(value, Symbol.asyncIterator);
  let declaration = `${isAsync ? "asyncSeq" : "seq"}(x).withLength(n)`;
  if (hasMethod(value, "withLength")) declaration = "withLength()";
  else if (!isAsync && hasMethod(value, "next")) declaration = "GeneratorLen";
  if (!isAsync) return `its length is unknown. Declare it with ${declaration}, or use lenByCounting()`;
  const advice = call === "len" && hasMethod(value, ASYNC_LEN) ? "Try lenAsync(), or declare" : "Declare";
  return `its length is unknown. ${advice} it with ${declaration}`;
}

/** The error for a value that has no exact length. It says why, and what to do. */
export function noLengthError(call: string, value: unknown): Error {
  const min = (readHint(value) as LengthHint | undefined)?.min;
  const Failure = min !== Infinity && (min as number) >= Number.MAX_SAFE_INTEGER ? RangeError : TypeError;
  return new Failure(`Cannot take ${call}() of ${show(value)}: ${reasonForNoLength(call, value, min)}`);
}

/**
 * Returns the number of items that iterating `value` now would yield. Nothing is consumed.
 *
 * @throws `TypeError` if the length is unknown or infinite; `RangeError` if it is above 2^53 − 1.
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
