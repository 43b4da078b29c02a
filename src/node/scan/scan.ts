// Counting lines in bytes, without decoding them.
import type { Kernel } from "./kernel.js";

export const LF: number = 10;
export const CR: number = 13;

export function isEnding(unit: number | undefined): boolean {
  return unit === LF || unit === CR;
}

/** A place in a file, with all that is needed to scan on from there. */
export interface Mark {
  /** In bytes, after any decompression. */
  offset: number;
  /** Line endings passed. CRLF counts at its CR, so nothing depends on a byte still to come. */
  endings: number;
  /** Lines passed that the dataset yields. */
  items: number;
  afterCr: boolean;
  /** Whether the open line would be an item if it ended here. */
  hasText: boolean;
}

/** Scans one byte at a time, stopping once `mark.items` is `limit`. Returns where it stopped. */
export function scanBytes(
  bytes: Uint8Array,
  from: number,
  to: number,
  mark: Mark,
  skipBlank: boolean,
  limit: number = Infinity,
): number {
  let { endings, items, afterCr, hasText } = mark;
  let at = from;
  while (at < to && items < limit) {
    const byte = bytes[at++];
    if (!isEnding(byte)) hasText ||= !skipBlank || (byte !== 32 && byte !== 9);
    else if (byte === CR || !afterCr) {
      endings++;
      if (hasText || !skipBlank) items++;
      hasText = false;
    }
    afterCr = byte === CR;
  }
  Object.assign(mark, { endings, items, afterCr, hasText });
  return at;
}

/** Scans the first `length` bytes of the kernel's block. */
export function scanBlock({ block, simd }: Kernel, length: number, mark: Mark, skipBlank: boolean): void {
  const whole = simd ? length & ~63 : 0;
  if (simd && whole > 0) {
    const last = block[whole - 1];
    // The kernel sees no CR before the block, and does not count one at its very end.
    const endings = simd.countEndings(whole) - Number(mark.afterCr && block[0] === LF) + Number(last === CR);
    const [items, hasText] = skipBlank ? simd.countTextLines(whole, mark.hasText) : [endings, !isEnding(last)];
    mark.endings += endings;
    mark.items += items;
    mark.afterCr = last === CR;
    mark.hasText = Boolean(hasText);
  }
  scanBytes(block, whole, length, mark, skipBlank);
}
