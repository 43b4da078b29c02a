import { checkFiniteIterable } from "../../protocol/check-ends.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator } from "../../protocol/types.js";
import { checkIndex, checkInteger, checkType, refusal } from "../../support/check.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { show } from "../../support/show.js";
import { checkAgrees, FORMAT_VERSION, openSaved } from "../common/saved.js";
import { bitLength, bytesOfHex, bytesOfWords, hexOfBytes, writeBytes } from "./bit-bytes.js";
import { BitIterator } from "./bit-iterator.js";
import { countBelow, countShared, fillBits, mergeWords, nthBit, wordsFor } from "./bit-words.js";

export interface BitmaskJSON {
  type: "Bitmask";
  version: number;
  capacity: number;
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
 * A set of the integers below `capacity` (at most 2^30), one bit each. Its length is the number of set bits,
 * and iterating yields their positions. Writing outside the capacity is a `RangeError`.
 *
 * @example
 * const seats = new Bitmask(64).setRange(0, 3).setBit(40);
 * len(seats); // => 4
 * [...seats]; // => [0, 1, 2, 40]
 */
export class Bitmask {
  readonly #words: Int32Array;
  readonly #capacity: number;
  #size: number = 0;

  constructor(capacity: number) {
    this.#capacity = checkCapacity("new Bitmask", capacity);
    this.#words = wordsFor(capacity);
  }

