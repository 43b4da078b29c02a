import { checkFiniteIterable } from "../../protocol/check-ends.js";
import { JUMPS } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator } from "../../protocol/types.js";
import { checkChoice, checkIndex, checkOptions } from "../../support/check.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { show } from "../../support/show.js";
import { DrainIterator } from "./drain-iterator.js";
import { IndexIterator } from "./index-iterator.js";
import { checkCapacity, openQueue, type SavedQueue, saveQueue } from "./queue-format.js";

export interface RingBufferOptions {
  /** When full: drop from the other end (`"overwrite"`, the default), or throw a `RangeError`. */
  readonly overflow?: "overwrite" | "throw" | undefined;
}

export interface RingBufferJSON<T> extends SavedQueue<"RingBuffer", T> {
  overflow: "overwrite" | "throw";
}

const OVERFLOWS: readonly string[] = ["overwrite", "throw"];

function emptySlots<T>(length: number): (T | undefined)[] {
  return new Array<T | undefined>(length).fill(undefined);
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
export class RingBuffer<T> {
  // The slots double as needed and their number is a power of two, so that a mask wraps an index.
  #slots: (T | undefined)[] = [];
  #mask: number = 0;
  /** The lesser of the slots and the capacity, so that most pushes need one test and not two. */
  #room: number = 0;
  #head: number = 0;
  #size: number = 0;
  readonly #capacity: number;
  readonly #throws: boolean;

  constructor(capacity: number, options: RingBufferOptions = {}) {
    this.#capacity = checkCapacity("new RingBuffer", capacity);
    checkOptions("new RingBuffer", options);
    checkChoice("new RingBuffer", "overflow", options.overflow ?? "overwrite", OVERFLOWS);
    this.#throws = options.overflow === "throw";
    this.clear();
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
    return this.#size;
  }

  get capacity(): number {
    return this.#capacity;
  }

  get isFull(): boolean {
    return this.#size === this.#capacity;
  }

  /** Adds at the back. Returns the item dropped from the front to make room, if any. */
  push(item: T): T | undefined {
    const size = this.#size;
    if (size === this.#room) {
      if (size === this.#capacity) return this.#pushOut(item);
      this.#grow();
    }
    this.#slots[(this.#head + size) & this.#mask] = item;
    this.#size = size + 1;
    return undefined;
  }

  /** Adds at the front. Returns the item dropped from the back to make room, if any. */
  unshift(item: T): T | undefined {
    if (this.isFull && this.#throws) throw this.#fullError("unshift", item);
    const dropped = this.isFull ? this.pop() : undefined;
    if (this.#size === this.#room) this.#grow();
    this.#head = (this.#head - 1) & this.#mask;
    this.#slots[this.#head] = item;
    this.#size++;
    return dropped;
  }

  /** Removes and returns the item at the back. */
  pop(): T | undefined {
    return this.#size === 0 ? undefined : this.#take((this.#head + --this.#size) & this.#mask);
  }

  /** Removes and returns the item at the front. */
  shift(): T | undefined {
    if (this.#size === 0) return undefined;
    const head = this.#head;
    this.#head = (head + 1) & this.#mask;
    this.#size--;
    return this.#take(head);
  }

  /** The item at `index` from the front; `at(-1)` is the back. */
  at(index: number): T | undefined {
    const offset = checkIndex("RingBuffer.at", index) < 0 ? index + this.#size : index;
    return offset >= 0 && offset < this.#size ? this.#slots[(this.#head + offset) & this.#mask] : undefined;
  }

  clear(): void {
    this.#use(emptySlots(4));
    this.#size = 0;
  }

  /** An iterator that removes each item as it hands it out. Leaving it early keeps the rest in the buffer. */
  drain(): SizedIterator<T> {
    return new DrainIterator(this);
  }

  toArray(): T[] {
    return this.#copy(this.#size) as T[];
  }

  toJSON(): RingBufferJSON<T> {
    const overflow = this.#throws ? "throw" : "overwrite";
    return { ...saveQueue("RingBuffer", this.#capacity, this.toArray()), overflow };
  }

  [LEN](): number {
    return this.#size;
  }

  [Symbol.iterator](): SizedIterator<T> {
    return new IndexIterator<T>(this);
  }

  /** @internal */
  [JUMPS](): boolean {
    return true;
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`RingBuffer(${this.#size})`, this.#size, this, context);
  }

  #take(slot: number): T | undefined {
    const item = this.#slots[slot];
    this.#slots[slot] = undefined;
    return item;
  }

  #pushOut(item: T): T | undefined {
    if (this.#throws) throw this.#fullError("push", item);
    const head = this.#head;
    const dropped = this.#take(head);
    this.#slots[(head + this.#size) & this.#mask] = item;
    this.#head = (head + 1) & this.#mask;
    return dropped;
  }

  #fullError(call: string, item: T): RangeError {
    return new RangeError(`Cannot ${call} ${show(item)}: the RingBuffer is full at its capacity of ${this.#capacity}`);
  }

  #copy(length: number): (T | undefined)[] {
    const copy = emptySlots<T>(length);
    for (let index = 0; index < this.#size; index++) copy[index] = this.#slots[(this.#head + index) & this.#mask];
    return copy;
  }

  #grow(): void {
    this.#use(this.#copy(this.#slots.length * 2));
  }

  #use(slots: (T | undefined)[]): void {
    this.#slots = slots;
    this.#mask = slots.length - 1;
    this.#room = Math.min(slots.length, this.#capacity);
    this.#head = 0;
  }
}
