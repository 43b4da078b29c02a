/** A value, or a promise of one. */
export type Later<T> = T | PromiseLike<T>;
