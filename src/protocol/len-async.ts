import { type AbortSignalLike, type SignalOptions, signalOf, untilAborted } from "../support/abort.js";
import { noLengthError } from "./len.js";
import { callHook, checkedLength, tryLen } from "./read-hooks.js";
import { ASYNC_LEN } from "./symbols.js";
import type { AsyncSized, Hooks } from "./types.js";

export async function tryLenAsync(value: unknown, signal?: AbortSignalLike): Promise<number | undefined> {
  if (signal?.aborted) throw signal.reason;
  const hook = (value as Hooks | null | undefined)?.[ASYNC_LEN];
  if (hook === undefined) return tryLen(value);
  return checkedLength(value, "asyncLen", await callHook(value, hook, "asyncLen", signal));
}

/**
 * A promise of `len(value)` that first waits for any count which takes I/O. An abort stops a count that nobody
 * else awaits.
 *
 * @example
 * const rows = new AsyncLargeDataset(() => ["a", "b", "c"], { count: async () => 3 });
 * await lenAsync(rows.chunks(2)); // => 2
 */
export function lenAsync(value: AsyncSized, options: SignalOptions | undefined): Promise<number>;
export function lenAsync(value: AsyncSized): Promise<number>;
export async function lenAsync(value: AsyncSized, options?: SignalOptions): Promise<number> {
  const signal = signalOf("lenAsync", options);
  const length = await untilAborted(tryLenAsync(value, signal), signal);
  if (length === undefined) throw noLengthError("lenAsync", value);
  return length;
}
