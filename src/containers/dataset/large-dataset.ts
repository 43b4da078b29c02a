import { Seq } from "../../iter/seq.js";
import { LEN } from "../../protocol/symbols.js";
import type { Backend } from "./backend.js";
import { CountCache } from "./count-cache.js";
import { datasetPlan } from "./dataset-plan.js";
import { backendOf } from "./source-backend.js";

export interface LargeDatasetOptions {
  /** Counts without a pass. It may return a number, a bigint or a string of digits, as database drivers do. */
  readonly count?: (() => number | bigint | string) | undefined;
  /** A new value from this clears the cached count. Values are compared by `Object.is`, and dates by their time. */
  readonly version?: (() => unknown) | undefined;
  /** The most items that counting a one-shot source may keep for the pass that follows. The default is 10 million. */
  readonly maxBuffered?: number | undefined;
}

/**
 * A sequence that is counted once. The first `len` counts, by `count()` or else by one pass, and later ones use the
 * cache. A finished pass fills or corrects the cache for free.
 *
 * @example
 * const words = new LargeDataset(() => "to be or not".split(" "));
 * words.isCounted; // => false
 * len(words.chunks(3)); // => 2
 * words.isCounted; // => true
 */
export class LargeDataset<T> extends Seq<T, "exact"> {
  readonly #cache: CountCache;

  constructor(source: Iterable<T> | (() => Iterable<T>), options?: LargeDatasetOptions);
  /** @internal For the library's own datasets. */
  constructor(backend: Backend<T>);
  constructor(source: unknown, options: LargeDatasetOptions = {}) {
    const backend = backendOf<T>("new LargeDataset", source, options, false);
    const cache = new CountCache(backend);
    super(datasetPlan(backend.items, cache));
    this.#cache = cache;
  }

  /** Whether `len` would answer from the cache. */
  get isCounted(): boolean {
    return this._lenkit().#cache.current() !== undefined;
  }

  /** Clears the cached count. */
  invalidate(): void {
    this._lenkit().#cache.invalidate();
  }

  /** @internal */
  override [LEN](): number {
    return this._lenkit().#cache.unasked() ?? super[LEN]();
  }
}
