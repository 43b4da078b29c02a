import { JUMPS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { checkIndex, checkOptions } from "../../support/check.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { ContainerView } from "../common/container-view.js";
import { IndexIterator } from "./index-iterator.js";
import { checkCapacity, openQueue, type SavedQueue, saveQueue } from "./queue-format.js";
import { RingBuffer } from "./ring-buffer.js";

export interface FixedQueueOptions<F> {
  /** What an empty slot reads as. */
  readonly fill?: F;
}

export interface FixedQueueJSON<T, F> extends SavedQueue<"FixedQueue", T> {
  fill?: F;
}

/**
 * A window that is always `capacity` slots long, so it is **never `isEmpty`**. Ask `filled` how many slots are in use,
 * or choose `RingBuffer` for a queue whose length is what it holds.
 *
 * Iterating yields the items oldest first, then `fill` for each empty slot. The capacity is at most 2^25.
 *
 * @example
 * const window = new FixedQueue<number>(3, { fill: 0 });
 * window.enqueue(7);
 * [...window]; // => [7, 0, 0]
 * window.filled; // => 1
 */
export class FixedQueue<T, F = T | undefined> {
  // Own and enumerable, so that deep equality can tell an empty slot from an item that equals `fill`.
  static readonly #filled: PropertyDescriptor = {
    enumerable: true,
    get(this: FixedQueue<unknown>): number {
      return this.#items.size;
    },
  };

  /** The number of slots that hold an item. */
  declare readonly filled: number;
  readonly #items: RingBuffer<T>;
  readonly #fill: F;

  constructor(capacity: number, options: FixedQueueOptions<F> = {}) {
    this.#items = new RingBuffer(checkCapacity("new FixedQueue", capacity));
    checkOptions("new FixedQueue", options);
    this.#fill = options.fill as F;
    Object.defineProperty(this, "filled", FixedQueue.#filled);
  }

  /** Restores what `toJSON` saved. Damaged data is a `TypeError` or `RangeError`. */
  static fromJSON<T = unknown, F = T | undefined>(data: unknown): FixedQueue<T, F> {
    const { items, capacity, fill } = openQueue<T>("FixedQueue", data);
    const queue = new FixedQueue<T, F>(capacity, { fill: fill as F });
    for (const item of items) queue.enqueue(item);
    return queue;
  }

  /** Always the capacity. */
  get size(): number {
    return this.#items.capacity;
  }

  get capacity(): number {
    return this.#items.capacity;
  }

  /** Adds the newest item. Returns the oldest if that was pushed out. */
  enqueue(item: T): T | undefined {
    return this.#items.push(item);
  }

  /** Removes and returns the oldest item, or `undefined` if no slot is filled. */
  dequeue(): T | undefined {
    return this.#items.shift();
  }

  /** The oldest item, or `undefined` if no slot is filled. */
  peek(): T | undefined {
    return this.#items.at(0);
  }

  /**
   * Slot `index`, as iterating would yield it. A negative index counts back from the newest item, so `at(-1)` is the
   * newest even while the window is filling; the empty slots come after the oldest.
   */
  at(index: number): T | F | undefined {
    const distance = checkIndex("FixedQueue.at", index) < 0 ? -index - 1 : index;
    if (distance < this.#items.size) return this.#items.at(index);
    return distance < this.size ? this.#fill : undefined;
  }

  clear(): void {
    this.#items.clear();
  }

  /** A live view of the filled slots, oldest first. */
  items(): SizedView<T> {
    return new ContainerView(
      () => this.filled,
      () => this.#items[Symbol.iterator](),
    );
  }

  toJSON(): FixedQueueJSON<T, F> {
    const saved = saveQueue("FixedQueue", this.size, this.#items.toArray());
    return this.#fill === undefined ? saved : { ...saved, fill: this.#fill };
  }

  [LEN](): number {
    return this.size;
  }

  [Symbol.iterator](): SizedIterator<T | F> {
    return new IndexIterator<T | F>(this);
  }

  /** @internal */
  [JUMPS](): boolean {
    return true;
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`FixedQueue(${this.size})`, this.size, this, context);
  }
}
