// What the two queues have in common: their capacity limit and their saved form.

import { checkInteger } from "../../support/check.js";
import { checkMatches, FORMAT_VERSION, openSaved, type SavedItems } from "../common/saved.js";
import { restoreItems, saveItems } from "../common/saved-items.js";

/** V8 stores an array of more than 2^25 slots as a hash table, which is slow. */
export const MAX_CAPACITY: number = 2 ** 25;

export interface SavedQueue<Type extends string, T> extends SavedItems<T> {
  /** The class that saved the data. */
  type: Type;
  /** The version of the saved format. */
  version: number;
  /** The capacity of the queue. */
  capacity: number;
  /** The number of items. */
  count: number;
}

export function checkCapacity(call: string, capacity: unknown): number {
  return checkInteger(call, "the capacity", capacity, 1, MAX_CAPACITY);
}

export function saveQueue<Type extends string, T>(type: Type, capacity: number, items: T[]): SavedQueue<Type, T> {
  return { type, version: FORMAT_VERSION, capacity, count: items.length, ...saveItems(items) };
}

export function openQueue<T>(type: string, data: unknown): Record<string, unknown> & { capacity: number; items: T[] } {
  const call = `${type}.fromJSON`;
  const fields = openSaved(type, data);
  const capacity = checkCapacity(call, fields.capacity);
  const items = restoreItems<T>(call, fields);
  checkMatches(call, "the number of items", items.length, checkInteger(call, "count", fields.count, 0, capacity));
  return { ...fields, capacity, items };
}