  /** Sets each of `positions`. The capacity defaults to one more than the highest. */
  static from(positions: Iterable<number>, capacity?: number): Bitmask {
    const call = "Bitmask.from";
    checkFiniteIterable(call, "the positions", positions);
    let mask = new Bitmask(checkCapacity(call, capacity ?? 0));
    let needed = 0;
    for (const position of positions) {
      needed = Math.max(needed, checkInteger(call, "a position", position, 0, (capacity ?? MAX_CAPACITY) - 1) + 1);
      if (needed > mask.#capacity) mask = mask.#resized(Math.min(needed * 2, MAX_CAPACITY));
      mask.setBit(position);
    }
    return capacity === undefined ? mask.#resized(needed) : mask;
  }

  /** Reads little-endian bytes: bit 0 is the lowest of the first byte. The capacity defaults to 8 bits a byte. */
  static fromBytes(bytes: Uint8Array, capacity?: number): Bitmask {
    checkType("Bitmask.fromBytes", "the bytes", "a Uint8Array", bytes, bytes?.[Symbol.toStringTag] === "Uint8Array");
    return Bitmask.#read("Bitmask.fromBytes", bytes, capacity ?? bytes.length * 8);
  }

  /** The capacity defaults to one more than the highest set bit. */
  static fromBigInt(bits: bigint, capacity?: number): Bitmask {
    const call = "Bitmask.fromBigInt";
    checkType(call, "the bits", "a bigint", bits, typeof bits === "bigint");
    if (bits < 0n) throw new RangeError(refusal(call, "the bits", "0n or more", bits));
    return Bitmask.#read(call, bytesOfHex(bits.toString(16)), capacity);
  }

  /** Restores what `toJSON` saved. Damaged data is a `TypeError` or `RangeError`. */
  static fromJSON(data: unknown): Bitmask {
    const call = "Bitmask.fromJSON";
    const { capacity, count, hex } = openSaved("Bitmask", data);
    checkType(call, "hex", "hexadecimal digits", hex, typeof hex === "string" && !/^$|[^\da-f]/i.test(hex));
    const mask = Bitmask.#read(call, bytesOfHex(hex as string), checkCapacity(call, capacity));
    checkAgrees(call, "count", count, mask.#size);
    return mask;
  }

  static #read(call: string, bytes: Uint8Array, capacity: number | undefined): Bitmask {
    const needed = bitLength(bytes);
    const mask = new Bitmask(checkCapacity(call, capacity ?? needed, needed));
    writeBytes(mask.#words, bytes);
    mask.#size = countBelow(mask.#words, needed);
    return mask;
  }

  get size(): number {
    return this.#size;
  }

  get capacity(): number {
    return this.#capacity;
  }

  /** Like `Set`'s, it is `false` for anything that is not a member, in range or not. */
  has(position: number): boolean {
    return this.#holds(position) && ((this.#words[position >>> 5] as number) & (1 << position)) !== 0;
  }

  setBit(position: number): this {
    const word = this.#wordAt("set", position);
    this.#words[position >>> 5] = word | (1 << position);
    // Adding the old bit, where a test would do, spares a branch that the processor cannot predict.
    this.#size += (~word >>> position) & 1;
    return this;
  }

  clearBit(position: number): this {
    const word = this.#wordAt("clear", position);
    this.#words[position >>> 5] = word & ~(1 << position);
    this.#size -= (word >>> position) & 1;
    return this;
  }

  toggleBit(position: number): this {
    const word = this.#wordAt("toggle", position);
    this.#words[position >>> 5] = word ^ (1 << position);
    this.#size += 1 - 2 * ((word >>> position) & 1);
    return this;
  }

  /** Sets the bits from `start` up to, but not including, `end`. */
  setRange(start: number, end: number): this {
    return this.#fill("Bitmask.setRange", start, end, true);
  }

  /** Clears the bits from `start` up to, but not including, `end`. */
  clearRange(start: number, end: number): this {
    return this.#fill("Bitmask.clearRange", start, end, false);
  }

  clear(): void {
    this.#words.fill(0);
    this.#size = 0;
  }

  /** The number of set bits below `position`. O(position / 32). */
  rank(position: number): number {
    return countBelow(this.#words, Math.min(checkInteger("Bitmask.rank", "the position", position), this.#capacity));
  }

  /** The position of set bit number `k`, counting from 0, or `undefined` if there are too few. O(capacity / 32). */
  select(k: number): number | undefined {
    return checkInteger("Bitmask.select", "k", k) < this.#size ? nthBit(this.#words, k) : undefined;
  }

  clone(): Bitmask {
    return this.#resized(this.#capacity);
  }

  /** A new Bitmask with every bit below the capacity flipped. */
  complement(): Bitmask {
    return new Bitmask(this.#capacity).setRange(0, this.#capacity).difference(this);
  }

  /** A new Bitmask of the bits in either. Like the three below, it has the larger capacity. */
  union(other: Bitmask): Bitmask {
    return this.#merge("union", other, [-1, -1, -1]);
  }

  intersection(other: Bitmask): Bitmask {
    return this.#merge("intersection", other, [0, 0, -1]);
  }

  difference(other: Bitmask): Bitmask {
    return this.#merge("difference", other, [-1, 0, 0]);
  }

  symmetricDifference(other: Bitmask): Bitmask {
    return this.#merge("symmetricDifference", other, [-1, -1, 0]);
  }

  isSubsetOf(other: Bitmask): boolean {
    return this.#shared("isSubsetOf", other) === this.#size;
  }

  isSupersetOf(other: Bitmask): boolean {
    return this.#shared("isSupersetOf", other) === other.#size;
  }

  isDisjointFrom(other: Bitmask): boolean {
    return this.#shared("isDisjointFrom", other) === 0;
  }

  /** Whether the same bits are set, whatever the capacities. */
  equals(other: Bitmask): boolean {
    return this.#shared("equals", other) === this.#size && this.#size === other.#size;
  }

  /** `ceil(capacity / 8)` little-endian bytes. */
  toBytes(): Uint8Array {
    return bytesOfWords(this.#words, this.#capacity);
  }

  toBigInt(): bigint {
    return BigInt(`0x${hexOfBytes(this.toBytes())}`);
  }

  toJSON(): BitmaskJSON {
    const hex = hexOfBytes(this.toBytes());
    return { type: "Bitmask", version: FORMAT_VERSION, capacity: this.#capacity, count: this.#size, hex };
  }

  [LEN](): number {
    return this.#size;
  }

  [Symbol.iterator](): SizedIterator<number> {
    return new BitIterator(this.#words, this);
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`Bitmask(${this.#size})`, this.#size, this, context);
  }

  #holds(position: number): boolean {
    return typeof position === "number" && position >>> 0 === position && position < this.#capacity;
  }

  #wordAt(verb: string, position: number): number {
    if (!this.#holds(position)) this.#refuse(verb, position);
    return this.#words[position >>> 5] as number;
  }

  #refuse(verb: string, position: number): never {
    checkIndex(`Bitmask.${verb}Bit`, position, "the position");
    throw new RangeError(`Cannot ${verb} bit ${show(position)}: the Bitmask's capacity is ${this.#capacity}`);
  }

  #fill(call: string, start: number, end: number, set: boolean): this {
    checkInteger(call, "start", start, 0, this.#capacity);
    checkInteger(call, "end", end, start, this.#capacity);
    this.#size += fillBits(this.#words, start, end, set);
    return this;
  }

  #resized(capacity: number): Bitmask {
    const copy = new Bitmask(capacity);
    copy.#words.set(this.#words.subarray(0, copy.#words.length));
    copy.#size = this.#size;
    return copy;
  }

  #wordsOf(method: string, other: Bitmask): Int32Array {
    checkType(`Bitmask.${method}`, "the argument", "a Bitmask", other, other instanceof Bitmask);
    return other.#words;
  }

  #shared(method: string, other: Bitmask): number {
    return countShared(this.#words, this.#wordsOf(method, other));
  }

  #merge(method: string, other: Bitmask, masks: readonly number[]): Bitmask {
    const words = this.#wordsOf(method, other);
    const result = new Bitmask(Math.max(this.#capacity, other.#capacity));
    result.#size = mergeWords(result.#words, this.#words, words, masks);
    return result;
  }
}
