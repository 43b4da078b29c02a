import { EVERY_LINE } from "../../node/formats/line-format.js";
import { HAS_TEXT } from "../../node/scan/grammar.js";
import { borrowKernel, type Kernel } from "../../node/scan/kernel.js";
import type { Mark } from "../../node/scan/scanner.js";

/** Counts the lines in a series of bytes, as they are: nothing is inflated or decoded. */
export class LineCounter {
  readonly #kernel: Kernel = borrowKernel();
  readonly #mark: Mark = { offset: 0, endings: 0, items: 0, state: 0, quoteLine: 0 };

  /** Read the next bytes into the start of this, and then call `scan`. */
  get block(): Uint8Array {
    return this.#kernel.block;
  }

  /** Returns how many lines end within the first `length` bytes of the block. */
  scan(length: number): number {
    const before = this.#mark.items;
    EVERY_LINE.scan(this.#kernel, 0, length, this.#mark, Infinity);
    return this.#mark.items - before;
  }

  /** Returns 1 if the bytes so far end in a line that has no ending, and otherwise 0. */
  unendedLines(): number {
    return this.#mark.state & HAS_TEXT ? 1 : 0;
  }
}
