// Holding items in an array, which several steps and ends must do.

import type { Bounds } from "../../protocol/bounds.js";
import { checkEnds } from "../../protocol/check-finite.js";
import { checkInteger } from "../../support/check.js";
import { type Cursor, isSignal, type Signal } from "../core/cursor.js";

/** A little past this, V8 ends the process instead of growing an array. */
const MAX_ARRAY_LENGTH: number = 100_000_000;

function checkHolds(call: string, items: number): void {
  if (items > MAX_ARRAY_LENGTH) checkInteger(call, "the number of items", items, 0, MAX_ARRAY_LENGTH);
}

/** Refuses at once what is known not to fit in an array. */
export function checkFitsArray(call: string, bounds: Bounds): void {
  checkEnds(call, bounds);
  checkHolds(call, bounds.min);
}

/** Small pages that are joined once are faster than one array that is copied each time it grows. */
const PAGE_LENGTH: number = 8192;

/** Gathers all the items of a cursor. */
export class Collector<T> {
  readonly #full: T[][] = [];
  #page: T[] = [];

  constructor(private readonly call: string) {}

  get length(): number {
    return this.#full.length * PAGE_LENGTH + this.#page.length;
  }

  /** Pulls until the source ends or has to wait. */
  fill(source: Cursor<T>): Signal {
    for (;;) {
      const item = source.pull();
      if (isSignal(item)) return item;
      checkHolds(this.call, this.length + 1);
      this.#page[this.#page.length] = item;
      if (this.#page.length === PAGE_LENGTH) {
        this.#full.push(this.#page);
        this.#page = [];
      }
    }
  }

  /** Called once, at the end. It lets go of the pages. */
  toArray(): T[] {
    return ([] as T[]).concat(...this.#full.splice(0), this.#page);
  }
}

export function addTo<T>(call: string, group: T[], item: T): void {
  checkHolds(call, group.length + 1);
  group.push(item);
}
