import type { Mark } from "../scan/scan.js";

const MAX_MARKS: number = 8192;

/** Places noted while scanning one version of a file, from which a later pass can start. */
export class LineIndex {
  #marks: Mark[] = [];
  #spacing: number = 0;

  constructor(readonly stamp: string) {}

  note(mark: Mark): void {
    if (mark.offset <= (this.#marks.at(-1)?.offset ?? 0) + this.#spacing) return;
    if (this.#marks.push({ ...mark }) < MAX_MARKS) return;
    // Thinning keeps memory flat at any file size.
    this.#marks = this.#marks.filter((_, index) => index % 2 === 1);
    this.#spacing = mark.offset / this.#marks.length;
  }

  /** The last place from which scanning on reaches the start of item `position`. */
  before(position: number): Mark | undefined {
    return this.#marks.findLast((mark) => mark.items < position);
  }
}
