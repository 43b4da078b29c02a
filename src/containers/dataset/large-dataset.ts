import { type AsyncDriver, isFiniteOneShot } from "../../iter/core/plan.js";
import { Seq } from "../../iter/seq.js";
import { UNPROXIED } from "../../iter/sequence.js";
import { sourceOf } from "../../iter/steps/source-of.js";
import { LEN } from "../../protocol/symbols.js";
import { checkInteger, checkOptions } from "../../support/check.js";
import { CountCache } from "./count-cache.js";
import { datasetPlan } from "./dataset-plan.js";
import { DatasetSource } from "./dataset-source.js";
import { IterableSource, type SourceOptions } from "./iterable-source.js";
import { OneShotSource } from "./one-shot-source.js";
import { ReuseProbe } from "./reuse-probe.js";

/** The options of a `LargeDataset`. */
export interface LargeDatasetOptions {
  /**
   * Counts the items without reading them. It may return a number, a bigint or a string of digits, as database drivers
   * do. Default: the items are counted by one pass.
   */
  readonly count?: (() => number | bigint | string) | undefined;
  /**
   * Returns a value that changes when the items do, which clears the cached count. Values are compared by `Object.is`,
   * and dates by their time. Default: the count is kept until `invalidate()`.
   */
  readonly version?: (() => unknown) | undefined;
  /**
   * The most items that counting a one-shot source may store for the pass that follows. It may be up to 30 million.
   * Default: 10 million.
   */
  readonly maxBuffered?: number | undefined;
}

const DEFAULT_MAX_BUFFERED: number = 10_000_000;
/** This is below the capacity of a replay buffer, because a count reads one item past its limit. */
const HIGHEST_MAX_BUFFERED: number = 30_000_000;

/** Chooses how to count the argument of a dataset's constructor, by whether it can be iterated twice. */
export function datasetSourceOf<T>(
  call: string,
  source: unknown,
  options: SourceOptions & Pick<LargeDatasetOptions, "maxBuffered">,
  async?: AsyncDriver,
): DatasetSource<T> {
  if (source instanceof DatasetSource) return source;
  const plan = sourceOf<T>(call, source, async);
  checkOptions(call, options);
  const { maxBuffered = DEFAULT_MAX_BUFFERED } = options;
  checkInteger(call, "maxBuffered", maxBuffered, 0, HIGHEST_MAX_BUFFERED);
  if (plan.oneShots().some(isFiniteOneShot)) return new OneShotSource(call, plan, options, maxBuffered);
  const probeSize = options.count ? 0 : plan.probeBufferSize();
  if (probeSize === 0) return new IterableSource(call, plan, options);
  return new ReuseProbe(call, plan, options, Math.min(probeSize, maxBuffered));
}

/**
 * A sequence that is expensive to count, and so is counted once. The first `len` calls `count()` or makes one pass, and
 * later calls use the cached count. A complete pass also fills or corrects the cache.
 *
 * @example
 * const words = new LargeDataset(() => "to be or not".split(" "));
 * words.isCounted; // => false
 * len(words.chunks(3)); // => 2
 * words.isCounted; // => true
 */
export class LargeDataset<T> extends Seq<T, "exact"> {
  readonly #cache: CountCache<T>;

  /** Wraps an iterable, or a function that returns one for each pass. Nothing is read yet. */
  constructor(source: Iterable<T> | (() => Iterable<T>), options?: LargeDatasetOptions);
  /** @internal For the library's own datasets. */
  constructor(source: DatasetSource<T>);
  constructor(source: unknown, options: LargeDatasetOptions = {}) {
    const cache = new CountCache(datasetSourceOf<T>("new LargeDataset", source, options));
    super(datasetPlan(cache));
    this.#cache = cache;
  }

  /** Whether a count is cached, so that `len` would answer at once. */
  get isCounted(): boolean {
    return this[UNPROXIED]().#cache.isCounted;
  }

  /** Clears the cached count. */
  invalidate(): void {
    this[UNPROXIED]().#cache.invalidate();
  }

  /** @internal Reading the cache directly is several times faster than opening a cursor to ask it. */
  override [LEN](): number {
    const cache = this[UNPROXIED]().#cache;
    return (cache.checksEachTime ? undefined : cache.peek()) ?? super[LEN]();
  }
}
