// How much work an item is.

import { checkAmount } from "../../support/check.js";
import { tagOf } from "../../support/shape.js";
import type { ProgressOptions } from "../common/types.js";

/** Returns the weight of an item, or `undefined` if it has none and so counts as 1. */
export type Weigher<T> = (item: T) => number | undefined;

export function isBytes(item: unknown): item is { byteLength: number } {
  return ArrayBuffer.isView(item) || (typeof item === "object" && tagOf(item).endsWith("ArrayBuffer"));
}

/** The bytes that a chunk of text was decoded from. A Node stream names its encoding, and anything else is taken for UTF-8. */
function bytesOfText(text: string, source: unknown): number {
  const encoding = (source as { readableEncoding?: BufferEncoding | null } | undefined)?.readableEncoding ?? "utf8";
  return globalThis.Buffer?.byteLength(text, encoding) ?? new TextEncoder().encode(text).length;
}

/** Returns `undefined` if the options give no item a weight. */
export function weigherOf<T>(call: string, options: ProgressOptions<T>, source?: unknown): Weigher<T> | undefined {
  const { weight, unit, total } = options;
  if (weight) return (item) => checkAmount(call, "a weight", weight(item));
  if (unit !== "bytes") return undefined;
  return (item) => {
    if (isBytes(item)) return item.byteLength;
    // Without a total, strings are more likely to be items, such as names of files, than chunks.
    return typeof item === "string" && total !== undefined ? bytesOfText(item, source) : undefined;
  };
}
