import { Remainder } from "../../interop/remainder.js";
import { type Bounds, EMPTY } from "../../protocol/bounds.js";
import { FELL_SHORT, hasFailed, OBSERVE_SOURCES, type PrivateHooks } from "../../protocol/private-hooks.js";
import { noIoQuery, type Query } from "../../protocol/query.js";
import type { EndStatus, ProgressOptions } from "../common/types.js";
import type { Display } from "../job/display.js";
import { countItem, ItemWork } from "../job/item-work.js";
import type { Job } from "../job/job.js";
import { exactLengthOrNone, givenTotal, lengthWithoutIo, SourceTotal } from "../meter/length-totals.js";
import type { ItemCount } from "../meter/lengths.js";
import { isBytes, type Weigher, weigherOf } from "../meter/weights.js";

/** A job's timer keeps the job and its source alive, so the job must be told when the user has dropped the loop's iterator. */
const droppedLoops: FinalizationRegistry<Loop<never>> = new FinalizationRegistry((loop) => loop.close()?.discard());

/** Among the passes over one result of `progress`, the one that started last, until it is over. */
export interface LatestLoop<T> {
  loop: Loop<T> | undefined;
}

/** Turns the items of one loop into work for a job. The sync and the async iterator both use it. */
export class Loop<T> {
  isOver: boolean = false;
  /** It starts when the loop asks for its first item. */
  job: Job | undefined = undefined;
  /** Whether an async iterator is waiting for its source. */
  isReading: boolean = false;
  readonly remainder: Remainder;
  readonly #weigh: Weigher<T> | undefined;
  /** Whether work is measured in something other than items, so that the source's length is not the total. */
  #isWeighed: boolean;
  /** The weight of the item that the loop's body is working on. It is 0 between items. */
  #currentWeight: number = 0;
  /** Present once the body has reported work within that item. */
  #currentWork: ItemWork | undefined = undefined;
  /** Present if the time left can use the number of items as well as their weight. */
  #items: (ItemCount & { done: number }) | undefined;
  #hasThrown: boolean = false;

  constructor(
    source: unknown,
    readonly oneShots: readonly object[],
    private readonly iterator: object,
    private readonly display: Display,
    private readonly options: ProgressOptions<T>,
    private readonly latest: LatestLoop<T> = { loop: undefined },
  ) {
    this.remainder = new Remainder(source, oneShots.length > 0);
    this.remainder.useIterator(iterator);
    const { weight, unit } = options;
    this.#weigh = weigherOf("progress", options, source);
    this.#isWeighed = weight !== undefined || (unit === "bytes" && Array.isArray(source) && isBytes(source[0]));
  }

  /** Whether whoever closes the loop must wait for work that is still running. */
  get drains(): boolean {
    return false;
  }

  bounds(query: Query): Bounds {
    return this.isOver ? EMPTY : this.remainder.bounds(query);
  }

  /** Called when the loop asks for an item, which shows that it has finished with the previous one. */
  itemDone(): void {
    const { job } = this;
    const weight = this.#currentWeight;
    const work = this.#currentWork;
    this.#currentWeight = 0;
    this.#currentWork = undefined;
    if (job === undefined) this.start();
    else this.count(job, weight, work);
  }

  /** The work within the item that the loop's body has, unless there is no item or it weighs nothing. */
  currentWork(): ItemWork | undefined {
    if (this.#currentWeight === 0) return undefined;
    this.#currentWork ??= this.workOfWeight(this.#currentWeight);
    return this.#currentWork;
  }

  itemYielded(item: T): void {
    this.remainder.taken++;
    this.#currentWeight = this.weightOf(item);
  }

  /** Whether the pass has failed or been aborted, so that its length no longer says how much work there was. */
  hasFailed(): boolean {
    return this.#hasThrown || hasFailed(this.iterator);
  }

  /** Discards the job if `iterator` is collected before the loop is over. The loop must have no reference to it. */
  discardWhenCollected(iterator: object): void {
    if (!this.display.isSilent) droppedLoops.register(iterator, this as Loop<never>, this);
  }

  /** Marks the loop as over, and returns the job for the caller to end. */
  close(): Job | undefined {
    this.isOver = true;
    if (this.latest.loop === this) this.latest.loop = undefined;
    droppedLoops.unregister(this);
    return this.job;
  }

  endAsync(status: EndStatus): Promise<void> | undefined {
    return this.close()?.endAsync(status);
  }

  /** Ends the job after `error`, which the caller then throws. */
  fail(error: unknown): void {
    this.#hasThrown = true;
    const job = this.close();
    job?.keepError(() => job.end(this.statusAfter(error)));
  }

  protected statusAfter(_error: unknown): EndStatus {
    return "failed";
  }

  protected weightOf(item: T): number {
    if (this.#weigh === undefined) return 1;
    const weight = this.#weigh(item);
    if (weight === undefined) return 1;
    // The first chunk of bytes shows that the source's length is not the total.
    if (this.hasOwnTotal) this.job?.setTotal(givenTotal(undefined));
    this.#isWeighed = true;
    return weight;
  }

  /** Whether the total comes from the source's length. */
  protected get hasOwnTotal(): boolean {
    return !this.#isWeighed && this.options.total === undefined;
  }

  protected workOfWeight(weight: number): ItemWork {
    return new ItemWork(this.job as Job, weight, this.#isWeighed);
  }

  protected count(job: Job, weight: number, work: ItemWork | undefined): void {
    if (this.#items) this.#items.done++;
    countItem(job, weight, work);
  }

  #itemsLeft(done: number): number | undefined {
    const remaining = exactLengthOrNone(() => this.remainder.bounds(noIoQuery));
    return remaining === undefined ? undefined : Math.max(0, this.remainder.taken + remaining - done);
  }

  protected start(): void {
    const { total: given, initial = 0, weight } = this.options;
    const hooks = this.iterator as PrivateHooks;
    let takenAtLastPull = -1;
    // If no item has reached the loop since the last pull from a source, that pull's item was discarded or is held back.
    const onSourcePull = (): void => {
      if (this.remainder.taken === takenAtLastPull) this.job?.itemDiscarded();
      else takenAtLastPull = this.remainder.taken;
    };
    if (!this.display.isSilent) hooks[OBSERVE_SOURCES]?.(onSourcePull);
    const fellShort = (): boolean => hooks[FELL_SHORT]?.() === true;
    const total = this.hasOwnTotal
      ? new SourceTotal(this.remainder, fellShort, () => this.hasFailed(), initial)
      : givenTotal(given, fellShort);
    const hasWeightTotal = weight !== undefined && given !== undefined && !this.display.isSilent;
    if (hasWeightTotal && lengthWithoutIo(this.remainder.source) !== undefined) {
      const items = { done: 0, left: (): number | undefined => this.#itemsLeft(items.done) };
      this.#items = items;
    }
    this.latest.loop = this;
    this.job = this.display.start(total, this.#items);
  }
}
