import { checkArrayLength, checkFiniteIterable } from "../../protocol/check-finite.js";
import { SEEKS_ONCE } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator } from "../../protocol/types.js";
import { checkInteger, checkType, mustBeMessage, positionOf } from "../../support/check.js";
import { CONTENTS, MAX_LISTED_ITEMS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { Container, change, readBehindProxy } from "../common/container.js";
import { rawOf } from "../common/reactivity.js";
import { checkMatches, FORMAT_VERSION, openSaved } from "../common/saved.js";
import { bitLength, bytesOfHex, bytesOfWords, hexOfBytes, writeBytes } from "./bit-bytes.js";
import { BitIterator } from "./bit-iterator.js";
import {
  countBelow,
  countShared,
  DIFFERENCE,
  findBit,
  findLastBit,
  INTERSECTION,
  mergeWords,
  positionsOf,
  type SetOperation,
  SYMMETRIC_DIFFERENCE,
  UNION,
} from "./bit-words.js";
import { Bits } from "./bits.js";

/** A saved mask, as `Bitmask.toJSON` returns it. */
export interface BitmaskJSON {
  /** The class that saved the data. */
  type: "Bitmask";
  /** The version of the saved format. */
  version: number;
  /** The capacity of the mask. */
  capacity: number;
  /** The number of set bits. */
  count: number;
  /** The bits as one hexadecimal number. */
  hex: string;
}

/** The most bits that V8 allows in a BigInt, so every Bitmask converts to one. */
const MAX_CAPACITY: number = 2 ** 30;

function checkCapacity(call: string, capacity: unknown, least: number = 0): number {
  return checkInteger(call, "the capacity", capacity, least, MAX_CAPACITY);
}

/**
 * A set of the integers below `capacity`, stored as one bit each, such as the taken seats of a hall. Its length is the
 * number of set bits, and iterating yields their positions in order.
 *
 * @example
 * const seats = new Bitmask(64).setRange(0, 3).setBit(40);
 * len(seats); // => 4
 * [...seats]; // => [0, 1, 2, 40]
 */
export class Bitmask extends Container {
  readonly #bits: Bits;

  /**
   * Creates a mask whose bits are all clear.
   *
   * @throws `RangeError` unless `capacity` is an integer from 0 to 2^30.
   */
  constructor(capacity: number) {
    super();
    this.#bits = new Bits(checkCapacity("new Bitmask", capacity));
  }

  /**
   * Creates a mask in which each of `positions` is set.
   *
   * @param capacity - Default: one more than the highest position.
   */
  static from(positions: Iterable<number>, capacity?: number): Bitmask {
    const call = "Bitmask.from";
    checkFiniteIterable(call, "the positions", positions);
    let mask = new Bitmask(checkCapacity(call, capacity ?? 0));
    let needed = 0;
    for (const position of positions) {
      needed = Math.max(needed, checkInteger(call, "a position", position, 0, (capacity ?? MAX_CAPACITY) - 1) + 1);
      if (needed > mask._lenkit.capacity) mask = resized(mask, Math.min(needed * 2, MAX_CAPACITY));
      mask.setBit(position);
    }
    return capacity === undefined ? resized(mask, needed) : mask;
  }

  /**
   * Creates a mask from little-endian bytes, so that bit 0 is the lowest bit of the first byte.
   *
   * @param capacity - Default: 8 bits for each byte.
   */
  static fromBytes(bytes: Uint8Array, capacity?: number): Bitmask {
    checkType("Bitmask.fromBytes", "the bytes", "a Uint8Array", bytes, bytes?.[Symbol.toStringTag] === "Uint8Array");
    return maskOf("Bitmask.fromBytes", bytes, capacity ?? bytes.length * 8);
  }

  /**
   * Creates a mask from the bits of a bigint.
   *
   * @param capacity - Default: one more than the highest set bit.
   * @throws `RangeError` if `bits` is negative.
   */
  static fromBigInt(bits: bigint, capacity?: number): Bitmask {
    const call = "Bitmask.fromBigInt";
    checkType(call, "the bits", "a bigint", bits, typeof bits === "bigint");
    if (bits < 0n) throw new RangeError(mustBeMessage(call, "the bits", "0n or more", bits));
    return maskOf(call, bytesOfHex(bits.toString(16)), capacity);
  }

  /**
   * Restores a mask from what `toJSON` returned.
   *
   * @throws `TypeError` or `RangeError` if the data is damaged.
   */
  static fromJSON(data: unknown): Bitmask {
    const call = "Bitmask.fromJSON";
    const { capacity, count, hex } = openSaved("Bitmask", data);
    checkType(call, "hex", "hexadecimal digits", hex, typeof hex === "string" && !/^$|[^\da-f]/i.test(hex));
    const mask = maskOf(call, bytesOfHex(hex as string), checkCapacity(call, capacity));
    checkMatches(call, "count", count, mask._lenkit.size);
    return mask;
  }

  /** @internal */
  get _lenkit(): Bits {
    return #bits in this ? this.#bits : readBehindProxy(this as this).#bits;
  }

  /** The number of set bits. O(1). */
  get size(): number {
    return this._lenkit.size;
  }

  /** The number of bits, set or clear. */
  get capacity(): number {
    return this._lenkit.capacity;
  }

  /** Tests whether the bit at `position` is set. It returns `false` for a position outside the capacity. */
  has(position: number): boolean {
    return this._lenkit.has(position);
  }

  /**
   * Sets the bit at `position`, and returns this mask.
   *
   * @throws `RangeError` if `position` is outside the capacity.
   */
  setBit(position: number): this {
    if (#bits in this) this.#bits.set(position);
    else change(this as this, "set", position);
    return this;
  }

  /**
   * Clears the bit at `position`, and returns this mask.
   *
   * @throws `RangeError` if `position` is outside the capacity.
   */
  clearBit(position: number): this {
    if (#bits in this) this.#bits.clear(position);
    else change(this as this, "clear", position);
    return this;
  }

  /**
   * Flips the bit at `position`, and returns this mask.
   *
   * @throws `RangeError` if `position` is outside the capacity.
   */
  toggleBit(position: number): this {
    if (#bits in this) this.#bits.toggle(position);
    else change(this as this, "toggle", position);
    return this;
  }

  /**
   * Sets the bits from `start` up to, but not including, `end`. It returns this mask.
   *
   * @throws `RangeError` unless `0 <= start <= end <= capacity`.
   */
  setRange(start: number, end: number): this {
    if (#bits in this) this.#bits.fill("Bitmask.setRange", start, end, true);
    else change(this as this, "fill", "Bitmask.setRange", start, end, true);
    return this;
  }

  /**
   * Clears the bits from `start` up to, but not including, `end`. It returns this mask.
   *
   * @throws `RangeError` unless `0 <= start <= end <= capacity`.
   */
  clearRange(start: number, end: number): this {
    if (#bits in this) this.#bits.fill("Bitmask.clearRange", start, end, false);
    else change(this as this, "fill", "Bitmask.clearRange", start, end, false);
    return this;
  }

  /** Clears every bit. */
  clear(): void {
    change(this, "empty");
  }

  /** Returns the number of set bits below `position`. O(log capacity). */
  rank(position: number): number {
    const bits = rawOf(this._lenkit);
    return bits.ranks().rank(Math.min(checkInteger("Bitmask.rank", "the position", position), bits.capacity));
  }

  /** Returns the position of set bit number `k`, counting from 0, or `undefined` if there are too few. O(log capacity). */
  select(k: number): number | undefined {
    const bits = rawOf(this._lenkit);
    return checkInteger("Bitmask.select", "k", k) < bits.size ? bits.ranks().select(k) : undefined;
  }

  /**
   * Works like `select`, but a negative index counts back from the highest set bit. O(log capacity).
   *
   * @example
   * Bitmask.from([3, 40, 900]).at(-2); // => 40
   */
  at(index: number): number | undefined {
    const bits = rawOf(this._lenkit);
    const rank = positionOf("Bitmask.at", index, bits.size);
    return rank === undefined ? undefined : bits.ranks().select(rank);
  }

  /** Returns the index at which `at` gives `position`, or -1 if that bit is not set. O(log capacity). */
  indexOf(position: number): number {
    const bits = rawOf(this._lenkit);
    return bits.has(position) ? bits.ranks().rank(position) : -1;
  }

  /**
   * Returns the first position at or after `from` whose bit is set, or `undefined` if there is none. It scans 32 bits
   * at a time.
   *
   * @param from - Default: 0.
   * @throws `RangeError` if `from` is negative or not an integer.
   */
  nextSetBit(from: number = 0): number | undefined {
    return findBit(this._lenkit.words, checkInteger("Bitmask.nextSetBit", "from", from), true);
  }

  /**
   * Returns the first position at or after `from` whose bit is clear, or `undefined` if there is none below the
   * capacity. It scans 32 bits at a time.
   *
   * @param from - Default: 0.
   * @throws `RangeError` if `from` is negative or not an integer.
   * @example
   * const slots = new Bitmask(8).setRange(0, 3);
   * slots.nextClearBit(0); // => 3
   */
  nextClearBit(from: number = 0): number | undefined {
    const position = findBit(this._lenkit.words, checkInteger("Bitmask.nextClearBit", "from", from), false);
    return position !== undefined && position < this.capacity ? position : undefined;
  }

  /**
   * Returns the last position at or before `from` whose bit is set, or `undefined` if there is none.
   *
   * @param from - It may be -1, so that a loop can go on from one below its last result. Default: the highest position.
   */
  previousSetBit(from?: number): number | undefined {
    return findPrevious("Bitmask.previousSetBit", this._lenkit, from, true);
  }

  /**
   * Returns the last position at or before `from` whose bit is clear, or `undefined` if there is none.
   *
   * @param from - It may be -1. Default: the highest position.
   */
  previousClearBit(from?: number): number | undefined {
    return findPrevious("Bitmask.previousClearBit", this._lenkit, from, false);
  }

  /** Returns a new mask with the same bits and capacity. */
  clone(): Bitmask {
    return resized(this, this._lenkit.capacity);
  }

  /** Returns a new mask with every bit below the capacity flipped. */
  complement(): Bitmask {
    return new Bitmask(this._lenkit.capacity).setRange(0, this._lenkit.capacity).difference(this);
  }

  /** Returns a new mask of the bits that are set in either mask. It has the larger capacity. */
  union(other: Bitmask): Bitmask {
    return merged(this, "union", other, UNION);
  }

  /** Returns a new mask of the bits that are set in both masks. It has the larger capacity. */
  intersection(other: Bitmask): Bitmask {
    return merged(this, "intersection", other, INTERSECTION);
  }

  /** Returns a new mask of the bits that are set here and not in `other`. It has the larger capacity. */
  difference(other: Bitmask): Bitmask {
    return merged(this, "difference", other, DIFFERENCE);
  }

  /** Returns a new mask of the bits that are set in exactly one mask. It has the larger capacity. */
  symmetricDifference(other: Bitmask): Bitmask {
    return merged(this, "symmetricDifference", other, SYMMETRIC_DIFFERENCE);
  }

  /**
   * Sets every bit that is set in `other`, and returns this mask.
   *
   * @throws `RangeError` if such a bit is outside the capacity. Nothing changes then.
   */
  unionWith(other: Bitmask): this {
    change(this, "unite", bitsOf("unionWith", other));
    return this;
  }

  /** Clears every bit that is not set in `other`, and returns this mask. */
  intersectWith(other: Bitmask): this {
    change(this, "narrow", bitsOf("intersectWith", other), INTERSECTION);
    return this;
  }

  /** Clears every bit that is set in `other`, and returns this mask. */
  subtract(other: Bitmask): this {
    change(this, "narrow", bitsOf("subtract", other), DIFFERENCE);
    return this;
  }

  /** Returns the number of bits that are set in both masks, without building a mask. */
  intersectionSize(other: Bitmask): number {
    return shared(this, "intersectionSize", other);
  }

  /** Tests whether every bit that is set here is also set in `other`. */
  isSubsetOf(other: Bitmask): boolean {
    return shared(this, "isSubsetOf", other) === this._lenkit.size;
  }

  /** Tests whether every bit that is set in `other` is also set here. */
  isSupersetOf(other: Bitmask): boolean {
    return shared(this, "isSupersetOf", other) === other._lenkit.size;
  }

  /** Tests whether no bit is set in both masks. */
  isDisjointFrom(other: Bitmask): boolean {
    return shared(this, "isDisjointFrom", other) === 0;
  }

  /** Tests whether the same bits are set in both masks, whatever their capacities. */
  equals(other: Bitmask): boolean {
    return shared(this, "equals", other) === this._lenkit.size && this._lenkit.size === other._lenkit.size;
  }

  /**
   * Returns the positions of the set bits as an array, from the lowest.
   *
   * @throws `RangeError` if there are more than 100 million.
   */
  toArray(): number[] {
    const { words, size } = this._lenkit;
    checkArrayLength("Bitmask.toArray", size);
    return positionsOf(words, size);
  }

  /** Yields the positions of the set bits. With `size` and `has`, this lets the standard `Set` methods accept a mask. */
  keys(): SizedIterator<number> {
    return new BitIterator(this);
  }

  /** Returns the bits as `ceil(capacity / 8)` little-endian bytes. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return bytesOfWords(this._lenkit.words, this._lenkit.capacity);
  }

  /** Returns the bits as a bigint. */
  toBigInt(): bigint {
    return BigInt(`0x${hexOfBytes(this.toBytes())}`);
  }

  /** Returns the mask as plain data for `fromJSON`. */
  toJSON(): BitmaskJSON {
    const hex = hexOfBytes(this.toBytes());
    return { type: "Bitmask", version: FORMAT_VERSION, capacity: this._lenkit.capacity, count: this._lenkit.size, hex };
  }

  /** Returns `size`. `len` calls this. */
  [LEN](): number {
    return this._lenkit.size;
  }

  /** Yields the positions of the set bits, from the lowest. */
  [Symbol.iterator](): SizedIterator<number> {
    return new BitIterator(this);
  }

  /** @internal */
  [SEEKS_ONCE](): void {}

  /** @internal */
  override [CONTENTS](): unknown {
    return this.size <= MAX_LISTED_ITEMS ? [...new BitIterator(this)] : hexOfBytes(this.toBytes());
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`Bitmask(${this._lenkit.size})`, this._lenkit.size, this, context);
  }
}

function maskOf(call: string, bytes: Uint8Array, capacity: number | undefined): Bitmask {
  const needed = bitLength(bytes);
  const mask = new Bitmask(checkCapacity(call, capacity ?? needed, needed));
  const bits = mask._lenkit;
  writeBytes(bits.words, bytes);
  bits.size = countBelow(bits.words, needed);
  return mask;
}

function findPrevious(
  call: string,
  { words, capacity }: Bits,
  from: number | undefined,
  isSet: boolean,
): number | undefined {
  return findLastBit(words, Math.min(checkInteger(call, "from", from ?? capacity, -1), capacity - 1), isSet);
}

function resized(mask: Bitmask, capacity: number): Bitmask {
  const copy = new Bitmask(capacity);
  const bits = copy._lenkit;
  bits.words.set(mask._lenkit.words.subarray(0, bits.words.length));
  bits.size = mask._lenkit.size;
  return copy;
}

function bitsOf(method: string, other: Bitmask): Bits {
  checkType(`Bitmask.${method}`, "the argument", "a Bitmask", other, other instanceof Bitmask);
  return other._lenkit;
}

function shared(mask: Bitmask, method: string, other: Bitmask): number {
  return countShared(mask._lenkit.words, bitsOf(method, other).words);
}

function merged(mask: Bitmask, method: string, other: Bitmask, operation: SetOperation): Bitmask {
  const { words } = bitsOf(method, other);
  const result = new Bitmask(Math.max(mask.capacity, other.capacity));
  result._lenkit.size = mergeWords(result._lenkit.words, mask._lenkit.words, words, operation);
  return result;
}
