// Bits in an Int32Array: bit `p` is bit `p & 31` of word `p >>> 5`.

export function wordsFor(capacity: number): Int32Array {
  return new Int32Array((capacity + 31) >>> 5);
}

function popCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The number of set bits below `position`. */
export function countBelow(words: Int32Array, position: number): number {
  const last = position >>> 5;
  let count = popCount((words[last] ?? 0) & ~(-1 << position));
  for (let index = 0; index < last; index++) count += popCount(words[index] as number);
  return count;
}

/** The position of the set bit that has `rank` others below it. There must be one. */
export function nthBit(words: Int32Array, rank: number): number {
  let index = 0;
  let left = rank;
  while (popCount(words[index] as number) <= left) left -= popCount(words[index++] as number);
  let word = words[index] as number;
  for (; left > 0; left--) word &= word - 1;
  return index * 32 + lowestBit(word);
}

/** The first position at or after `from` whose bit is set, or clear if `isSet` is false. */
export function findBit(words: Int32Array, from: number, isSet: boolean): number | undefined {
  const flip = isSet ? 0 : -1;
  // Only the first word has bits below `from` to ignore.
  let wanted = -1 << from;
  for (let index = Math.floor(from / 32); index < words.length; index++) {
    const word = ((words[index] as number) ^ flip) & wanted;
    if (word !== 0) return index * 32 + lowestBit(word);
    wanted = -1;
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
  let count = 0;
  for (let index = Math.min(a.length, b.length) - 1; index >= 0; index--) {
    count += popCount((a[index] as number) & (b[index] as number));
  }
  return count;
}

/**
 * Fills `into` with the bits that are only in `a`, only in `b`, or in both, as each mask (0 or -1) chooses,
 * and returns their count.
 */
export function mergeWords(into: Int32Array, a: Int32Array, b: Int32Array, masks: readonly number[]): number {
  const [onlyA, onlyB, both] = masks as [number, number, number];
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
