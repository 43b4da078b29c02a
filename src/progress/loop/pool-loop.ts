import type { AbortSignalLike } from "../../support/abort.js";
import type { EndStatus, ProgressOptions } from "../common/types.js";
import { Call, type CallOwner } from "../job/call.js";
import type { Display } from "../job/display.js";
import type { ItemWork } from "../job/item-work.js";
import type { Job } from "../job/job.js";
import { givenTotal } from "../meter/length-totals.js";
import { Loop } from "./loop.js";

/** The source of a pool whose pass may outlast its work. */
export interface WatchedSource {
  /** Whether the last pull found no item, and did not have to wait for one either. */
  readonly wasEmptyAtLastPull: boolean;
  /** Whether the source is known to have no item left. This asks for its length. */
  isEmpty(): boolean;
}

interface PoolSettings {
  readonly signal: AbortSignalLike | undefined;
  readonly isOrdered: boolean;
  /** Present if the pool waits for its running calls before it ends. */
  readonly drain: { whenIdle(): Promise<void> } | undefined;
}

/** A loop over the results of a pool. An item counts when its call ends, and reading its result counts for nothing. */
export class PoolLoop<T> extends Loop<T> implements CallOwner<T> {
  #hasCallFailed: boolean = false;
  /** Whether the results are no longer wanted, and the pool only waits for its running calls. */
  #isLeaving: boolean = false;
  /** The calls that have started, less those that succeeded before any abort. While it is above 0, there is work left. */
  #unfinishedCalls: number = 0;
  /** Only `progress.stream` has this, from its first pull on. */
  #source: WatchedSource | undefined = undefined;

  constructor(
    source: unknown,
    oneShots: readonly object[],
    results: object,
    display: Display,
    options: ProgressOptions<T>,
    private readonly settings: PoolSettings,
  ) {
    super(source, oneShots, results, display, options);
  }

  /**
   * Whether a call that succeeds now still counts. Without `drain`, the work ends at an abort or a failure. An ordered pool
   * goes on until the failure's turn has come.
   */
  get isCounting(): boolean {
    const { signal, isOrdered, drain } = this.settings;
    if (this.isOver) return false;
    return drain !== undefined || (!signal?.aborted && (isOrdered || !this.#hasCallFailed));
  }

  override get drains(): boolean {
    return this.settings.drain !== undefined;
  }

  sourcePulled(source: WatchedSource): void {
    this.#source = source;
    this.#stopClockIfIdle(source);
  }

  callStarted(item: T): Call<T> {
    this.#unfinishedCalls++;
    return new Call(item, this);
  }

  openWork({ item }: Call<T>): ItemWork | undefined {
    return this.isCounting ? this.workOfWeight(this.weightOf(item)) : undefined;
  }

  /** `work` is what the call has reported, if anything. */
  callSucceeded(item: T, work: ItemWork | undefined): void {
    const job = this.job as Job;
    this.count(job, work?.weight ?? this.weightOf(item), work);
    if (this.settings.signal?.aborted !== true) this.#unfinishedCalls--;
    if (this.#source !== undefined) this.#stopClockIfIdle(this.#source);
    // Once an interrupted pool has closed a one-shot source, such as a queue's `drain()`, nothing can tell whether it had grown.
    if (this.oneShots.length > 0) job.checkTotalIfReached();
  }

  callFailed(): void {
    this.#hasCallFailed = true;
  }

  override itemDone(): void {
    if (!this.job) this.start();
  }

  override itemYielded(): void {
    this.remainder.taken++;
  }

  override hasFailed(): boolean {
    return this.#isLeaving || super.hasFailed();
  }

  override endAsync(status: EndStatus): Promise<void> | undefined {
    const { drain } = this.settings;
    const ending = status === "stopped" ? this.#endEarly() : status;
    if (!drain || (ending === "finished" && !this.#isLeaving)) return super.endAsync(ending);
    if (!this.#isLeaving) this.job?.showStopping();
    this.#isLeaving = true;
    return drain.whenIdle().then(() => super.endAsync("stopped"));
  }

  protected override statusAfter(error: unknown): EndStatus {
    const { signal } = this.settings;
    return signal?.aborted && Object.is(error, signal.reason) ? this.#endEarly() : "failed";
  }

  #stopClockIfIdle(source: WatchedSource): void {
    this.job?.meter.clock.setIdle(source.wasEmptyAtLastPull && this.#unfinishedCalls === 0);
  }

  /** Prepares the bar of a pass that ends early, and returns its status. It has finished if only results were left to deliver. */
  #endEarly(): EndStatus {
    const { job } = this;
    if (!job || this.#isLeaving || this.#unfinishedCalls > 0 || !this.#source?.isEmpty()) return "stopped";
    // A pass that has been closed no longer knows its length.
    if (this.hasOwnTotal) job.setTotal(givenTotal(job.meter.done));
    return "finished";
  }
}
