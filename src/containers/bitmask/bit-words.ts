// Bits in an Int32Array: bit `p` is bit `p & 31` of word `p >>> 5`.

const ALL_BITS: number = -1;
const NO_BITS: number = 0;

export function wordsFor(capacity: number): Int32Array {
  return new Int32Array((capacity + 31) >>> 5);
}

/** Replaces each group of four bits with the number of set bits in it. */
function countsByNibble(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  return (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
}

export function popCount(word: number): number {
  const nibbles = countsByNibble(word);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A nibble can hold the counts of three words, so they share the last steps, which is faster than counting each alone. */
function popCountOfThree(a: number, b: number, c: number): number {
  const nibbles = (countsByNibble(a) + countsByNibble(b) + countsByNibble(c)) | 0;
  return Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The number of set bits below `position`, in the words from `firstWord` on. */
export function countBelow(words: Int32Array, position: number, firstWord: number = 0): number {
  const last = position >>> 5;
  let count = popCount((words[last] ?? 0) & ~(-1 << position));
  for (let index = firstWord; index < last; index++) count += popCount(words[index] as number);
  return count;
}

/** The position of the set bit that has `rank` others below it, in the words from `firstWord` on. There must be one. */
export function nthBit(words: Int32Array, rank: number, firstWord: number): number {
  let index = firstWord;
  let left = rank;
  while (popCount(words[index] as number) <= left) left -= popCount(words[index++] as number);
  let word = words[index] as number;
  for (; left > 0; left--) word &= word - 1;
  return index * 32 + lowestBit(word);
}

/** The positions of the `count` set bits. */
export function positionsOf(words: Int32Array, count: number): number[] {
  const positions = new Array<number>(count);
  let found = 0;
  for (let index = 0; index < words.length; index++) {
    for (let word = words[index] as number; word !== 0; word &= word - 1)
      positions[found++] = (index << 5) | lowestBit(word);
  }
  return positions;
}

/** The first position at or after `from` whose bit is set, or clear if `isSet` is false. */
export function findBit(words: Int32Array, from: number, isSet: boolean): number | undefined {
  const flip = isSet ? NO_BITS : ALL_BITS;
  // Only the first word has bits below `from` to ignore.
  let wanted = ALL_BITS << from;
  for (let index = Math.floor(from / 32); index < words.length; index++) {
    const word = ((words[index] as number) ^ flip) & wanted;
    if (word !== 0) return index * 32 + lowestBit(word);
    wanted = ALL_BITS;
  }
  return undefined;
}

/** The last position at or before `from` whose bit is set, or clear if `isSet` is false. `from` may be -1. */
export function findLastBit(words: Int32Array, from: number, isSet: boolean): number | undefined {
  const flip = isSet ? NO_BITS : ALL_BITS;
  let wanted = ALL_BITS >>> (31 - (from & 31));
  for (let index = from >> 5; index >= 0; index--) {
    const word = ((words[index] as number) ^ flip) & wanted;
    if (word !== 0) return index * 32 + 31 - Math.clz32(word);
    wanted = ALL_BITS;
  }
  return undefined;
}

/** Sets or clears the bits from `start` up to `end`, and returns the change in their count. */
export function fillBits(words: Int32Array, start: number, end: number, set: boolean): number {
  let change = 0;
  for (let from = start; from < end; from = (from | 31) + 1) {
    const mask = (-1 >>> (32 - Math.min(end - from, 32))) << from;
    const before = words[from >>> 5] as number;
    const after = set ? before | mask : before & ~mask;
    words[from >>> 5] = after;
    change += popCount(after) - popCount(before);
  }
  return change;
}

/** The number of bits that are set in both. */
export function countShared(a: Int32Array, b: Int32Array): number {
  const length = Math.min(a.length, b.length);
  let count = 0;
  let index = 0;
  for (; index + 3 <= length; index += 3) {
    count += popCountOfThree(
      (a[index] as number) & (b[index] as number),
      (a[index + 1] as number) & (b[index + 1] as number),
      (a[index + 2] as number) & (b[index + 2] as number),
    );
  }
  for (; index < length; index++) count += popCount((a[index] as number) & (b[index] as number));
  return count;
}

/** Sets the bits of `other` in `words`, as far as both go, and returns how many of them were clear. */
export function addWords(words: Int32Array, other: Int32Array): number {
  const length = Math.min(words.length, other.length);
  let added = 0;
  for (let index = 0; index < length; index++) {
    const word = words[index] as number;
    const newBits = (other[index] as number) & ~word;
    words[index] = word | newBits;
    added += popCount(newBits);
  }
  return added;
}

/** A set operation, as which bits it keeps: those only in the first set, those only in the second, and those in both. */
export interface SetOperation {
  readonly onlyFirst: boolean;
  readonly onlySecond: boolean;
  readonly both: boolean;
}

export const UNION: SetOperation = { onlyFirst: true, onlySecond: true, both: true };
export const INTERSECTION: SetOperation = { onlyFirst: false, onlySecond: false, both: true };
export const DIFFERENCE: SetOperation = { onlyFirst: true, onlySecond: false, both: false };
export const SYMMETRIC_DIFFERENCE: SetOperation = { onlyFirst: true, onlySecond: true, both: false };

/** Fills `into`, which may be `a` itself, with the result of a set operation on `a` and `b`. Returns its number of bits. */
export function mergeWords(into: Int32Array, a: Int32Array, b: Int32Array, operation: SetOperation): number {
  // An AND with one of these keeps or drops a part of each word, so the loop needs no branch for the operation.
  const onlyA = operation.onlyFirst ? ALL_BITS : NO_BITS;
  const onlyB = operation.onlySecond ? ALL_BITS : NO_BITS;
  const both = operation.both ? ALL_BITS : NO_BITS;
  let count = 0;
  for (let index = 0; index < into.length; index++) {
    const x = index < a.length ? (a[index] as number) : 0;
    const y = index < b.length ? (b[index] as number) : 0;
    const word = (x & ~y & onlyA) | (y & ~x & onlyB) | (x & y & both);
    into[index] = word;
    count += popCount(word);
  }
  return count;
}
