import { DATASETS, type DatasetCount } from "../../protocol/private-hooks.js";
import { ASYNC_LEN, LEN } from "../../protocol/symbols.js";
import { type AbortSignalLike, type PlatformAbortSignal, type SignalOptions, signalOf } from "../../support/abort.js";
import { checkFunction, checkIndex, checkInteger, checkOptions } from "../../support/check.js";
import { CONTENTS, EQUALITY_VIEW } from "../../support/contents.js";
import { INSPECT } from "../../support/inspect.js";
import type { Later } from "../../support/later.js";
import { Container, readBehindProxy, unproxied } from "../common/container.js";
import { Listeners } from "../common/listeners.js";
import { announce, type Channel, isReadonly, rawOf, withoutReadonly, wrapLike } from "../common/reactivity.js";
import { PageLoader } from "./page-loader.js";
import { RecentPages } from "./recent-pages.js";

/** The options of a `PageCache`. */
export interface PageCacheOptions<T> {
  /** Counts the rows. It may return a number, a bigint or a string of digits, or a promise of one. */
  readonly count: () => Later<number | bigint | string>;
  /**
   * Reads up to `limit` rows from `offset`. If it returns fewer, it is called again for the rest, until it returns none. `signal`
   * aborts once no load needs those rows.
   */
  readonly page: (offset: number, limit: number, options: { signal: PlatformAbortSignal }) => Later<readonly T[]>;
  /** The number of rows in a page. Default: 100. */
  readonly pageSize?: number | undefined;
  /** The most pages to keep. Beyond that, the page that was used longest ago is evicted. Default: 100. */
  readonly maxPages?: number | undefined;
}

/** The most entries that a `Map` can hold. */
const MAX_PAGES: number = 2 ** 24;

const UNCOUNTED: DatasetCount = {
  noLengthReason: "it has not been counted. Await lenAsync() or load() first, or use tryLen()",
  mayBeStale: false,
  needsBlockingCount: false,
};

/**
 * The rows of a paged API or a file, for a virtual list. It knows how many rows there are, and keeps the pages that were used last.
 * Its length is known once `lenAsync` or the first `load` has counted the rows. It is not iterable.
 *
 * @example
 * const rows = new PageCache({ count: () => 1e6, page: (offset, limit) => range(offset, offset + limit).toArray() });
 * rows.peek(500); // => undefined
 * await rows.load(499, 502); // => [499, 500, 501]
 * [len(rows), rows.peek(500)]; // => [1000000, 500]
 */
export class PageCache<T> extends Container {
  readonly #loader: PageLoader<T>;
  readonly #maxRows: number;
  readonly #listeners: Listeners = new Listeners("PageCache.subscribe");
  /**
   * Vue's proxy of the object through which changes are announced. It is stored when Vue reads the cache, because a page arrives
   * outside any method call, when there is no proxied `this` to get it from.
   */
  #channel: Channel | undefined = undefined;

  /** Creates an empty cache. Nothing is read yet. */
  constructor(options: PageCacheOptions<T>) {
    const call = "new PageCache";
    checkOptions(call, options);
    const { count, page, pageSize = 100, maxPages = 100 } = options;
    checkFunction(call, count, "count");
    checkFunction(call, page, "page");
    super();
    this.#maxRows =
      checkInteger(call, "pageSize", pageSize, 1) * checkInteger(call, "maxPages", maxPages, 1, MAX_PAGES);
    const source = { count: count.bind(options), page: page.bind(options) };
    this.#loader = new PageLoader(source, pageSize, new RecentPages(maxPages), () => {
      if (this.#channel) announce(this.#channel);
      this.#listeners.notify();
    });
  }

  /** A number that grows with each change: when the count or a page arrives, and at `invalidate`. */
  get revision(): number {
    return this.trackedLoader().revision;
  }

  /**
   * Calls `listener` after each change, and returns a function that unsubscribes it. `subscribe` is bound to the cache and keeps
   * its identity, so it can be given to React's `useSyncExternalStore`.
   */
  get subscribe(): (listener: () => void) => () => void {
    return unproxied(this).#listeners.subscribe;
  }

  /**
   * Resolves to the rows from `start` up to `end`, or up to the last row. It fetches the pages that are not cached, and shares its
   * requests with other loads. It rejects if one of its requests fails, or if `signal` aborts. An aborted load may be ignored.
   *
   * @throws `RangeError` if `end` is below `start`, or if the range has more than `pageSize × maxPages` rows.
   */
  load(start: number, end: number, options?: SignalOptions): Promise<T[]> {
    const call = "PageCache.load";
    const cache = unproxied(this);
    checkInteger(call, "start", start);
    checkInteger(call, "end", end, start);
    if (end - start > cache.#maxRows) {
      throw new RangeError(
        `Cannot call ${call}(): the range from ${start} to ${end} is wider than the cache, which holds ${cache.#maxRows} rows. ` +
          "Raise maxPages",
      );
    }
    return cache.#loader.load(start, end, signalOf(call, options));
  }

  /** Returns the row at `index` if it is cached, and otherwise `undefined`. It never fetches, but counts as a use of the page. */
  peek(index: number): T | undefined {
    checkIndex("PageCache.peek", index);
    const { pages, pageSize } = this.trackedLoader();
    const row = pages.use(Math.floor(index / pageSize))?.[index % pageSize];
    return #loader in this ? row : wrapLike((this as this)[EQUALITY_VIEW], row);
  }

  /** Forgets the count and the pages, and aborts the requests. Each running load starts again. */
  invalidate(): void {
    if (!isReadonly(this)) unproxied(this).#loader.invalidate();
  }

  /** Returns the number of rows. `len` calls this, and throws until the rows have been counted. */
  [LEN](): number {
    return this.trackedLoader().count as number;
  }

  /** Counts the rows, unless that has been done. `lenAsync` calls this. */
  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<number> {
    const loader = unproxied(this).#loader;
    // An empty load waits only for the count.
    while (loader.count === undefined) await loader.load(0, 0, signal);
    return loader.count;
  }

  /** @internal */
  [DATASETS](): readonly DatasetCount[] {
    return this.trackedLoader().count === undefined ? [UNCOUNTED] : [];
  }

  /** @internal */
  override [CONTENTS](): unknown {
    const { count, pages } = this.trackedLoader();
    return { count, pages: pages.toObject() };
  }

  /** @internal */
  [INSPECT](): string {
    return `PageCache(${this.trackedLoader().count ?? "?"})`;
  }

  /** @internal Returns the loader for reading. If Vue is computing something, that computation comes to depend on the cache. */
  private trackedLoader(): PageLoader<T> {
    if (#loader in this) return this.#loader;
    const cache = readBehindProxy(this as this);
    const channel = withoutReadonly((this as this)[EQUALITY_VIEW]);
    if (rawOf(channel) !== channel) cache.#channel = channel;
    return cache.#loader;
  }
}
