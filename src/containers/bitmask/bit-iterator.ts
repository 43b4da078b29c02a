import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { SEEK } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { rawOf } from "../common/reactivity.js";
import { lowestBit } from "./bit-words.js";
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

  constructor(owner: { readonly _lenkit: Bits }) {
    super();
    this.#words = owner._lenkit.words;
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
  }

  [LEN](): number {
    return this.#owner && this.#index < this.#words.length ? Math.max(0, this.#owner._lenkit.size - this.#yielded) : 0;
  }
}
