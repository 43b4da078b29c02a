import { AsyncSeq, type AsyncSource } from "../../iter/async-seq.js";
import { UNPROXIED } from "../../iter/sequence.js";
import { LEN } from "../../protocol/symbols.js";
import { checkBoolean, checkFunction, checkInteger, checkOptions } from "../../support/check.js";
import { CountCache } from "./count-cache.js";
import { datasetPlan } from "./dataset-plan.js";
import type { DatasetSource } from "./dataset-source.js";
import { IterableSource } from "./iterable-source.js";
import { datasetSourceOf, type LargeDatasetOptions } from "./large-dataset.js";
import { pagesPlan } from "./pages.js";

export interface AsyncLargeDatasetOptions extends Omit<LargeDatasetOptions, "count"> {
  /** Counts without a pass. It may return a number, a bigint or a string of digits, or a promise of one. */
  readonly count?: (() => number | bigint | string | PromiseLike<number | bigint | string>) | undefined;
}

export interface PagedOptions<T> extends Omit<AsyncLargeDatasetOptions, "maxBuffered"> {
  /** Reads up to `limit` rows from `offset`. It may return fewer; only an empty page ends a pass. */
  readonly page: (offset: number, limit: number) => readonly T[] | PromiseLike<readonly T[]>;
  /** The default is 1,000. */
  readonly pageSize?: number | undefined;
  /** Makes a pass that ends short of `count()`, or runs past it, a `LengthMismatchError`. */
  readonly strict?: boolean | undefined;
}

/**
 * `LargeDataset` with promises. `lenAsync` counts, once for concurrent callers, and `len` answers from then on.
 * Only `lenAsync` and a new pass ask `version()`.
 */
export class AsyncLargeDataset<T> extends AsyncSeq<T, "exact"> {
  readonly #cache: CountCache<T>;

  constructor(
    source: AsyncSource<T> | (() => AsyncSource<T> | PromiseLike<AsyncSource<T>>),
    options?: AsyncLargeDatasetOptions,
  );
  /** @internal For the library's own datasets. */
  constructor(source: DatasetSource<T>);
  constructor(source: unknown, options: AsyncLargeDatasetOptions = {}) {
    const cache = new CountCache(datasetSourceOf<T>("new AsyncLargeDataset", source, options, true));
    super(datasetPlan(cache));
    this.#cache = cache;
  }

  /**
   * A dataset that is read a page at a time. `drop`, `take`, `slice` and `shard` become offsets and limits.
   *
   * @example
   * const table = range(1000).toArray();
   * const rows = AsyncLargeDataset.paged({
   *   count: () => table.length,
   *   page: (offset, limit) => table.slice(offset, offset + limit),
   * });
   * await rows.drop(900).take(2).toArray(); // => [900, 901]
   */
  static paged<T>(options: PagedOptions<T>): AsyncLargeDataset<T> {
    const call = "AsyncLargeDataset.paged";
    checkOptions(call, options);
    const { page, pageSize = 1000, strict = false } = options;
    checkFunction(call, page, "page");
    if (checkBoolean(call, "strict", strict)) checkFunction(call, options.count, "count, which strict needs,");
    const pages = pagesPlan(page, checkInteger(call, "pageSize", pageSize, 1));
    return new AsyncLargeDataset(new IterableSource(call, pages, options, strict));
  }

  /** Whether `len` would answer from the cache. */
  get isCounted(): boolean {
    return this[UNPROXIED]().#cache.isCounted;
  }

  /** Clears the cached count. */
  invalidate(): void {
    this[UNPROXIED]().#cache.invalidate();
  }

  /** @internal */
  override [LEN](): number {
    return this[UNPROXIED]().#cache.peek() ?? super[LEN]();
  }
}
