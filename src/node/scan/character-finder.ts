import { borrowKernel, returnKernel } from "./kernel.js";

/** Below this a text is not worth the kernel's while. Above the other, its list would not fit beside it. */
const MIN_LENGTH: number = 1024;
const MAX_LENGTH: number = 48 * 1024;
const LIST_START: number = 64 * 1024;

/** On V8's one-byte strings this test answers without a scan. */
const WIDE: RegExp = /[\u0100-\uffff]/;
const NO_POSITIONS: Int32Array = new Int32Array(0);

/** Finds one ASCII character again and again in a text. Listing its places at once is faster than an `indexOf` for each. */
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

  /** The first place at or after `from`, or the text's length. `from` must not go back. */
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
