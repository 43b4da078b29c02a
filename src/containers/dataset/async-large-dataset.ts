import { AsyncSeq, type AsyncSource } from "../../iter/async-seq.js";
import { ASYNC } from "../../iter/inputs/async-plans.js";
import { UNPROXIED } from "../../iter/sequence.js";
import { LEN } from "../../protocol/symbols.js";
import { checkBoolean, checkFunction, checkInteger, checkOptions } from "../../support/check.js";
import { CountCache } from "./count-cache.js";
import { datasetPlan } from "./dataset-plan.js";
import type { DatasetSource } from "./dataset-source.js";
import { IterableSource } from "./iterable-source.js";
import { datasetSourceOf, type LargeDatasetOptions } from "./large-dataset.js";
import { pagesPlan } from "./pages.js";

/** The options of an `AsyncLargeDataset`. `version` may also return a promise. */
export interface AsyncLargeDatasetOptions extends Omit<LargeDatasetOptions, "count"> {
  /**
   * Counts the items without reading them. It may return a number, a bigint or a string of digits, or a promise of one.
   * Default: the items are counted by one pass.
   */
  readonly count?: (() => number | bigint | string | PromiseLike<number | bigint | string>) | undefined;
}

/** The options of `AsyncLargeDataset.paged`. */
export interface PagedOptions<T> extends Omit<AsyncLargeDatasetOptions, "maxBuffered"> {
  /** Reads up to `limit` rows from `offset`. It may return fewer, because only an empty page ends a pass. */
  readonly page: (offset: number, limit: number) => readonly T[] | PromiseLike<readonly T[]>;
  /** The most rows to ask for at once. Default: 1,000. */
  readonly pageSize?: number | undefined;
  /**
   * Makes each pass call `count()` afresh, and throw a `LengthMismatchError` if it finds more or fewer rows. Default:
   * `false`.
   */
  readonly strict?: boolean | undefined;
}

/**
 * An async sequence that is counted once. `lenAsync` counts it, and concurrent callers share one count. From then on,
 * `len` answers from the cache. Only `lenAsync` and a new pass call `version()`.
 */
export class AsyncLargeDataset<T> extends AsyncSeq<T, "exact"> {
  readonly #cache: CountCache<T>;

  /** Wraps an async source, or a function that returns one for each pass. Nothing is read yet. */
  constructor(
    source: AsyncSource<T> | (() => AsyncSource<T> | PromiseLike<AsyncSource<T>>),
    options?: AsyncLargeDatasetOptions,
  );
  /** @internal For the library's own datasets. */
  constructor(source: DatasetSource<T>);
  constructor(source: unknown, options: AsyncLargeDatasetOptions = {}) {
    const cache = new CountCache(datasetSourceOf<T>("new AsyncLargeDataset", source, options, ASYNC));
    super(datasetPlan(cache));
    this.#cache = cache;
  }

  /**
   * Creates a dataset that is read a page at a time. `drop`, `take`, `slice` and `shard` become offsets and limits.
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

  /** Whether a count is cached, so that `len` would answer at once. */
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
