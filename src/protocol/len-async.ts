import { noLength } from "./len.js";
import { callHook, checkedLength, tryLen } from "./read-hooks.js";
import { ASYNC_LEN } from "./symbols.js";
import type { AsyncSized, Hooks } from "./types.js";

export async function tryLenAsync(value: unknown): Promise<number | undefined> {
  const hook = (value as Hooks | null | undefined)?.[ASYNC_LEN];
  if (hook === undefined) return tryLen(value);
  return checkedLength(value, "asyncLen", await callHook(value, hook, "asyncLen"));
}

/**
 * A promise of `len(value)` that first waits for any count which takes I/O.
 *
 * @example
 * const rows = new AsyncLargeDataset(() => ["a", "b", "c"], { count: async () => 3 });
 * await lenAsync(rows.chunks(2)); // => 2
 */
export async function lenAsync(value: AsyncSized): Promise<number> {
  const length = await tryLenAsync(value);
  if (length === undefined) throw noLength("lenAsync", value);
  return length;
}
