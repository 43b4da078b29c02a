import { checkIndex, checkInteger } from "../../support/check.js";
import { show } from "../../support/show.js";
import { fillBits, wordsFor } from "./bit-words.js";

/** A Bitmask's words, and the writes that keep their count. */
export class Bits {
  readonly words: Int32Array;
  size: number = 0;

  constructor(readonly capacity: number) {
    this.words = wordsFor(capacity);
  }

  /**
   * Returns the words for reading. Vue cannot observe a typed array, so this also reads `size`, which Vue can observe
   * and which every change updates.
   */
  read(): Int32Array {
    void this.size;
    return this.words;
  }

  has(position: number): boolean {
    return this.isInRange(position) && ((this.read()[position >>> 5] as number) & (1 << position)) !== 0;
  }

  set(position: number): void {
    const word = this.wordAt("set", position);
    this.words[position >>> 5] = word | (1 << position);
    // Arithmetic on the old bit avoids a branch that the processor could not predict.
    this.size += (~word >>> position) & 1;
  }

  clear(position: number): void {
    const word = this.wordAt("clear", position);
    this.words[position >>> 5] = word & ~(1 << position);
    this.size -= (word >>> position) & 1;
  }

  toggle(position: number): void {
    const word = this.wordAt("toggle", position);
    this.words[position >>> 5] = word ^ (1 << position);
    this.size += 1 - 2 * ((word >>> position) & 1);
  }

  fill(call: string, start: number, end: number, set: boolean): void {
    checkInteger(call, "start", start, 0, this.capacity);
    checkInteger(call, "end", end, start, this.capacity);
    this.size += fillBits(this.words, start, end, set);
  }

  empty(): void {
    this.words.fill(0);
    this.size = 0;
  }

  private isInRange(position: number): boolean {
    return typeof position === "number" && position >>> 0 === position && position < this.capacity;
  }

  private wordAt(verb: string, position: number): number {
    if (!this.isInRange(position)) this.throwOutOfRange(verb, position);
    return this.words[position >>> 5] as number;
  }

  private throwOutOfRange(verb: string, position: number): never {
    checkIndex(`Bitmask.${verb}Bit`, position, "the position");
    throw new RangeError(`Cannot ${verb} bit ${show(position)}: the Bitmask's capacity is ${this.capacity}`);
  }
}
