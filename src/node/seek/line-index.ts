import { firstWhere } from "../../support/search.js";
import type { Mark } from "../scan/scanner.js";

const MAX_MARKS: number = 8192;

/** A sparse list of marks, recorded while scanning one version of a file. A later seek starts from the nearest mark. */
export class LineIndex {
  /** The least distance between two marks, in bytes. */
  spacing: number = 16 * 1024;
  #marks: Mark[] = [];

  add(mark: Mark): void {
    if (mark.offset < (this.#marks.at(-1)?.offset ?? 0) + this.spacing) return;
    if (this.#marks.push({ ...mark }) < MAX_MARKS) return;
    // Dropping every other mark keeps memory constant at any file size.
    this.#marks = this.#marks.filter((_, index) => index % 2 === 1);
    this.spacing *= 2;
  }

  /** The last mark before the start of item `position`. */
  markBefore(position: number): Mark | undefined {
    const marks = this.#marks;
    return marks[firstWhere(marks.length, (index) => (marks[index] as Mark).items >= position) - 1];
  }
}
