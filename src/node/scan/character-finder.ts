import { borrowKernel, returnKernel } from "./kernel.js";

/**
 * The kernel is used for texts between these lengths. A shorter text is faster with `indexOf`. For a longer text, the
 * list of positions would not fit in the kernel's memory.
 */
const MIN_LENGTH: number = 1024;
const MAX_LENGTH: number = 48 * 1024;
const LIST_START: number = 64 * 1024;

/** Matches a character above U+00FF. V8 answers without a scan if the string is stored with one byte per character. */
const WIDE: RegExp = /[\u0100-\uffff]/;
const NO_POSITIONS: Int32Array = new Int32Array(0);

/**
 * Finds successive occurrences of one ASCII character in a text. Listing all positions at once with SIMD is faster than
 * calling `indexOf` for each.
 */
export class CharacterFinder {
  readonly #character: string;
  #text: string = "";
  #list: Int32Array = NO_POSITIONS;
  #listed: number = 0;
  #passed: number = 0;

  constructor(private readonly code: number) {
    this.#character = String.fromCharCode(code);
  }

  setText(text: string): void {
    this.#text = text;
    this.#listed = this.#passed = 0;
    if (text.length < MIN_LENGTH || text.length > MAX_LENGTH) return;
    const kernel = borrowKernel();
    const { simd, block } = kernel;
    if (simd) {
      Buffer.from(block.buffer, block.byteOffset, text.length).write(text, "latin1");
      block.fill(~this.code, text.length, text.length + 16);
      let list = new Int32Array(
        block.buffer,
        LIST_START,
        (simd.listPlaces(text.length, this.code, LIST_START) - LIST_START) / 4,
      );
      // Only the low byte of each code unit was searched.
      if (WIDE.test(text)) list = list.filter((place) => text.charCodeAt(place) === this.code);
      if (this.#list.length < list.length) this.#list = new Int32Array(list.length * 2);
      this.#list.set(list);
      this.#listed = list.length;
    }
    returnKernel(kernel);
  }

  /** The first occurrence at or after `from`, or the text's length. `from` must not decrease between calls. */
  next(from: number): number {
    const text = this.#text;
    while (this.#passed < this.#listed) {
      const place = this.#list[this.#passed++] as number;
      if (place >= from) return place;
    }
    const place = text.indexOf(this.#character, from);
    return place < 0 ? text.length : place;
  }
}
