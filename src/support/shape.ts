export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[key] === "function";
}

/** Whether `for await` can loop over it. */
export function isAnyIterable(value: unknown): boolean {
  return hasMethod(value, Symbol.iterator) || hasMethod(value, Symbol.asyncIterator);
}

/** Whether reading it by index gives what iterating would. */
export function isPlainArray<T>(value: Iterable<T>): value is T[] {
  return Array.isArray(value) && value[Symbol.iterator] === Array.prototype.values;
}
