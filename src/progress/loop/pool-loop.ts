import type { AbortSignalLike } from "../../support/abort.js";
import type { EndStatus, ProgressOptions } from "../common/types.js";
import type { Display } from "../job/display.js";
import type { Job } from "../job/job.js";
import { Loop } from "./loop.js";

interface PoolSettings {
  readonly signal: AbortSignalLike | undefined;
  readonly isOrdered: boolean;
  /** Present if the pool waits for its running calls before it ends. */
  readonly drain: { whenIdle(): Promise<void> } | undefined;
}

/** A loop over the results of a pool. An item counts when its call ends, and reading its result counts for nothing. */
export class PoolLoop<T> extends Loop<T> {
  #hasCallFailed: boolean = false;
  /** Whether the results are no longer wanted, and the pool only waits for its running calls. */
  #isLeaving: boolean = false;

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

  callSucceeded(item: T): void {
    const job = this.job as Job;
    this.count(job, this.weightOf(item));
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
    if (!drain || (status === "finished" && !this.#isLeaving)) return super.endAsync(status);
    this.#isLeaving = true;
    return drain.whenIdle().then(() => super.endAsync("stopped"));
  }

  protected override statusAfter(error: unknown): EndStatus {
    const { signal } = this.settings;
    return signal?.aborted && Object.is(error, signal.reason) ? "stopped" : "failed";
  }
}
