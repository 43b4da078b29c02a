import { HAS_RANDOM_ACCESS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { checkIndex, checkOptions } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { Container } from "../common/container.js";
import { ContainerView } from "../common/container-view.js";
import { IndexIterator } from "./index-iterator.js";
import { checkCapacity, openQueue, type SavedQueue, saveQueue } from "./queue-format.js";
import { Ring } from "./ring.js";

export interface FixedQueueOptions<F> {
  /** What an empty slot reads as. */
  readonly fill?: F;
}

export interface FixedQueueJSON<T, F> extends SavedQueue<"FixedQueue", T> {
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

// Own and enumerable, so that deep equality can tell an empty slot from an item that equals `fill`.
const FILLED: PropertyDescriptor = {
  enumerable: true,
  get(this: FixedQueue<unknown>): number {
    return this._lenkit.size;
  },
};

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
export class FixedQueue<T, F = T | undefined> extends Container {
  /** The number of slots that hold an item. */
  declare readonly filled: number;
  /** @internal */
  declare readonly _lenkit: FilledRing<T, F>;

  constructor(capacity: number, options: FixedQueueOptions<F> = {}) {
    checkCapacity("new FixedQueue", capacity);
    checkOptions("new FixedQueue", options);
    super(new FilledRing(capacity, options.fill));
    Object.defineProperty(this, "filled", FILLED);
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
    return this._lenkit.capacity;
  }

  get capacity(): number {
    return this._lenkit.capacity;
  }

  /** Adds the newest item. Returns the oldest if that was pushed out. */
  enqueue(item: T): T | undefined {
    return this._lenkit.push(item);
  }

  /** Removes and returns the oldest item, or `undefined` if no slot is filled. */
  dequeue(): T | undefined {
    return this._lenkit.shift();
  }

  /** The oldest item, or `undefined` if no slot is filled. */
  peek(): T | undefined {
    return this._lenkit.at(0);
  }

  /**
   * Slot `index`, as iterating would yield it. A negative index counts back from the newest item, so `at(-1)` is the
   * newest even while the window is filling; the empty slots come after the oldest.
   */
  at(index: number): T | F | undefined {
    const distance = checkIndex("FixedQueue.at", index) < 0 ? -index - 1 : index;
    if (distance < this._lenkit.size) return this._lenkit.at(index);
    return distance < this.size ? this._lenkit.fill : undefined;
  }

  clear(): void {
    this._lenkit.clear();
  }

  /** A queue with the same items, capacity and `fill`. */
  clone(): FixedQueue<T, F> {
    const { capacity, fill } = this._lenkit;
    const copy = new FixedQueue<T, F>(capacity, { fill });
    copy._lenkit.copyFrom(this._lenkit);
    return copy;
  }

  /** A live view of the filled slots, oldest first. */
  items(): SizedView<T> {
    return new ContainerView(
      () => this.filled,
      () => new IndexIterator(this._lenkit),
    );
  }

  toJSON(): FixedQueueJSON<T, F> {
    const saved = saveQueue("FixedQueue", this.size, this._lenkit.toArray());
    return this._lenkit.fill === undefined ? saved : { ...saved, fill: this._lenkit.fill };
  }

  [LEN](): number {
    return this.size;
  }

  [Symbol.iterator](): SizedIterator<T | F> {
    return new IndexIterator<T | F>(this);
  }

  /** @internal */
  [HAS_RANDOM_ACCESS](): boolean {
    return true;
  }

  /** @internal */
  override [CONTENTS](): unknown {
    return [...this];
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`FixedQueue(${this.size})`, this.size, this, context);
  }
}
