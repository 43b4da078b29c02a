// Calls the user's `count` and `page`, and checks their replies.

import type { PlatformAbortSignal } from "../../support/abort.js";
import { checkCount, checkType } from "../../support/check.js";
import type { Later } from "../../support/later.js";

const CALL: string = "PageCache.load";

export interface PageSource<T> {
  readonly count: () => unknown;
  readonly page: (offset: number, limit: number, options: { signal: PlatformAbortSignal }) => Later<readonly T[]>;
}

export async function readCount({ count }: PageSource<unknown>): Promise<number> {
  return checkCount(CALL, "what count() returns", await count());
}

/** Reads the rows from `start` up to `end`. A short reply may mean that the server caps its pages, so only an empty one is the end. */
export async function readRows<T>(
  { page }: PageSource<T>,
  start: number,
  end: number,
  signal: AbortSignal,
): Promise<T[]> {
  const rows: T[] = [];
  while (start + rows.length < end && !signal.aborted) {
    const offset = start + rows.length;
    const limit = end - offset;
    const reply = await page(offset, limit, { signal });
    checkType(CALL, "what page() returns", "an array", reply, Array.isArray(reply));
    if (reply.length > limit) {
      throw new RangeError(
        `Cannot call ${CALL}(): page(${offset}, ${limit}) returned ${reply.length} rows, which exceeds its limit`,
      );
    }
    if (reply.length === 0) break;
    for (const row of reply) rows.push(row);
  }
  return rows;
}
