import type { Pass } from "../../iter/core/pass.js";
import { type Plan, SEEK_ONCE } from "../../iter/core/plan.js";
import { BatchCursor, batchPlan } from "../../iter/inputs/batches.js";
import { checkType } from "../../support/check.js";

export type Page<T> = (offset: number, limit: number) => readonly T[] | PromiseLike<readonly T[]>;

class PageCursor<T> extends BatchCursor<T> {
  #offset: number = 0;
  #end: number = Infinity;

  constructor(
    private readonly page: Page<T>,
    private readonly pageSize: number,
    pass: Pass,
  ) {
    super(pass);
  }

  seek(position: number): void {
    this.#offset = position;
  }

  limit(position: number): void {
    this.#end = position;
  }

  /** Only an empty page is the end: a short one may mean that the server caps its pages. */
  protected async fetch(): Promise<readonly T[] | undefined> {
    const { page } = this;
    if (!Number.isSafeInteger(this.#offset)) return undefined;
    const rows = await page(this.#offset, Math.min(this.pageSize, this.#end - this.#offset));
    checkType("AsyncLargeDataset.paged", "what page() returns", "an array", rows, Array.isArray(rows));
    this.#offset += rows.length;
    return rows.length > 0 ? rows : undefined;
  }
}

export function pagesPlan<T>(page: Page<T>, pageSize: number): Plan<T> {
  return batchPlan((pass) => new PageCursor(page, pageSize, pass), SEEK_ONCE);
}
