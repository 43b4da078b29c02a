import { checkFiniteIterable } from "../../protocol/check-finite.js";
import { HAS_RANDOM_ACCESS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator } from "../../protocol/types.js";
import { checkChoice, checkIndex, checkOptions } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { show } from "../../support/show.js";
import { Container, change, readBehindProxy } from "../common/container.js";
import { isReadonly, rawOf } from "../common/reactivity.js";
import { DrainIterator } from "./drain-iterator.js";
import { checkCapacity, openQueue, type SavedQueue, saveQueue } from "./queue-format.js";
import { QueueIterator } from "./queue-iterator.js";
import { Ring } from "./ring.js";

/** The options of a `RingBuffer`. */
export interface RingBufferOptions {
  /**
   * What adding to a full buffer does. `"overwrite"` drops an item from the other end, and `"throw"` throws a
   * `RangeError`. Default: `"overwrite"`.
   */
  readonly overflow?: "overwrite" | "throw" | undefined;
}

/** A saved ring buffer, as `RingBuffer.toJSON` returns it. */
export interface RingBufferJSON<T> extends SavedQueue<"RingBuffer", T> {
  /** The buffer's `overflow` option. */
  overflow: "overwrite" | "throw";
}

const OVERFLOWS: readonly string[] = ["overwrite", "throw"];

/** A ring that throws when it is full, instead of dropping an item. */
class StrictRing<T> extends Ring<T> {
  override push(item: T): T | undefined {
    return super.push(this.checkNotFull("push", item));
  }

  override unshift(item: T): T | undefined {
    return super.unshift(this.checkNotFull("unshift", item));
  }

  private checkNotFull(call: string, item: T): T {
    if (this.size < this.capacity) return item;
    throw new RangeError(`Cannot ${call} ${show(item)}: the RingBuffer is full at its capacity of ${this.capacity}`);
  }
}

function overflowOf(ring: Ring<unknown>): "overwrite" | "throw" {
  return ring instanceof StrictRing ? "throw" : "overwrite";
}

/**
 * A double-ended queue that holds at most `capacity` items, such as the latest lines of a log. Its length is the number
 * of items that it holds. Adding or removing at either end is O(1), and so is `at`.
 *
 * @example
 * const recent = RingBuffer.from([1, 2, 3], 3);
 * recent.push(4); // => 1
 * recent.toArray(); // => [2, 3, 4]
 */
export class RingBuffer<T> extends Container {
  readonly #ring: Ring<T>;

  /**
   * Creates an empty buffer.
   *
   * @throws `RangeError` unless `capacity` is an integer from 1 to 2^25.
   */
  constructor(capacity: number, options?: RingBufferOptions) {
    checkCapacity("new RingBuffer", capacity);
    if (options !== undefined) {
      checkOptions("new RingBuffer", options);
      checkChoice("new RingBuffer", "overflow", options.overflow ?? "overwrite", OVERFLOWS);
    }
    super();
    this.#ring = options?.overflow === "throw" ? new StrictRing(capacity) : new Ring(capacity);
  }

  /** Creates a buffer and pushes each of `items`, so that by default the last `capacity` of them are kept. */
  static from<T>(items: Iterable<T>, capacity: number, options?: RingBufferOptions): RingBuffer<T> {
    checkFiniteIterable("RingBuffer.from", "the items", items);
    const buffer = new RingBuffer<T>(checkCapacity("RingBuffer.from", capacity), options);
    for (const item of items) buffer.push(item);
    return buffer;
  }

  /**
   * Restores a buffer from what `toJSON` returned.
   *
   * @throws `TypeError` or `RangeError` if the data is damaged.
   */
  static fromJSON<T = unknown>(data: unknown): RingBuffer<T> {
    const { items, capacity, overflow } = openQueue<T>("RingBuffer", data);
    checkChoice("RingBuffer.fromJSON", "overflow", overflow, OVERFLOWS);
    return RingBuffer.from(items, capacity, { overflow } as RingBufferOptions);
  }

  /** @internal */
  get _lenkit(): Ring<T> {
    return #ring in this ? this.#ring : readBehindProxy(this as this).#ring;
  }

  /** The number of items that the buffer holds. */
  get size(): number {
    return this._lenkit.size;
  }

  /** The most items that the buffer can hold. */
  get capacity(): number {
    return this._lenkit.capacity;
  }

  /** Whether the buffer holds `capacity` items. */
  get isFull(): boolean {
    return this._lenkit.size === this._lenkit.capacity;
  }

  /**
   * Adds an item at the back. It returns the item that was dropped from the front to make room, if any.
   *
   * @throws `RangeError` if the buffer is full and `overflow` is `"throw"`.
   */
  push(item: T): T | undefined {
    return #ring in this ? this.#ring.push(item) : change(this as this, "push", item);
  }

  /**
   * Adds an item at the front. It returns the item that was dropped from the back to make room, if any.
   *
   * @throws `RangeError` if the buffer is full and `overflow` is `"throw"`.
   */
  unshift(item: T): T | undefined {
    return #ring in this ? this.#ring.unshift(item) : change(this as this, "unshift", item);
  }

  /** Removes and returns the item at the back, or returns `undefined` if the buffer is empty. */
  pop(): T | undefined {
    return #ring in this ? this.#ring.pop() : change(this as this, "pop");
  }

  /** Removes and returns the item at the front, or returns `undefined` if the buffer is empty. */
  shift(): T | undefined {
    return #ring in this ? this.#ring.shift() : change(this as this, "shift");
  }

  /** Returns the item at `index` from the front, or `undefined`. A negative index counts from the back. */
  at(index: number): T | undefined {
    return this._lenkit.at(checkIndex("RingBuffer.at", index));
  }

  /** Removes every item. */
  clear(): void {
    change(this, "clear");
  }

  /** Returns a new buffer with the same items, capacity and `overflow`. */
  clone(): RingBuffer<T> {
    const ring = this._lenkit;
    const copy = new RingBuffer<T>(ring.capacity, { overflow: overflowOf(ring) });
    copy.#ring.copyFrom(rawOf(ring));
    return copy;
  }

  /** Yields the items from the front, and removes each one. If you stop early, the rest stay in the buffer. */
  drain(): SizedIterator<T> {
    // Behind Vue's `readonly`, `shift` removes nothing, so a drain would yield the first item for ever.
    return isReadonly(this) ? new QueueIterator<T>(this) : new DrainIterator(this);
  }

  /** Returns the items as an array, from front to back. */
  toArray(): T[] {
    return this._lenkit.toArray();
  }

  /** Returns the buffer as plain data for `fromJSON`. */
  toJSON(): RingBufferJSON<T> {
    const ring = this._lenkit;
    return { ...saveQueue("RingBuffer", ring.capacity, ring.toArray()), overflow: overflowOf(ring) };
  }

  /** Returns `size`. `len` calls this. */
  [LEN](): number {
    return this._lenkit.size;
  }

  /** Yields the items from front to back. */
  [Symbol.iterator](): SizedIterator<T> {
    return new QueueIterator<T>(this);
  }

  /** @internal */
  [HAS_RANDOM_ACCESS](): boolean {
    return true;
  }

  /** @internal */
  override [CONTENTS](): unknown {
    return this._lenkit.toArray();
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`RingBuffer(${this._lenkit.size})`, this._lenkit.size, this, context);
  }
}
