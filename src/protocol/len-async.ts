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
 * Resolves to `len(value)`, after waiting for any count that takes I/O. It rejects where `len` throws. An abort also
 * stops the count, unless another caller is waiting for it.
 *
 * @example
 * const rows = new AsyncLargeDataset(() => ["a", "b", "c"], { count: async () => 3 });
 * await lenAsync(rows.chunks(2)); // => 2
 */
export function lenAsync(value: AsyncSized, options: SignalOptions | undefined): Promise<number>;
/** Resolves to `len(value)`, with no signal. This form can be given to an array's `map`. */
export function lenAsync(value: AsyncSized): Promise<number>;
export async function lenAsync(value: AsyncSized, options?: SignalOptions): Promise<number> {
  const signal = signalOf("lenAsync", options);
  const length = await untilAborted(tryLenAsync(value, signal), signal);
  if (length === undefined) throw noLengthError("lenAsync", value);
  return length;
}
