import { hasMethod, isNodeStream, isPlainObject, tagOf } from "../support/shape.js";
import { ASYNC_LEN, LENGTH_HINT } from "./symbols.js";

const SURROGATE: RegExp = /[\ud800-\udfff]/;

export function countItems(items: Iterable<unknown>): number {
  let count = 0;
  for (const _ of items) count++;
  return count;
}

function codePoints(text: string): number {
  // V8 answers this test without a scan if the string is stored with one byte per character.
  return SURROGATE.test(text) ? countItems(text) : text.length;
}

function asLength(value: unknown): number | undefined {
  return Number.isSafeInteger(value) && (value as number) >= 0 ? (value as number) : undefined;
}

/** Detects a `[Symbol.len]` method that was defined before lenkit installed the symbol: its name is "undefined". */
export function hasMisnamedHook(value: unknown): boolean {
  return hasMethod(value, "undefined");
}

/**
 * What is looked up on a value that has no hook. The lookups are written out, and not made through `hasMethod`, so that V8
 * gives each its own inline cache.
 */
interface Shape extends Partial<Iterable<unknown>> {
  readonly length?: unknown;
  readonly size?: unknown;
  readonly codePointAt?: unknown;
}

function iterableLength(value: Shape): number | undefined {
  if (typeof value.codePointAt === "function") return codePoints(String(value));
  // The size of a stream, such as a `tar` entry, is in bytes.
  if (isNodeStream(value)) return undefined;
  const length = asLength(value.length) ?? asLength(value.size);
  return length ?? (/^(FormData|Headers)$/.test(tagOf(value)) ? countItems(value as Iterable<unknown>) : undefined);
}

function nonIterableLength(value: object): number | undefined {
  if (/^(ArrayBuffer|SharedArrayBuffer|DataView)$/.test((value as DataView)[Symbol.toStringTag])) {
    return (value as DataView).byteLength;
  }
  if (!isPlainObject(value)) return undefined;
  const isSequence = [Symbol.asyncIterator, "next", LENGTH_HINT, ASYNC_LEN].some((key) => hasMethod(value, key));
  return isSequence || hasMisnamedHook(value) ? undefined : Object.keys(value).length;
}

/** The length of a value that has no hook. It tests the value's shape, not `instanceof`, so any realm works. */
export function builtinLength(value: unknown): number | undefined {
  if (typeof value === "string") return codePoints(value);
  if (typeof value !== "object" || value === null) return undefined;
  return typeof (value as Shape)[Symbol.iterator] === "function" ? iterableLength(value) : nonIterableLength(value);
}
