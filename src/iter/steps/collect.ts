// Storing items in an array, which several steps and terminals must do.

import { checkArrayLength } from "../../protocol/check-finite.js";
import { type Cursor, END, isSentinel, type Pause } from "../core/cursor.js";

/**
 * Small pages that are joined once are faster than one array that is copied each time it grows. This length divides
 * `MAX_ARRAY_LENGTH`, so that the limit needs checking only at the start of a page.
 */
const PAGE_LENGTH: number = 8000;

/** Gathers all the items of a cursor. */
export class Collector<T> {
  readonly #full: T[][] = [];
  #page: T[] = [];

  constructor(private readonly call: string) {}

  get length(): number {
    return this.#full.length * PAGE_LENGTH + this.#page.length;
  }

  /** Pulls until the source ends. If the source pauses first, it returns that pause. */
  fill(source: Cursor<T>): Pause | undefined {
    for (;;) {
      const item = source.pull();
      if (typeof item === "symbol" && isSentinel(item)) return item === END ? undefined : item;
      if (this.#page.length === PAGE_LENGTH) {
        checkArrayLength(this.call, this.length + 1);
        this.#full.push(this.#page);
        this.#page = [];
      }
      this.#page.push(item as T);
    }
  }

  /** Joins the pages and releases them. Call it only once. */
  toArray(): T[] {
    if (this.#full.length === 0) return this.#page;
    return ([] as T[]).concat(...this.#full.splice(0), this.#page);
  }
}

export function addTo<T>(call: string, group: T[], item: T): void {
  checkArrayLength(call, group.length + 1);
  group.push(item);
}
