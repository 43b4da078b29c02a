import type { ProgressSnapshot } from "../common/types.js";
import type { ItemCount, Lengths, Occasion } from "./lengths.js";
import { PartialWork } from "./partial-work.js";
import { type Estimate, RateEstimator } from "./rate-estimator.js";
import type { SharedCounter } from "./shared-counter.js";
import { roundedToTotal, UNKNOWN_TOTAL } from "./total.js";
import type { WorkClock } from "./work-clock.js";

/** The numbers of a snapshot. */
export type Measurement = Omit<ProgressSnapshot, "label" | "fields" | "failed">;

/**
 * Counts work, and computes the fraction, the rate and the time left. It sets no timer and reports to nobody. Its methods take
 * readings of the real clock, and the times that it stores are those of its `WorkClock`.
 */
export class Meter {
  /** The work that other threads do. */
  shared: SharedCounter | undefined;
  readonly partial: PartialWork = new PartialWork();
  /** The work of the items that have ended. */
  #done: number;
  /** The work done and the time at which the average rate starts. */
  #baseline!: { done: number; time: number };
  #estimator!: RateEstimator;
  /** The work that a filter had discarded at the last measurement. */
  #skipped: number = 0;
  // The last reading of the clock that led to no report, and the work done then. It shows when a burst of items ended.
  #notedAt: number = Number.NaN;
  #notedDone: number = 0;
  #notedItems: number = 0;

  constructor(
    readonly lengths: Lengths,
    initial: number,
    /** Another thread's bar, which is moved along with this one. */
    private readonly into: SharedCounter | undefined,
    readonly clock: WorkClock,
    private readonly startedAt: number,
    private readonly items: ItemCount,
  ) {
    this.#done = initial;
    this.#restartRates(startedAt);
  }

  get done(): number {
    if (this.shared) this.#done += this.shared.collect();
    return this.#done;
  }

  add(amount: number): void {
    this.#done += amount;
    if (amount > 0) this.into?.add(amount);
  }

  /** Changes the work that has been reported within an item. */
  changePartial(amount: number, isWeighed: boolean): void {
    this.partial.change(amount, isWeighed);
    if (isWeighed) this.into?.add(amount);
  }

  /** Counts an item of which a part had been reported. Another thread sees this as one step. */
  completePartial(reported: number, weight: number, isWeighed: boolean): void {
    this.partial.removeItem(reported, isWeighed);
    this.#done += weight;
    this.into?.add(isWeighed ? weight - reported : weight);
  }

  /** Sets the work done. Going back starts a new phase of work, so the earlier rate is forgotten. */
  moveTo(done: number): void {
    const before = this.done;
    this.into?.add(done - before);
    this.#done = done;
    if (done < before) this.#restartRates(this.clock.now());
  }

  /** Notes that the work so far was done by `time`. It costs far less than a measurement. */
  noteTime(time: number): void {
    if (this.#effort !== this.#notedDone || this.items.done !== this.#notedItems) this.#note(this.clock.timeAt(time));
  }

  /** Leaves `ms` of the time that has just passed out of the rates. */
  skipTime(ms: number): void {
    this.#baseline.time += ms;
    this.#notedAt += ms;
    this.#estimator.skip(ms);
  }

  measure(status: ProgressSnapshot["status"], realNow: number, occasion: Occasion): Measurement {
    const { weighed, unweighed, undone } = this.partial;
    const now = this.clock.timeAt(realNow);
    const claimed = this.lengths.measure(this.done + weighed, status, realNow, occasion);
    const done = roundedToTotal(this.#done + weighed, claimed.total);
    const doneWithParts = done + unweighed;
    const isRunning = status === "running";
    if (!isRunning) {
      this.#done = done;
      this.shared = undefined;
    }
    // A total that has been exceeded was wrong.
    const { total, kind: totalKind, skipped = 0 } = done > (claimed.total ?? 0) ? UNKNOWN_TOTAL : claimed;
    const estimate = isRunning ? this.#estimate(doneWithParts + undone, skipped, now) : undefined;
    const workRate = isRunning ? estimate?.rate || undefined : this.#averageRate(now);
    let fraction: number | undefined;
    let etaMs = status === "finished" ? 0 : undefined;
    if (total !== undefined) {
      const left = Math.max(0, total - doneWithParts);
      // Work that has reached an estimate may still have more to do, so it is shown as one step short of the end.
      if (left === 0 && totalKind === "estimate") fraction = total / (total + 1);
      else fraction = left > 0 ? (doneWithParts + skipped) / (total + skipped) : 1;
      const timeLeft = estimate?.timeFor(left);
      if (Number.isFinite(timeLeft)) etaMs = timeLeft;
    }
    const rate = workRate === undefined ? undefined : workRate * 1000;
    return { done, total, totalKind, fraction, elapsedMs: now - this.startedAt, rate, etaMs, status };
  }

  /** All the work that has taken time, even if it is unfinished or was taken back. */
  get #effort(): number {
    const { weighed, unweighed, undone } = this.partial;
    return this.#done + weighed + unweighed + undone;
  }

  #note(time: number): void {
    this.#notedAt = time;
    this.#notedDone = this.#effort;
    this.#notedItems = this.items.done;
  }

  /** The estimate follows how much of the source has been read, so it stays true behind a filter. */
  #estimate(done: number, skipped: number, now: number): Estimate | undefined {
    const estimator = this.#estimator;
    if (!Number.isNaN(this.#notedAt)) {
      const noted = { read: this.#notedDone + this.#skipped, done: this.#notedDone, items: this.#notedItems };
      estimator.record(noted, this.#notedAt);
    }
    estimator.record({ read: done + skipped, done, items: this.items.done }, now);
    this.#skipped = skipped;
    this.#note(Number.NaN);
    return estimator.estimate(now, this.lengths.itemsLeft());
  }

  #averageRate(now: number): number | undefined {
    const { done, time } = this.#baseline;
    return now > time ? Math.max(0, this.#done - done) / (now - time) : undefined;
  }

  #restartRates(time: number): void {
    this.#baseline = { done: this.#done, time };
    this.#estimator = new RateEstimator({ read: this.#done, done: this.#done, items: this.items.done }, time);
    this.#note(Number.NaN);
  }
}
