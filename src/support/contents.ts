// Test runners compare two objects by their own enumerable properties. Containers and sequences keep their state out of
// those, so each has one such property, its equality view, which shows the contents.

/** A method that returns plain data. The data of two values is equal exactly when their contents are. */
export const CONTENTS: unique symbol = Symbol("contents");

export interface HasContents {
  [CONTENTS](): unknown;
}

/** Beyond this many items, contents are compared in a form that is smaller but less readable. */
export const MAX_LISTED_ITEMS: number = 10_000;

/** The key of the equality view. */
export const EQUALITY_VIEW: unique symbol = Symbol("contents");
