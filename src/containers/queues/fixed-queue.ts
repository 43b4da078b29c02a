import { HAS_RANDOM_ACCESS, SEEKS_ONCE } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { IndexedView, SizedIterator } from "../../protocol/types.js";
import { checkIndex, checkOptions } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { Container, change, readBehindProxy } from "../common/container.js";
import { ContainerView } from "../common/container-view.js";
import { rawOf } from "../common/reactivity.js";
import { checkCapacity, openQueue, type SavedQueue, saveQueue } from "./queue-format.js";
import { QueueIterator } from "./queue-iterator.js";
import { Ring } from "./ring.js";

/** The options of a `FixedQueue`. */
export interface FixedQueueOptions<F> {
  /** The value of an empty slot. Default: `undefined`. */
  readonly fill?: F;
}

/** A saved queue, as `FixedQueue.toJSON` returns it. `items` holds the filled slots. */
export interface FixedQueueJSON<T, F> extends SavedQueue<"FixedQueue", T> {
  /** The queue's `fill` option, unless that is `undefined`. */
  fill?: F;
}

class FilledRing<T, F> extends Ring<T> {
  constructor(
    capacity: number,
    readonly fill: F,
  ) {
    super(capacity);
  }
}

class FilledSlots<T> extends ContainerView<T, { readonly _lenkit: Ring<T> }> {
  get size(): number {
    return this.owner._lenkit.size;
  }

  at(index: number): T | undefined {
    return this.owner._lenkit.at(checkIndex("at", index));
  }

  override toArray(): T[] {
    return this.owner._lenkit.toArray();
  }

  [Symbol.iterator](): SizedIterator<T> {
    return new QueueIterator(this.owner);
  }

  [SEEKS_ONCE](): void {}
}

// Own and enumerable, so that deep equality can tell an empty slot from an item that equals `fill`.
const FILLED: PropertyDescriptor = {
  enumerable: true,
  get(this: FixedQueue<unknown>): number {
    return this._lenkit.size;
  },
};

/**
 * A sliding window of `capacity` slots, such as the samples of a chart. Its length is always `capacity`, so `isEmpty`
 * is never true. `filled` says how many slots are in use. For a queue whose length is the number of its items, use
 * `RingBuffer`.
 *
 * Iterating yields the items from oldest to newest, and then `fill` for each empty slot.
 *
 * @example
 * const window = new FixedQueue<number>(3, { fill: 0 });
 * window.enqueue(7);
 * [...window]; // => [7, 0, 0]
 * window.filled; // => 1
 */
export class FixedQueue<T, F = T | undefined> extends Container {
  /** The number of slots that hold an item. */
  declare readonly filled: number;
  readonly #ring: FilledRing<T, F>;

  /**
   * Creates a queue whose slots are all empty.
   *
   * @throws `RangeError` unless `capacity` is an integer from 1 to 2^25.
   */
  constructor(capacity: number, options: FixedQueueOptions<F> = {}) {
    checkCapacity("new FixedQueue", capacity);
    checkOptions("new FixedQueue", options);
    super();
    this.#ring = new FilledRing(capacity, options.fill as F);
    Object.defineProperty(this, "filled", FILLED);
  }

  /**
   * Restores a queue from what `toJSON` returned.
   *
   * @throws `TypeError` or `RangeError` if the data is damaged.
   */
  static fromJSON<T = unknown, F = T | undefined>(data: unknown): FixedQueue<T, F> {
    const { items, capacity, fill } = openQueue<T>("FixedQueue", data);
    const queue = new FixedQueue<T, F>(capacity, { fill: fill as F });
    for (const item of items) queue.enqueue(item);
    return queue;
  }

  /** @internal */
  get _lenkit(): FilledRing<T, F> {
    return #ring in this ? this.#ring : readBehindProxy(this as this).#ring;
  }

  /** The length of the queue, which is always its capacity. */
  get size(): number {
    return this._lenkit.capacity;
  }

  /** The number of slots. */
  get capacity(): number {
    return this._lenkit.capacity;
  }

  /** Adds the newest item. If every slot was filled, it removes and returns the oldest item. */
  enqueue(item: T): T | undefined {
    return #ring in this ? this.#ring.push(item) : change(this as this, "push", item);
  }

  /** Removes and returns the oldest item, or returns `undefined` if no slot is filled. */
  dequeue(): T | undefined {
    return #ring in this ? this.#ring.shift() : change(this as this, "shift");
  }

  /** Returns the oldest item, or `undefined` if no slot is filled. */
  peek(): T | undefined {
    return this._lenkit.at(0);
  }

  /**
   * Returns the value of slot `index`, as iterating would yield it. A negative index counts back from the newest item,
   * and reaches the empty slots after the oldest. So `at(-1)` is the newest item even while the window is filling.
   */
  at(index: number): T | F | undefined {
    const distance = checkIndex("FixedQueue.at", index) < 0 ? -index - 1 : index;
    if (distance < this._lenkit.size) return this._lenkit.at(index);
    return distance < this.size ? this._lenkit.fill : undefined;
  }

  /** Empties every slot. */
  clear(): void {
    change(this, "clear");
  }

  /** Returns a new queue with the same items, capacity and `fill`. */
  clone(): FixedQueue<T, F> {
    const { capacity, fill } = this._lenkit;
    const copy = new FixedQueue<T, F>(capacity, { fill });
    copy.#ring.copyFrom(rawOf(this._lenkit));
    return copy;
  }

  /** Returns a live view of the filled slots, from oldest to newest. */
  items(): IndexedView<T> {
    return new FilledSlots<T>(this);
  }

  /** Returns every slot as an array: the items from oldest to newest, and then `fill` for each empty slot. */
  toArray(): (T | F)[] {
    const ring = this._lenkit;
    const slots: (T | F)[] = ring.toArray();
    slots.length = ring.capacity;
    return slots.fill(ring.fill, ring.size);
  }

  /** Returns the queue as plain data for `fromJSON`. */
  toJSON(): FixedQueueJSON<T, F> {
    const saved = saveQueue("FixedQueue", this.size, this._lenkit.toArray());
    return this._lenkit.fill === undefined ? saved : { ...saved, fill: this._lenkit.fill };
  }

  /** Returns `size`. `len` calls this. */
  [LEN](): number {
    return this.size;
  }

  /** Yields the items from oldest to newest, and then `fill` for each empty slot. */
  [Symbol.iterator](): SizedIterator<T | F> {
    return new QueueIterator<T, F>(this, this.size, this._lenkit.fill);
  }

  /** @internal */
  [HAS_RANDOM_ACCESS](): boolean {
    return true;
  }

  /** @internal */
  override [CONTENTS](): unknown {
    return [...new QueueIterator<T, F>(this, this.size, this._lenkit.fill)];
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`FixedQueue(${this.size})`, this.size, this, context);
  }
}
