import type { Task } from "../../support/task.js";
import { fileError } from "../bytes/file-error.js";
import { HAS_TEXT, QUOTED } from "../scan/grammar.js";
import { borrowKernel, returnKernel } from "../scan/kernel.js";
import type { Mark, Scanner } from "../scan/scanner.js";
import { narrowUtf16, unitBytes, unitReader } from "./encoding.js";
import { openQuoteProblem } from "./problems.js";
import type { RowLimits } from "./row-limits.js";
import type { TextFile } from "./text-file.js";

export interface Skip {
  readonly scanner: Scanner;
  /** The item to stop in front of. */
  readonly position: number;
  readonly maxLineBytes: number;
  /** Checks the size of each CSV row, which only a count does. */
  readonly limits?: RowLimits | undefined;
  /** An index that records marks during the scan. */
  readonly index?: { readonly spacing: number; add(mark: Mark): void } | undefined;
  /** Stops at the first block that ends past this offset. */
  readonly lastOffset?: number | undefined;
  /** A list that records where every item ends. */
  readonly offsets?: { readonly length: number; add(end: Mark): void };
}

/**
 * Advances `file` and `mark` to the start of an item, or to the end of the file, without decoding. Counting, seeking
 * and indexing all use this scan.
 */
export function* skipItems(file: TextFile, mark: Mark, skip: Skip): Task<void> {
  const { scanner, position, maxLineBytes, index, limits, offsets, lastOffset = Infinity } = skip;
  const width = unitBytes(file.encoding);
  const kernel = borrowKernel();
  const { block } = kernel;
  // After a seek to a mark, the item is probably before the next mark, so the first read goes no further than that.
  let room = position === Infinity || !index ? block : block.subarray(0, index.spacing);
  /** The end of the last block in which an item ended. */
  let itemOffset = mark.offset;
  try {
    while (mark.items < position && mark.offset < lastOffset) {
      const length = yield* file.read(room);
      if (length === 0) {
        if (mark.state & QUOTED) throw fileError(file.raw.path, openQuoteProblem(), mark.quoteLine);
        if (!(mark.state & HAS_TEXT)) return;
        mark.items++;
        return offsets?.add(mark);
      }
      room = block;
      const { offset, items } = mark;
      const units = Math.floor(length / width);
      const original = width === 2 && position !== Infinity ? block.slice(0, length) : block;
      if (width === 2) narrowUtf16(block, units, unitReader(file.encoding));
      for (let at = 0; at < units; ) {
        const from = at;
        const before = limits && { ...mark };
        if (offsets) at = scanner.scanBytes(block, at, units, mark, mark.items + 1);
        else at = scanner.scan(kernel, at, Math.min(at + (index?.spacing ?? units), units), mark, position);
        mark.offset = offset + at * width;
        limits?.check(block.subarray(from, at), before as Mark, mark);
        if (offsets && offsets.length < mark.items) offsets.add(mark);
        if (mark.items >= position) return file.bytes.unread(original.subarray(at * width, length));
        index?.add(mark);
      }
      limits?.keep();
      // Half a code unit at the end is a line, which will fail to decode.
      if (units * width < length) mark.state |= HAS_TEXT;
      mark.offset = offset + length;
      if (mark.items > items || !(mark.state & HAS_TEXT)) itemOffset = mark.offset;
      else if (mark.state & QUOTED && mark.offset - itemOffset > maxLineBytes) {
        throw fileError(file.raw.path, openQuoteProblem(maxLineBytes), mark.quoteLine);
      }
    }
  } finally {
    returnKernel(kernel);
  }
}
