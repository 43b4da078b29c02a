// Not public. They are registered symbols so that the ESM and CommonJS copies of the package agree.

/** A method that says whether `at` jumps, for a value that has an `at` either way. */
export const JUMPS: unique symbol = Symbol.for("lenkit.jumps");
/** A method that lists the one-shot iterators which iterating this value would use up. */
export const ONE_SHOTS: unique symbol = Symbol.for("lenkit.oneShots");

export interface PrivateHooks {
  readonly [JUMPS]?: () => boolean;
  readonly [ONE_SHOTS]?: () => readonly object[];
}
