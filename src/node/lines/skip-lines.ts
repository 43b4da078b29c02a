import type { Task } from "../../support/task.js";
import { borrowKernel, returnKernel } from "../scan/kernel.js";
import { type Mark, scanBlock, scanBytes } from "../scan/scan.js";
import { narrow, unitBytes, unitReader } from "../text/encoding.js";
import type { TextFile } from "../text/text-file.js";

export interface Skip {
  readonly skipBlank: boolean;
  /** The item to stop in front of. */
  readonly position: number;
  /** Called after each whole block. Returning `true` stops there. */
  readonly onBlock?: ((mark: Mark) => unknown) | undefined;
}

/** Moves `file` and `mark` on, without decoding, to the start of an item or to the end. Counting and seeking both do this. */
export function* skipLines(file: TextFile, mark: Mark, { skipBlank, position, onBlock }: Skip): Task<void> {
  const width = unitBytes(file.encoding);
  const kernel = borrowKernel();
  const { block } = kernel;
  try {
    while (mark.items < position) {
      const length = yield* file.read(block);
      if (length === 0) {
        if (mark.hasText) mark.items++;
        return;
      }
      const units = Math.floor(length / width);
      const original = width === 2 && position !== Infinity ? block.slice(0, length) : block;
      if (width === 2) narrow(block, units, unitReader(file.encoding));
      const before = { ...mark };
      scanBlock(kernel, units, mark, skipBlank);
      if (mark.items >= position) {
        const used = scanBytes(block, 0, units, Object.assign(mark, before), skipBlank, position) * width;
        file.unread(original.subarray(used, length));
        mark.offset += used;
        return;
      }
      // Half a code unit at the end is a line, which will fail to decode.
      mark.hasText ||= units * width < length;
      mark.offset += length;
      if (onBlock?.(mark) === true) return;
    }
  } finally {
    returnKernel(kernel);
  }
}
