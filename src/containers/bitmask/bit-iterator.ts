import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { SEEK } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { rawOf } from "../common/reactivity.js";
import { countBelow, lowestBit, popCount } from "./bit-words.js";
import type { Bits } from "./bits.js";

const NO_WORDS: Int32Array = new Int32Array(0);

/** Yields the positions of the set bits, lowest first. A bit that is set ahead of the iterator is yielded too. */
export class BitIterator extends TrackedIterator<number> {
  #words: Int32Array;
  #owner: { readonly _lenkit: Bits } | undefined;
  #index: number = 0;
  /** A mask of the bits of the current word that have not been visited. */
  #ahead: number = -1;
  #yielded: number = 0;
  /** The size of the mask when the iterator was made. */
  readonly #firstSize: number;
  /** How many bits are set in the first words. Only the length of a mask that has shrunk needs this. */
  #counted: { readonly words: number; readonly bits: number } | undefined;

  constructor(owner: { readonly _lenkit: Bits }) {
    super();
    const bits = owner._lenkit;
    this.#words = bits.words;
    this.#firstSize = bits.size;
    this.#owner = owner;
  }

  next(): IteratorResult<number, undefined> {
    const words = this.#words;
    let value: number | undefined;
    for (let index = this.#index; index < words.length; index = ++this.#index) {
      const word = (words[index] as number) & this.#ahead;
      if (word !== 0) {
        const bit = lowestBit(word);
        this.#ahead = -2 << bit;
        this.#yielded++;
        value = (index << 5) | bit;
        break;
      }
      this.#ahead = -1;
    }
    if (value === undefined) this.return();
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done: value === undefined } as IteratorResult<number, undefined>;
  }

  return(): IteratorResult<number, undefined> {
    this.#words = NO_WORDS;
    this.#owner = undefined;
    return doneResult();
  }

  [SEEK](rank: number): void {
    if (!this.#owner) return;
    const bits = rawOf(this.#owner._lenkit);
    const position = rank < bits.size ? bits.ranks().select(rank) : this.#words.length * 32;
    this.#index = position >>> 5;
    this.#ahead = -1 << position;
    this.#yielded = rank;
    this.#counted = { words: this.#index, bits: rank - countBelow(this.#words, position, this.#index) };
  }

  /**
   * A bit that the loop has cleared behind the iterator has left the size, so it must not be subtracted again. As for a `Set`
   * (see `KeyedIterator`), the correction never takes the length above what it would be if nothing had changed.
   */
  [LEN](): number {
    if (!this.#owner || this.#index >= this.#words.length) return 0;
    const { size } = this.#owner._lenkit;
    if (size >= this.#firstSize) return Math.max(0, size - this.#yielded);
    const ahead = Math.min(size - this.#bitsBehind(), this.#firstSize - this.#yielded);
    return Math.max(0, size - this.#yielded, ahead);
  }

  /** The set bits that the iterator has visited. Each word that it has left is counted only once, so this is O(1) amortised. */
  #bitsBehind(): number {
    const bits = (this.#counted?.bits ?? 0) + countBelow(this.#words, this.#index * 32, this.#counted?.words ?? 0);
    this.#counted = { words: this.#index, bits };
    return bits + popCount((this.#words[this.#index] as number) & ~this.#ahead);
  }
}
