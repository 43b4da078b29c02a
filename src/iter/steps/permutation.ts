// Users rely on the order that a seed gives, so no change here may alter a result. All the arithmetic is exact on any
// runtime.
//
// Hashing each position is slower than shuffling a copy of an array. In return, it stores nothing and can start anywhere.

const WORD: number = 2 ** 32;

/**
 * Up to this length, the whole order is stored in a table. A Feistel network over so few values cannot produce every
 * order.
 */
const MAX_TABLE_LENGTH: number = 4096;

/** Each bit of the result depends on every bit of `value`. The constants are those of MurmurHash3's finalizer. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** Spreads a 32-bit hash over the integers below `size`. */
function scaleHash(size: number, hash: number): number {
  return Math.floor(((hash >>> 0) / WORD) * size);
}

/** Fisher–Yates, building the list as it goes. */
function fisherYates(length: number, keyAt: (index: number) => number): (position: number) => number {
  const order = new Uint16Array(length);
  for (let index = 0; index < length; index++) {
    const place = scaleHash(index + 1, keyAt(index));
    order[index] = order[place] as number;
    order[place] = index;
  }
  return (position) => order[position] as number;
}

/**
 * A Feistel network over the positions. They are laid out in a grid, and each round rotates every row and then every
 * column by a hash. Each rotation is reversible, so the result is a permutation.
 */
function feistel(length: number, keyAt: (index: number) => number): (position: number) => number {
  let width = 1;
  while (width * width < length) width *= 2;
  const height = Math.ceil(length / width);
  const keys = Int32Array.from({ length: 6 }, (_, index) => keyAt(index));
  return (position) => {
    let row = Math.floor(position / width);
    let column = position - row * width;
    // Cycle walking: the last row may have cells beyond `length`. Repeating the rounds from there leads back in range.
    do {
      for (let key = 0; key < keys.length; key += 2) {
        column = (column + mix(row ^ (keys[key] as number))) & (width - 1);
        row += scaleHash(height, mix(column ^ (keys[key + 1] as number))) - height;
        // This is `% height`, with no division and no branch.
        row += height & (row >> 31);
      }
    } while (row * width + column >= length);
    return row * width + column;
  };
}

/** A random order of the integers below `length`, as a function of position. It takes O(1) time and memory. */
export function permutation(length: number, seed: number): (position: number) => number {
  const words = [seed, Math.floor(seed / WORD), length, Math.floor(length / WORD)];
  const keyAt = (index: number): number => words.reduce((hash, word) => mix(hash ^ word), mix(index + 1));
  return (length <= MAX_TABLE_LENGTH ? fisherYates : feistel)(length, keyAt);
}
