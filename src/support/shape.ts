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

export function isNodeStream(value: unknown): boolean {
  return hasMethod(value, "pipe") && hasMethod(value, "destroy");
}

/** A `readline` interface or its like, which emits its items whether or not anyone is reading. */
export function isLineEmitter(value: unknown): boolean {
  return hasMethod(value, "on") && hasMethod(value, "pause") && hasMethod(value, "close") && !isNodeStream(value);
}

/** The class that the language knows a value by, in any realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Made by an object literal, in any realm, or with no prototype. */
export function isPlainObject(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}
