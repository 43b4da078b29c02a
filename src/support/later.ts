/** A value, or a promise of one. */
export type Later<T> = T | PromiseLike<T>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  const isObject = (typeof value === "object" && value !== null) || typeof value === "function";
  return isObject && typeof (value as PromiseLike<unknown>).then === "function";
}

/** Does nothing. As a rejection handler, it drops an error that no caller could receive. */
export function ignore(): void {}
