import { countBelow, nthBit } from "./bit-words.js";

/** A question scans at most one block, and the index takes 7 bytes for each. */
const BLOCK_BITS: number = 512;
const BLOCK_WORDS: number = BLOCK_BITS / 32;

/**
 * Converts between the position of a set bit and its rank, which is the number of set bits below it. A write only marks its
 * block, and the next question counts the marked blocks again.
 *
 * The counts are added up in a Fenwick tree. Entry `i`, counting from 1, is the sum of the `i & -i` blocks that end with block
 * `i`. So a change to one block, or the sum of the blocks before one, takes one step for each binary digit of `i`.
 */
export class RankIndex {
  /** The number of set bits that each block had when it was last counted. */
  private readonly counts: Int16Array;
  private readonly sums: Int32Array;
  private readonly isMarked: Uint8Array;
  private marked: number[] = [];

  constructor(private readonly words: Int32Array) {
    const blockCount = Math.floor(words.length / BLOCK_WORDS) + 1;
    this.counts = new Int16Array(blockCount);
    this.sums = new Int32Array(blockCount + 1);
    this.isMarked = new Uint8Array(blockCount);
    const { counts, sums } = this;
    for (let entry = 1; entry <= blockCount; entry++) {
      counts[entry - 1] = this.countOf(entry - 1);
      sums[entry] = (sums[entry] as number) + (counts[entry - 1] as number);
      const above = entry + (entry & -entry);
      if (above <= blockCount) sums[above] = (sums[above] as number) + (sums[entry] as number);
    }
  }

  markBit(position: number): void {
    const block = (position / BLOCK_BITS) | 0;
    if (this.isMarked[block]) return;
    this.isMarked[block] = 1;
    this.marked.push(block);
  }

  markRange(start: number, end: number): void {
    for (let position = start - (start % BLOCK_BITS); position < end; position += BLOCK_BITS) this.markBit(position);
  }

  rank(position: number): number {
    const sums = this.updatedSums();
    const block = Math.floor(position / BLOCK_BITS);
    let rank = countBelow(this.words, position, block * BLOCK_WORDS);
    for (let entry = block; entry > 0; entry &= entry - 1) rank += sums[entry] as number;
    return rank;
  }

  /** The position of the set bit that has this rank. There must be one. */
  select(rank: number): number {
    const sums = this.updatedSums();
    let block = 0;
    let left = rank;
    for (let step = 1 << (31 - Math.clz32(sums.length)); step > 0; step >>= 1) {
      if (block + step >= sums.length || (sums[block + step] as number) > left) continue;
      block += step;
      left -= sums[block] as number;
    }
    return nthBit(this.words, left, block * BLOCK_WORDS);
  }

  private countOf(block: number): number {
    const end = Math.min((block + 1) * BLOCK_BITS, this.words.length * 32);
    return countBelow(this.words, end, block * BLOCK_WORDS);
  }

  private updatedSums(): Int32Array {
    const { counts, sums } = this;
    if (this.marked.length === 0) return sums;
    for (const block of this.marked) {
      const change = this.countOf(block) - (counts[block] as number);
      counts[block] = (counts[block] as number) + change;
      this.isMarked[block] = 0;
      for (let entry = block + 1; entry < sums.length; entry += entry & -entry) {
        sums[entry] = (sums[entry] as number) + change;
      }
    }
    this.marked = [];
    return sums;
  }
}
