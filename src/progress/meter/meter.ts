import type { EndStatus, ProgressFields, ProgressSnapshot, Reporter } from "../common/types.js";
import { RateEstimator } from "./rate-estimator.js";
import type { SharedCounter } from "./shared-counter.js";
import { roundedToTotal, type Total, UNKNOWN_TOTAL } from "./total.js";

export interface MeterSettings {
  readonly label: string | undefined;
  readonly initial: number;
  readonly interval: number;
  readonly reporter: Reporter;
  readonly fields: ProgressFields;
  /** Another thread's bar, which each step moves too. */
  readonly into: SharedCounter | undefined;
  readonly clock: { now(): number };
}

/** Reading the clock costs more than the rest of an item, so while items are fast only every eighth reads it. */
const MAX_STRIDE: number = 8;

/** Counts work and decides when to report it. It draws nothing and sets no timer. */
export class Meter {
  label: string | undefined;
  fields: ProgressFields;
  /** Work that other threads do. */
  shared: SharedCounter | undefined;
  readonly #into: SharedCounter | undefined;
  readonly #settings: MeterSettings;
  readonly #startedAt: number;
  readonly #work: RateEstimator;
  readonly #ground: RateEstimator;
  #done: number;
  #stride: number = 1;
  #untilLook: number = 1;
  #lookedAt: number;
  #reportedAt: number;
  #stopped: boolean = false;
  #failure: { error: unknown } | undefined;

  constructor(
    public total: Total,
    settings: MeterSettings,
  ) {
    this.fields = settings.fields;
    this.#into = settings.into;
    this.#settings = settings;
    this.label = settings.label;
    this.#done = settings.initial;
    this.#startedAt = this.#lookedAt = this.#reportedAt = settings.clock.now();
    this.#work = new RateEstimator(this.#done, this.#startedAt);
    this.#ground = new RateEstimator(this.#done, this.#startedAt);
  }

  get done(): number {
    if (this.shared && !this.#stopped) this.#done += this.shared.collect();
    return this.#done;
  }

  get isStopped(): boolean {
    return this.#stopped;
  }

  start(): void {
    const snapshot = this.#snapshot("running", this.#startedAt);
    this.#settings.reporter.start?.(snapshot);
    this.#settings.reporter.update(snapshot);
  }

  advance(amount: number): void {
    this.#done += amount;
    if (amount > 0) this.#into?.add(amount);
    if (--this.#untilLook === 0) this.reportIfDue();
  }

  /** `advance`, from where an error could reach nobody. */
  advanceQuietly(amount: number): void {
    try {
      this.advance(amount);
    } catch (error) {
      this.#failure = { error };
    }
  }

  moveTo(done: number): void {
    this.#into?.add(done - this.#done);
    this.shared?.collect();
    this.#done = done;
    this.advance(0);
  }

  /** Reads the clock, and reports if that is due. */
  reportIfDue(): void {
    const { clock, interval } = this.#settings;
    const now = clock.now();
    const fast = (now - this.#lookedAt) * MAX_STRIDE * 2 < interval * this.#stride;
    this.#untilLook = this.#stride = fast ? Math.min(this.#stride * 2, MAX_STRIDE) : 1;
    this.#lookedAt = now;
    if (now - this.#reportedAt >= interval) this.report();
  }

  /** `look`, or `report`, from outside the loop. An error from the reporter is kept for the loop's next report. */
  tick(now: boolean): void {
    try {
      if (now) this.report();
      else this.reportIfDue();
    } catch (error) {
      this.#failure = { error };
    }
  }

  report(): void {
    if (this.#stopped) return;
    if (this.#failure) throw this.#failure.error;
    this.#reportedAt = this.#settings.clock.now();
    this.#settings.reporter.update(this.#snapshot("running", this.#reportedAt));
  }

  stop(status: EndStatus): void {
    if (this.#stopped) return;
    const { clock, reporter } = this.#settings;
    const snapshot = this.#snapshot(status, clock.now());
    this.#stopped = true;
    this.#done = snapshot.done;
    try {
      reporter.update(snapshot);
    } finally {
      reporter.stop?.(snapshot);
    }
    if (this.#failure) throw this.#failure.error;
  }

  #snapshot(status: ProgressSnapshot["status"], now: number): ProgressSnapshot {
    const { initial } = this.#settings;
    const claimed = this.total.measure(this.done, status);
    const done = roundedToTotal(this.#done, claimed.total);
    // A total that has been passed was wrong.
    const { total, kind: totalKind, skipped = 0 } = done > (claimed.total ?? 0) ? UNKNOWN_TOTAL : claimed;
    const elapsedMs = now - this.#startedAt;
    const running = status === "running";
    const average = elapsedMs > 0 ? Math.max(0, done - initial) / elapsedMs : undefined;
    const pace = running ? this.#work.sample(done, now) : average;
    const groundPace = this.#ground.sample(done + skipped, now);
    const left = total === undefined ? undefined : total - done;
    let fraction: number | undefined;
    let etaMs = status === "finished" ? 0 : undefined;
    if (left !== undefined) {
      fraction = left > 0 ? (done + skipped) / (done + skipped + left) : 1;
      if (running && groundPace !== undefined && Number.isFinite(left / groundPace)) etaMs = left / groundPace;
    }
    const rate = pace === undefined ? undefined : pace * 1000;
    return { label: this.label, done, total, totalKind, fraction, elapsedMs, rate, etaMs, fields: this.fields, status };
  }
}
