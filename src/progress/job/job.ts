import { ignore, isThenable } from "../../support/later.js";
import { DISCARD, type OwnReporter, SHOW_COUNTING, SHOW_STOPPING } from "../common/reporter-hooks.js";
import type { EndStatus, ProgressFields, ProgressSnapshot } from "../common/types.js";
import { ClockStride } from "../meter/clock-stride.js";
import { type Clock, type ItemCount, Lengths, type Occasion } from "../meter/lengths.js";
import { Meter } from "../meter/meter.js";
import type { SharedCounter } from "../meter/shared-counter.js";
import type { Total } from "../meter/total.js";
import { WorkClock } from "../meter/work-clock.js";

/** A shorter timer would spin, and a longer one overflows. */
const MIN_TIMER_MS: number = 50;
const MAX_TIMER_MS: number = 2 ** 31 - 1;

/** The most items, and the most discarded items, between two readings of the clock. */
const ITEM_STRIDE: number = 8;
const DISCARD_STRIDE: number = 64;

/** The label and fields. They are read at each report, because the user may change them. */
export interface Caption {
  label: string | undefined;
  fields: ProgressFields;
}

export interface JobSettings {
  /** `undefined` for a job that nobody sees. It only counts its work. */
  readonly reporter: OwnReporter | undefined;
  readonly caption: Caption;
  readonly initial: number;
  readonly interval: number;
  /** Nothing is reported until this many milliseconds have passed. */
  readonly delay: number;
  readonly into: SharedCounter | undefined;
  readonly items: ItemCount;
  readonly onEnd: () => void;
}

/**
 * One running piece of work. It decides when to report, and owns the timer, the async count and the ending.
 *
 * An error from the reporter must reach the user's code. If it arises where no user's code is calling (in the timer, or
 * as a rejected promise), the job keeps it, and throws it from the next report or from `end`.
 */
export class Job {
  readonly meter: Meter;
  isOver: boolean = false;
  /** How many items have failed without ending the work. */
  failed: number = 0;
  readonly #settings: JobSettings;
  /** In Node, the global `performance` is a getter. Reading it once saves a tenth of the cost of an item. */
  readonly #clock: Clock = performance;
  readonly #itemStride: ClockStride;
  readonly #discardStride: ClockStride;
  #itemsUntilCheck: number = 1;
  #discardsUntilCheck: number = 1;
  #reportedAt: number = this.#clock.now();
  /** When a change of the label, and a change of the fields, last caused a report. */
  readonly #captionReportedAt: Record<keyof Caption, number> = { label: -Infinity, fields: -Infinity };
  #hasStartedReporter: boolean = false;
  #failure: { error: unknown } | undefined;
  /** Keeps the display moving while the work waits. It never keeps the process alive. */
  #timer: ReturnType<typeof setInterval> | undefined;
  #counting: AbortController | undefined;
  #totalAtLastCheck: number = 0;
  #pauses: number = 0;
  #pausedAt: number = 0;

