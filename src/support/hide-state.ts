// How a container or a sequence keeps its state, so that it works behind a Proxy and tests can tell it from another.
// A `#private` field would do for neither: a Proxy does not have it, and no test can see it.

/** A method that gives plain data, equal for two values exactly when their contents are. */
export const CONTENTS: unique symbol = Symbol("contents");

export interface HasContents {
  [CONTENTS](): unknown;
}

/** Past this many items, contents are compared in a form that is smaller, if less readable. */
export const MAX_LISTED_ITEMS: number = 10_000;

/** The own property through which equality sees the contents. */
export const EQUALITY_VIEW: unique symbol = Symbol("contents");
const EQUALITY_VIEW_GETTER: PropertyDescriptor = {
  enumerable: true,
  get(this: { [CONTENTS](): unknown }): unknown {
    return this[CONTENTS]();
  },
};

/**
 * Puts `state` in `owner._lenkit`, where keys, spreads and equality do not look, and gives equality the contents instead.
 * The key is a string because Jest 30 compares every own symbol, enumerable or not.
 */
export function hideState(owner: { [CONTENTS](): unknown }, state: object): void {
  // A Proxy may wrap what a property holds only if that property could change.
  Object.defineProperty(owner, "_lenkit", { value: state, configurable: true });
  Object.defineProperty(owner, EQUALITY_VIEW, EQUALITY_VIEW_GETTER);
}
