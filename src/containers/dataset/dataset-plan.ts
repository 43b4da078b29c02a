import { type Cursor, END, isSentinel, OneToOneCursor, type Pulled, WAIT } from "../../iter/core/cursor.js";
import type { Pass } from "../../iter/core/pass.js";
import { type Plan, stepPlan } from "../../iter/core/plan.js";
import { Waiter } from "../../iter/core/waiter.js";
import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../../protocol/bounds.js";
import { certainQuery, cheapQuery, type Query } from "../../protocol/query.js";
import { runAsync, runSync, type Task } from "../../support/task.js";
import type { CacheEntry, CountCache } from "./count-cache.js";
import { StrictCursor } from "./strict-cursor.js";

/** Checks the version before its first item, and keeps the count that it finds. A complete pass stores its own count. */
class DatasetCursor<T> extends OneToOneCursor<T, T> {
  #start: number = 0;
  /** The cache entry that the pass began with. `undefined` until the pass begins. */
  #entry: CacheEntry | undefined;
  #countAtStart: number | undefined;
  #checking: Waiter<CacheEntry> | undefined;

  constructor(
    source: Cursor<T>,
    private readonly cache: CountCache<T>,
    private readonly pass: Pass,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    if (!this.#entry && !this.#begin()) return WAIT;
    const item = this.source.pull();
    if (typeof item !== "symbol" || !isSentinel(item)) this.index++;
    else if (item === END) this.#finish();
    return item;
  }

  override bounds(query: Query): Bounds {
    // A count may be out of date, or may rest on a length that the source only claims.
    if (query === certainQuery) return this.source.bounds(query);
    // The cache of a one-shot source already answers with what remains.
    if (this.#isOneShot) return query.ask(this.cache);
    const count = this.#count;
    const whole = count === undefined ? query.ask(this.cache) : exactly(count);
    const hasExceededCount = this.index > whole.max && this.index > this.#start;
    return hasExceededCount ? UNKNOWN : plus(whole, -this.index);
  }

  override seek(position: number): void {
    this.#start = position;
    super.seek(position);
  }

  /** Preparing a file for random access also counts it, and the pass keeps that count. */
  override *prepareRandomAccess(): Task<boolean> {
    const entry = yield* this.cache.checkVersion();
    if (!(yield* super.prepareRandomAccess())) return false;
    this.#entry = entry;
    this.#countAtStart = entry.count = exactLength(this.source.bounds(cheapQuery));
    return true;
  }

  /** The count for a pass that has begun. A count that has reached the cache since then is newer than the pass. */
  get #count(): number | undefined {
    return this.#entry && (this.#countAtStart ?? this.cache.peek());
  }

  get #isOneShot(): boolean {
    return this.cache.source.items.oneShots().length > 0;
  }

  #begin(): boolean {
    const { cache } = this;
    const { items, hasVersion } = cache.source;
    if (items.async && hasVersion) this.#checking ??= new Waiter(this.pass);
    const entry = this.#checking?.startOrPoll(() => runAsync(cache.checkVersion())) ?? runSync(cache.checkVersion());
    if (entry === WAIT) return false;
    this.#entry = entry;
    this.#countAtStart = cache.peek();
    return true;
  }

  #finish(): void {
    if (this.index < (this.#count ?? 0) && !this.#isOneShot) this.pass.fellShort = true;
    if (this.#start === 0) (this.#entry as CacheEntry).count = this.index;
  }
}

export function datasetPlan<T>(cache: CountCache<T>): Plan<T> {
  const { items, strict } = cache.source;
  function open(input: Cursor<T>, pass: Pass): Cursor<T> {
    const cursor = new DatasetCursor(input, cache, pass);
    return strict ? new StrictCursor(cursor, cache, pass) : cursor;
  }
  const plan = stepPlan(items, open, items.seekability);
  plan.previewable = false;
  return plan;
}
