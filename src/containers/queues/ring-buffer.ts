import { checkFiniteIterable } from "../../protocol/check-finite.js";
import { HAS_RANDOM_ACCESS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator } from "../../protocol/types.js";
import { checkChoice, checkIndex, checkOptions } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { show } from "../../support/show.js";
import { Container } from "../common/container.js";
import { DrainIterator } from "./drain-iterator.js";
import { IndexIterator } from "./index-iterator.js";
import { checkCapacity, openQueue, type SavedQueue, saveQueue } from "./queue-format.js";
import { Ring } from "./ring.js";

export interface RingBufferOptions {
  /** When full: drop from the other end (`"overwrite"`, the default), or throw a `RangeError`. */
  readonly overflow?: "overwrite" | "throw" | undefined;
}

export interface RingBufferJSON<T> extends SavedQueue<"RingBuffer", T> {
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
 * A double-ended queue of at most `capacity` items (up to 2^25). Its length is what it holds.
 * Each end, and `at`, is O(1).
 *
 * @example
 * const recent = RingBuffer.from([1, 2, 3], 3);
 * recent.push(4); // => 1
 * recent.toArray(); // => [2, 3, 4]
 */
export class RingBuffer<T> extends Container {
  /** @internal */
  declare readonly _lenkit: Ring<T>;

  constructor(capacity: number, options: RingBufferOptions = {}) {
    checkCapacity("new RingBuffer", capacity);
    checkOptions("new RingBuffer", options);
    checkChoice("new RingBuffer", "overflow", options.overflow ?? "overwrite", OVERFLOWS);
    super(options.overflow === "throw" ? new StrictRing(capacity) : new Ring(capacity));
  }

  /** Pushes each of `items`, so the last `capacity` of them are kept. */
  static from<T>(items: Iterable<T>, capacity: number, options?: RingBufferOptions): RingBuffer<T> {
    checkFiniteIterable("RingBuffer.from", "the items", items);
    const buffer = new RingBuffer<T>(checkCapacity("RingBuffer.from", capacity), options);
    for (const item of items) buffer.push(item);
    return buffer;
  }

  /** Restores what `toJSON` saved. Damaged data is a `TypeError` or `RangeError`. */
  static fromJSON<T = unknown>(data: unknown): RingBuffer<T> {
    const { items, capacity, overflow } = openQueue<T>("RingBuffer", data);
    checkChoice("RingBuffer.fromJSON", "overflow", overflow, OVERFLOWS);
    return RingBuffer.from(items, capacity, { overflow } as RingBufferOptions);
  }

  get size(): number {
    return this._lenkit.size;
  }

  get capacity(): number {
    return this._lenkit.capacity;
  }

  get isFull(): boolean {
    return this._lenkit.size === this._lenkit.capacity;
  }

  /** Adds at the back. Returns the item dropped from the front to make room, if any. */
  push(item: T): T | undefined {
    return this._lenkit.push(item);
  }

  /** Adds at the front. Returns the item dropped from the back to make room, if any. */
  unshift(item: T): T | undefined {
    return this._lenkit.unshift(item);
  }

  /** Removes and returns the item at the back. */
  pop(): T | undefined {
    return this._lenkit.pop();
  }

  /** Removes and returns the item at the front. */
  shift(): T | undefined {
    return this._lenkit.shift();
  }

  /** The item at `index` from the front; `at(-1)` is the back. */
  at(index: number): T | undefined {
    return this._lenkit.at(checkIndex("RingBuffer.at", index));
  }

  clear(): void {
    this._lenkit.clear();
  }

  /** A buffer with the same items, capacity and `overflow`. */
  clone(): RingBuffer<T> {
    const ring = this._lenkit;
    const copy = new RingBuffer<T>(ring.capacity, { overflow: overflowOf(ring) });
    copy._lenkit.copyFrom(ring);
    return copy;
  }

  /** An iterator that removes each item as it hands it out. Leaving it early keeps the rest in the buffer. */
  drain(): SizedIterator<T> {
    return new DrainIterator(this);
  }

  toArray(): T[] {
    return this._lenkit.toArray();
  }

  toJSON(): RingBufferJSON<T> {
    const ring = this._lenkit;
    return { ...saveQueue("RingBuffer", ring.capacity, ring.toArray()), overflow: overflowOf(ring) };
  }

  [LEN](): number {
    return this._lenkit.size;
  }

  [Symbol.iterator](): SizedIterator<T> {
    return new IndexIterator<T>(this);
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
