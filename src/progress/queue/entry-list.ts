import type { Entry } from "./entry.js";

/**
 * The items of a queue that have not ended, in the order in which they were added. The running ones therefore come before the
 * waiting ones. It is a doubly linked list, so that any item can leave in O(1).
 */
export class EntryList<T> {
  size: number = 0;
  /** The sum of the items' weights. */
  weight: number = 0;
  first: Entry<T> | undefined = undefined;
  firstWaiting: Entry<T> | undefined = undefined;
  #last: Entry<T> | undefined = undefined;

  add(entry: Entry<T>): void {
    entry.previous = this.#last;
    if (this.#last) this.#last.next = entry;
    else this.first = entry;
    this.#last = entry;
    this.firstWaiting ??= entry;
    this.size++;
    this.weight += entry.weight;
  }

  /** Marks the first waiting item as running, and returns it. */
  startNext(): Entry<T> | undefined {
    const entry = this.firstWaiting;
    this.firstWaiting = entry?.next;
    return entry;
  }

  remove(entry: Entry<T>): void {
    const { previous, next } = entry;
    if (previous) previous.next = next;
    else this.first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    if (this.firstWaiting === entry) this.firstWaiting = next;
    entry.previous = entry.next = undefined;
    // Fractional weights may leave a rounding error, which must not outlast the items.
    this.weight = --this.size === 0 ? 0 : Math.max(0, this.weight - entry.weight);
  }
}
