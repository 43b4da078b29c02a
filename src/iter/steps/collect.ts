// Holding items in an array, which several steps and ends must do.
import type { Bounds } from "../../protocol/bounds.js";
import { checkInteger } from "../../protocol/check.js";
import { PREVIEW_ITEMS } from "../../protocol/inspect.js";
import { checkEnds } from "../../protocol/len-by-counting.js";
import { type Cursor, isSignal, type Signal } from "../core/cursor.js";
import type { Traits, View } from "../core/view.js";

/** A little past this, V8 ends the process instead of growing an array. */
export const MAX_ARRAY_LENGTH: number = 100_000_000;

function tooMany(call: string, count: number): RangeError {
  return new RangeError(`Cannot call ${call}() on ${count} or more items: it holds at most ${MAX_ARRAY_LENGTH}`);
}

/** Refuses at once what is known not to fit in an array. */
export function checkFitsArray(call: string, bounds: Bounds): void {
  checkEnds(call, bounds);
  if (bounds.min > MAX_ARRAY_LENGTH) throw tooMany(call, bounds.min);
}

/** Pulls into `items` until the source ends or has to wait. */
export function collect<T>(call: string, source: Cursor<T>, items: T[]): Signal {
  for (;;) {
    const item = source.pull();
    if (isSignal(item)) return item;
    addTo(call, items, item);
  }
}

/** Checks the size of a step's groups, and gives the step's traits. */
export function groupTraits(call: string, source: View<unknown>, size: number): Traits {
  checkInteger(call, "the size", size, 1);
  return { reach: source.reach, plain: source.plain && size <= PREVIEW_ITEMS };
}

/** Adds an item to a group, and returns the group's new length. */
export function addTo<T>(call: string, group: T[], item: T): number {
  if (group.length === MAX_ARRAY_LENGTH) throw tooMany(call, group.length + 1);
  return group.push(item);
}
