// The envelope that every `toJSON` writes and every `fromJSON` checks.

import { checkType, mustBeMessage } from "../../support/check.js";

export const FORMAT_VERSION = 1;

/** A list that survives `JSON.stringify`, which would otherwise turn `undefined` into `null`. */
export interface SavedItems<T> {
  /** The items, in order. */
  items: T[];
  /** The indices of the items that are `undefined`, if there are any. */
  undefinedAt?: number[];
}

/** Checks the type and version of saved data, and returns its fields, which the caller must check. */
export function openSaved(type: string, data: unknown): Record<string, unknown> {
  const call = `${type}.fromJSON`;
  const rule = typeof data === "string" ? "parsed first, with JSON.parse()" : "an object from toJSON()";
  checkType(call, "the data", rule, data, typeof data === "object" && data !== null);
  const fields = data as Record<string, unknown>;
  checkType(call, "its type", `"${type}"`, fields.type, fields.type === type);
  if (fields.version !== FORMAT_VERSION) {
    throw new RangeError(mustBeMessage(call, "its format version", `${FORMAT_VERSION}`, fields.version));
  }
  return fields;
}

export function checkArray(call: string, what: string, value: unknown): readonly unknown[] {
  checkType(call, what, "an array", value, Array.isArray(value));
  return value as unknown[];
}

/** Compares two statements of the same size in saved data, which reveals truncated or edited data. */
export function checkMatches(call: string, what: string, found: unknown, expected: number): void {
  if (found !== expected) throw new RangeError(mustBeMessage(call, what, `${expected}, to match the rest`, found));
}
