import { AsyncSeq } from "../../iter/async-seq.js";
import type { Pass } from "../../iter/core/pass.js";
import { NO_SEEK } from "../../iter/core/plan.js";
import { BatchCursor, batchPlan } from "../../iter/inputs/batches.js";
import { type Bounds, between } from "../../protocol/bounds.js";
import { checkCount, checkFunction, checkOptions, checkType } from "../../support/check.js";
import type { Later } from "../../support/later.js";
import { show } from "../../support/show.js";
import type { AsyncLargeDatasetOptions } from "./async-large-dataset.js";
import { contentKey } from "./content-key.js";
import { CountCache } from "./count-cache.js";
import { datasetPlan } from "./dataset-plan.js";
import { IterableSource } from "./iterable-source.js";

/** One page of an API, as the `page` option of `paginate` returns it. */
export interface CursorPage<T, C> {
  /** The items of this page. */
  readonly items: readonly T[];
  /** The cursor of the next page. Only `null` or `undefined` ends the pass. An empty page does not. */
  readonly next?: C | null | undefined;
  /** An estimate of the number of items that the whole pass will yield, from the `start` cursor on. */
  readonly total?: number | bigint | string | null | undefined;
}

/**
 * The options of `paginate`.
 *
 * @typeParam C - The type of a cursor.
 * @typeParam First - What `page` may receive, which includes `undefined` if there is no `start`.
 */
export interface PaginateOptions<T, C, First = C | undefined> {
  /** Fetches the page at `cursor`. */
  readonly page: (cursor: First) => Later<CursorPage<T, C>>;
  /**
   * Counts the items, so that `lenAsync` gives an exact length. A pass that disagrees throws a `LengthMismatchError`.
   * Default: the length is unknown.
   */
  readonly count?: AsyncLargeDatasetOptions["count"];
  /** The cursor of the first page. Default: `undefined`. */
  readonly start?: C | undefined;
}

const CALL: string = "paginate";

function cursorError(fault: string): RangeError {
  return new RangeError(`Cannot call ${CALL}(): page() returned ${fault}. After the last page, next must be null`);
}

class CursorPageCursor<T> extends BatchCursor<T> {
  #cursor: unknown;
  /** The content of the cursor last used, taken before `page` could change it. */
  #used: string | undefined;
  /**
   * The content of an earlier cursor. It is replaced whenever the number of pages reaches a power of two, so a cycle of any
   * length comes back to it before long. This is Brent's algorithm, and it needs no list of the cursors.
   */
  #checkpoint: string | undefined;
  #pageCount: number = 0;
  #fetched: number = 0;

  constructor(
    private readonly options: PaginateOptions<T, unknown>,
    private readonly latest: { total: number | undefined },
    pass: Pass,
  ) {
    super(pass);
    this.#cursor = options.start;
  }

  override bounds(): Bounds {
    const { total } = this.latest;
    return between(0, Infinity, total === undefined ? total : Math.max(0, total - this.#fetched + this.held));
  }

  protected async fetch(): Promise<readonly T[] | undefined> {
    const { page } = this.options;
    const cursor = this.#cursor;
    const key = contentKey(cursor);
    if (this.#used !== undefined) {
      if (cursor === null || cursor === undefined) return undefined;
      if (cursor === "") throw cursorError("an empty string as the next cursor");
      if (key === this.#used) throw cursorError(`the same cursor that it was given, ${show(cursor)}`);
      if (key === this.#checkpoint) throw cursorError(`the same cursor as for an earlier page, ${show(cursor)}`);
    }
    this.#used = key;
    if (Number.isInteger(Math.log2(++this.#pageCount))) this.#checkpoint = key;
    const result = await page(cursor);
    const isPage = Object(result) === result && !Array.isArray(result);
    checkType(CALL, "what page() returns", "{ items, next }", result, isPage);
    const { items, next, total } = result;
    checkType(CALL, "a page's items", "an array", items, Array.isArray(items));
    if (total !== null && total !== undefined) this.latest.total = checkCount(CALL, "a page's total", total);
    this.#cursor = next;
    this.#fetched += items.length;
    return items;
  }
}

/**
 * Yields the items of an API that is paged by cursor. Each page is fetched when the previous one is used up.
 *
 * Length: `count()`. Without `count`, the length is unknown, and the pages' `total` is an estimate.
 *
 * @throws `RangeError`, during a pass, if `next` is an empty string or if the cursors go round in a cycle.
 * @example
 * const letters = paginate({
 *   start: 0,
 *   page: async (at) => ({ items: [..."abcde"].slice(at, at + 2), next: at < 4 ? at + 2 : null }),
 * });
 * await letters.toArray(); // => ["a", "b", "c", "d", "e"]
 */
export function paginate<T, C>(options: PaginateOptions<T, C, C> & { start: C; count: object }): AsyncSeq<T, "exact">;
/** Pages from the cursor `start`, with an unknown length. */
export function paginate<T, C>(options: PaginateOptions<T, C, C> & { start: C }): AsyncSeq<T, "unknown">;
/** Pages from the cursor `undefined`, with the length that `count` gives. A cursor with no annotation is a string. */
export function paginate<T>(
  options: PaginateOptions<T, unknown, string | undefined> & { start?: undefined; count: object },
): AsyncSeq<T, "exact">;
/** Pages from the cursor `undefined`, with an unknown length. A cursor with no annotation is a string. */
export function paginate<T>(
  options: PaginateOptions<T, unknown, string | undefined> & { start?: undefined },
): AsyncSeq<T, "unknown">;
/** Pages from the cursor `undefined`, with cursors of any type and the length that `count` gives. */
export function paginate<T, C>(options: PaginateOptions<T, C> & { count: object }): AsyncSeq<T, "exact">;
/** Pages from the cursor `undefined`, with cursors of any type and an unknown length. */
export function paginate<T, C>(options: PaginateOptions<T, C>): AsyncSeq<T, "unknown">;
export function paginate<T>(options: PaginateOptions<T, unknown, never>): AsyncSeq<T> {
  checkOptions(CALL, options, "count");
  const { page, count, start } = options as PaginateOptions<T, unknown>;
  checkFunction(CALL, page, "page");
  const latest = { total: undefined };
  const pages = batchPlan((pass) => new CursorPageCursor({ page, start }, latest, pass), NO_SEEK);
  return new AsyncSeq(count ? datasetPlan(new CountCache(new IterableSource(CALL, pages, { count }, true))) : pages);
}
