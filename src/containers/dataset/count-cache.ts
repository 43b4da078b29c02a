import { type Bounds, exactly } from "../../protocol/bounds.js";
import { DATASETS, type DatasetCount, KNOWN_BOUNDS } from "../../protocol/private-hooks.js";
import { cheapQuery, noIoQuery } from "../../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { tagOf } from "../../support/shape.js";
import { run, runAsync, runSync, type Task } from "../../support/task.js";
import type { DatasetSource } from "./dataset-source.js";
import { SingleFlight } from "./single-flight.js";

/** What is cached about one version of a source. A count or a pass stores its result in the entry that it began with. */
export interface CacheEntry {
  readonly version?: unknown;
  count?: number | undefined;
  /** An async count that is running. */
  counting?: SingleFlight<number | undefined>;
  /** Whether the next check must replace this entry, even if the version is the same. */
  isExpired?: boolean;
}

/** A `Date` from a database is a new object each time, so dates are compared by their time. */
function isSameVersion(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || (tagOf(a) === "Date" && tagOf(b) === "Date" && Number(a) === Number(b));
}

/**
 * A dataset's cached count. `peek` reads the cache as it is, and `checkVersion` first drops a stale count. The cache
 * has the length hooks, so a pipeline asks it as it asks any other source.
 */
export class CountCache<T> implements DatasetCount {
  #entry: CacheEntry = {};
  /** Whether each question about the length checks the version. An async source cannot do that without a wait. */
  readonly checksEachTime: boolean;

  constructor(readonly source: DatasetSource<T>) {
    this.checksEachTime = source.hasVersion && !source.items.async;
  }

  get noLengthReason(): string | undefined {
    return this.source.noLengthReason;
  }

  get mayBeStale(): boolean {
    return Boolean(this.source.items.async) && this.#mayChange && this.peek() !== undefined;
  }

  get needsBlockingCount(): boolean {
    return !this.source.items.async && !this.isCounted;
  }

  get #mayChange(): boolean {
    return this.source.hasVersion || this.source.strict;
  }

  get isCounted(): boolean {
    if (this.checksEachTime) runSync(this.checkVersion());
    return this.peek() !== undefined;
  }

  peek(): number | undefined {
    return this.source.remaining(this.#entry.count);
  }

  /** Returns the entry for the source's present version, which is a new, empty entry if the version has changed. */
  *checkVersion(): Task<CacheEntry> {
    const version = this.source.hasVersion ? yield* this.source.version() : undefined;
    if (this.#entry.isExpired || !isSameVersion(version, this.#entry.version)) this.#entry = { version };
    return this.#entry;
  }

  invalidate(): void {
    this.#entry = {};
    this.source.invalidate();
  }

  /** Lets `peek` keep the present count, but makes the next check drop it. */
  expire(): void {
    if (this.#entry.count !== undefined) this.#entry.isExpired = true;
  }

  [LEN](): number | undefined {
    if (this.isCounted || this.source.items.async) return this.peek();
    return runSync(this.#count(this.#entry, undefined));
  }

  [LENGTH_HINT](): Bounds {
    return this.isCounted ? exactly(this.peek() as number) : this.source.bounds(cheapQuery);
  }

  [KNOWN_BOUNDS](): Bounds {
    const length = this.#mayChange ? undefined : this.peek();
    return length === undefined ? this.source.bounds(noIoQuery) : exactly(length);
  }

  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<number | undefined> {
    if (!this.source.items.async) return this[LEN]();
    const entry = await run(this.checkVersion(), this.source.hasVersion);
    if (entry === this.#entry && this.isCounted) return this.peek();
    if (signal?.aborted) throw signal.reason;
    if (!entry.counting || entry.counting.isFinished) {
      entry.counting = new SingleFlight((stop) => runAsync(this.#count(entry, stop)));
    }
    return entry.counting.join(signal);
  }

  [DATASETS](): readonly DatasetCount[] {
    return [this];
  }

  *#count(entry: CacheEntry, signal: AbortSignalLike | undefined): Task<number | undefined> {
    const count = yield* this.source.count(signal);
    // A pass that finished meanwhile saw the items themselves, so its count stands.
    entry.count ??= count;
    return this.source.remaining(count);
  }
}
