export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof (value as Record<PropertyKey, unknown> | null | undefined)?.[key] === "function";
}

/** Whether `for await` can loop over `value`. */
export function isAnyIterable(value: unknown): boolean {
  return hasMethod(value, Symbol.iterator) || hasMethod(value, Symbol.asyncIterator);
}

/** Whether `value` is an array with the standard iterator, so that reading by index gives the same items. */
export function isPlainArray<T>(value: Iterable<T>): value is T[] {
  return Array.isArray(value) && value[Symbol.iterator] === Array.prototype.values;
}

/**
 * Whether the class of an array or a typed array has replaced the standard `key` method. The standard one belongs to the last
 * prototype before `Object.prototype`, in whichever realm the value was made.
 */
export function overridesArrayMethod(value: object, key: "at" | typeof Symbol.iterator): boolean {
  const prototypes: Record<PropertyKey, unknown>[] = [];
  for (let each = Object.getPrototypeOf(value); each; each = Object.getPrototypeOf(each)) prototypes.push(each);
  return Object.hasOwn(value, key) || prototypes[0]?.[key] !== prototypes.at(-2)?.[key];
}

/** Works like `isPlainArray`, for a typed array of any realm. */
export function isPlainTypedArray(value: Iterable<unknown>): boolean {
  if (!ArrayBuffer.isView(value)) return false;
  return value[Symbol.iterator] === Uint8Array.prototype.values || !overridesArrayMethod(value, Symbol.iterator);
}

export function isNodeStream(value: unknown): boolean {
  // `len` asks this of every collection, and a direct lookup is faster than the one that all callers of `hasMethod` share.
  return typeof (value as { pipe?: unknown } | null | undefined)?.pipe === "function" && hasMethod(value, "destroy");
}

/** Whether `value` is like a `readline` interface, which emits its items whether or not anyone is reading. */
export function isLineEmitter(value: unknown): boolean {
  return hasMethod(value, "on") && hasMethod(value, "pause") && hasMethod(value, "close") && !isNodeStream(value);
}

/** The name that `Object.prototype.toString` gives, such as "Date". Unlike `instanceof`, it works across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** Whether `value` was made by an object literal, in any realm, or has no prototype. */
export function isPlainObject(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}
