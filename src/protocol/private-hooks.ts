// Not public. They are registered symbols so that two copies of the package in one app agree.

import type { Bounds } from "./bounds.js";

/** A method that says whether `at` jumps, for a value that has an `at` either way. */
export const HAS_RANDOM_ACCESS: unique symbol = Symbol.for("lenkit.jumps");
/** A method that lists the one-shot iterators which iterating this value would use up. */
export const ONE_SHOTS: unique symbol = Symbol.for("lenkit.oneShots");
/** A method of an async iterator that ends it now, without waiting for a pending read. */
export const ABANDON: unique symbol = Symbol.for("lenkit.abandon");
/** A method of a finished iterator that says whether a dataset ended short of its count. */
export const FELL_SHORT: unique symbol = Symbol.for("lenkit.fellShort");
/** A method that gives bounds with no I/O at all, for a value whose `Symbol.lengthHint` may do some. */
export const KNOWN_BOUNDS: unique symbol = Symbol.for("lenkit.knownBounds");
/** A method that starts watching the promises and streams that a wrapper holds. */
export const WATCH: unique symbol = Symbol.for("lenkit.watch");

export interface PrivateHooks {
  readonly [HAS_RANDOM_ACCESS]?: () => boolean;
  readonly [ONE_SHOTS]?: () => readonly object[];
  readonly [ABANDON]?: () => void;
  readonly [FELL_SHORT]?: () => boolean;
  readonly [KNOWN_BOUNDS]?: () => Bounds;
  readonly [WATCH]?: () => void;
}