  constructor(total: Total, settings: JobSettings) {
    const { reporter, initial, into, items } = settings;
    const interval = reporter ? settings.interval : Infinity;
    this.#settings = settings;
    const lengths = new Lengths(total, items, this.#clock, interval);
    this.meter = new Meter(lengths, initial, into, new WorkClock(this.#clock), this.#reportedAt, items);
    this.#itemStride = new ClockStride(ITEM_STRIDE, interval);
    this.#discardStride = new ClockStride(DISCARD_STRIDE, interval);
  }

  get isSeen(): boolean {
    return this.#settings.reporter !== undefined;
  }

  /** Makes the first report, and starts the timer and any async count. */
  begin(): void {
    const { reporter, interval } = this.#settings;
    if (!reporter) return;
    const { clock } = this.meter;
    const startedAt = clock.now();
    this.#reportAt(this.#clock.now());
    if (this.isOver) return;
    // The first report may have counted a dataset, which was not part of the work.
    this.meter.skipTime(clock.now() - startedAt);
    const timerMs = Math.min(Math.max(interval, MIN_TIMER_MS), MAX_TIMER_MS);
    this.#timer = setInterval(() => this.keepError(() => this.reportIfDue()), timerMs);
    this.#timer.unref?.();
    this.#startCounting();
  }

  advance(amount: number): void {
    this.meter.add(amount);
    if (--this.#itemsUntilCheck === 0) this.reportIfDue();
  }

  moveTo(done: number): void {
    this.meter.moveTo(done);
    this.advance(0);
  }

  /**
   * Called when the work within an item has changed. The caller may be an event handler, to which an error must not be thrown,
   * or a callback that a pool is starting, which is in the middle of a pull.
   */
  movedWithinItem(): void {
    if (this.isSeen) this.keepError(() => this.#reportIfDueAt(this.#clock.now(), true));
  }

  /** Called when the source has been read from, and no item has reached the loop. */
  itemDiscarded(): void {
    if (--this.#discardsUntilCheck > 0) return;
    const time = this.#clock.now();
    this.#discardsUntilCheck = this.#discardStride.next(time);
    this.#reportIfDueAt(time, true);
  }

  setTotal(total: Total): void {
    if (!this.isSeen || this.isOver) return;
    this.meter.lengths.total = total;
    this.#startCounting();
  }

  reportIfDue(): void {
    const time = this.#clock.now();
    this.#itemsUntilCheck = this.#itemStride.next(time);
    this.#reportIfDueAt(time, false);
  }

  /** Reports at once, with a total that is up to date. */
  report(): void {
    this.meter.lengths.forget();
    this.#reportAt(this.#clock.now());
  }

  /**
   * Asks for the total again if the work has reached it, without a report. If the source has grown, a job that is
   * interrupted before its next report then does not end on 100%.
   */
  checkTotalIfReached(): void {
    const { done } = this.meter;
    const { total } = this.meter.lengths;
    if (done >= this.#totalAtLastCheck) this.#totalAtLastCheck = total.measure(done, "running").total ?? Infinity;
  }

  /** The job's state now, for a frame that another job causes. That other job may be inside this one's pipeline. */
  peek(): ProgressSnapshot {
    return this.#snapshot("running", this.#clock.now(), "peek");
  }

  /** Reports a new label or new fields at once, because the item that they describe may block. Each has its own limit. */
  captionChanged(part: keyof Caption): void {
    const time = this.#clock.now();
    if (!this.#failure && time - this.#captionReportedAt[part] < this.#settings.interval) return;
    this.#captionReportedAt[part] = time;
    this.#reportAt(time, true);
  }

  /** Shows that no more work will be started, if the reporter can show that. */
  showStopping(): void {
    const showStopping = this.#settings.reporter?.[SHOW_STOPPING];
    if (!showStopping) return;
    showStopping();
    this.keepError(() => this.#reportAt(this.#clock.now(), true));
  }

  /** Stops reports, and leaves the time out of the rate, until the returned function is called. */
  pause(): () => void {
    const { clock } = this.meter;
    if (this.#pauses++ === 0) this.#pausedAt = clock.now();
    return () => {
      if (--this.#pauses === 0) this.meter.skipTime(clock.now() - this.#pausedAt);
    };
  }

  /** Makes the last report. If the work has failed, its own error matters more, so the reporter's is not thrown. */
  end(status: EndStatus): void {
    if (this.isOver) return;
    this.#release();
    const snapshot = this.#snapshot(status, this.#clock.now());
    this.keepError(() => this.#send(snapshot));
    if (this.#hasStartedReporter) this.keepError(() => this.#watch(this.#settings.reporter?.stop?.(snapshot)));
    if (status !== "failed") this.#throwIfFailed();
  }

  /** Ends a job whose loop was dropped. That is noticed at no particular moment, so the user's reporter is not called. */
  discard(): void {
    if (this.isOver) return;
    this.#release();
    this.#settings.reporter?.[DISCARD]?.();
  }

  /** `end`, for async work. It also throws if the last report returned a promise that was already rejected. */
  async endAsync(status: EndStatus): Promise<void> {
    this.end(status);
    await undefined;
    this.#throwIfFailed();
  }

  /** Runs `action` from a place where an error could reach nobody, and keeps any error for later. */
  keepError(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#failure ??= { error };
    }
  }

  #release(): void {
    this.isOver = true;
    clearInterval(this.#timer);
    // Without a reason, `abort` would create an error with a stack trace, which is slow.
    this.#counting?.abort("ended");
    this.#settings.onEnd();
  }

  #throwIfFailed(): void {
    if (this.#failure) throw this.#failure.error;
  }

  /** Counts beside the work, until the job ends. If counting fails, the bar shows no total and the work continues. */
  #startCounting(): void {
    const { total } = this.meter.lengths;
    // A pending promise would keep the source alive until the event loop turns, which a blocking program never lets it do.
    if (!total.countAsync || !total.needsAsyncCount?.()) return;
    this.#counting ??= new AbortController();
    total.countAsync(this.#counting.signal).then((isNew) => isNew && this.keepError(() => this.report()), ignore);
  }

  #reportIfDueAt(time: number, mayBeMidPull: boolean): void {
    if (this.#failure || time - this.#reportedAt >= this.#settings.interval) this.#reportAt(time, mayBeMidPull);
    else this.meter.noteTime(time);
  }

  #reportAt(time: number, mayBeMidPull: boolean = false): void {
    const { reporter, caption, delay } = this.#settings;
    if (!reporter || this.isOver || this.#pauses > 0) return;
    this.#throwIfFailed();
    this.#reportedAt = time;
    const showCounting = reporter[SHOW_COUNTING];
    if (showCounting && (delay === 0 || this.#hasStartedReporter) && this.meter.lengths.total.willCount?.()) {
      showCounting(caption.label);
    }
    const snapshot = this.#snapshot("running", time, mayBeMidPull ? "midPull" : "report");
    // If asking for the length took longer than the interval, the next report would otherwise be due at once.
    this.#reportedAt = this.#clock.now();
    this.#send(snapshot);
  }

  #snapshot(status: ProgressSnapshot["status"], time: number, occasion: Occasion = "report"): ProgressSnapshot {
    const { label, fields } = this.#settings.caption;
    return {
      label,
      ...this.meter.measure(status, time, occasion),
      fields,
      ...(this.failed > 0 && { failed: this.failed }),
    };
  }

  #send(snapshot: ProgressSnapshot): void {
    const { reporter, delay } = this.#settings;
    if (!reporter || snapshot.elapsedMs < delay) return;
    if (!this.#hasStartedReporter) {
      this.#hasStartedReporter = true;
      this.#watch(reporter.start?.(snapshot));
    }
    this.#watch(reporter.update(snapshot));
  }

  /** Treats the rejection of a promise from the reporter like a throw. */
  #watch(result: unknown): void {
    if (!isThenable(result)) return;
    result.then(undefined, (error) => {
      this.#failure ??= { error };
      this.#itemsUntilCheck = 1;
    });
  }
}
