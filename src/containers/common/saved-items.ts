import { checkInteger } from "../../support/check.js";
import { checkArray, type SavedItems } from "./saved.js";

export function saveItems<T>(items: T[]): SavedItems<T> {
  const undefinedAt: number[] = [];
  items.forEach((item, index) => {
    if (item === undefined) undefinedAt.push(index);
  });
  return undefinedAt.length > 0 ? { items, undefinedAt } : { items };
}

export function restoreItems<T>(call: string, fields: Record<string, unknown>): T[] {
  const items = [...checkArray(call, "items", fields.items)];
  for (const entry of checkArray(call, "undefinedAt", fields.undefinedAt ?? [])) {
    items[checkInteger(call, "an entry of undefinedAt", entry, 0, items.length - 1)] = undefined;
  }
  return items as T[];
}
