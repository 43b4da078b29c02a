import type { Task } from "../../support/task.js";
import type { ByteSource } from "./raw-file.js";

/** Makes the reads of a pipe like those of a regular file, which are short only at its end. */
export class FillingSource implements ByteSource {
  /** A terminal reports its end only once. */
  #hasEnded: boolean = false;

  constructor(private readonly source: ByteSource) {}

  *read(into: Uint8Array): Task<number> {
    let filled = 0;
    while (filled < into.length && !this.#hasEnded) {
      const length = yield* this.source.read(into.subarray(filled));
      this.#hasEnded = length === 0;
      filled += length;
    }
    return filled;
  }
}
