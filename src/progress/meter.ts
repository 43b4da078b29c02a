import { Pace } from "./pace.js";
import type { EndStatus, ProgressSnapshot, Reporter } from "./types.js";

/** How much work there is. */
export interface Extent {
  readonly total: number | undefined;
  readonly kind: ProgressSnapshot["totalKind"];
  /** Work that a filter has left out. It moves the fraction as done work does. */
  readonly skipped?: number;
}

export const NO_EXTENT: Extent = { total: undefined, kind: "unknown" };

export function givenExtent(total: number | undefined): Extent {
  return total === undefined ? NO_EXTENT : { total, kind: "exact" };
}

export interface MeterSettings {
  readonly label: string | undefined;
  readonly initial: number;
  readonly interval: number;
  readonly reporter: Reporter;
  readonly extent: (done: number, status: ProgressSnapshot["status"]) => Extent;
  readonly clock: { now(): number };
}

/** Reading the clock costs more than the rest of an item, so while items are fast only every eighth reads it. */
const MAX_STRIDE: number = 8;

/** Counts work and decides when to report it. It draws nothing and sets no timer. */
export class Meter {
  label: string | undefined;
  readonly #settings: MeterSettings;
  readonly #startedAt: number;
  readonly #work: Pace;
  readonly #ground: Pace;
  #done: number;
  #stride: number = 1;
  #untilLook: number = 1;
  #lookedAt: number;
  #reportedAt: number;
  #stopped: boolean = false;
  #failure: { error: unknown } | undefined;

  constructor(settings: MeterSettings) {
    this.#settings = settings;
    this.label = settings.label;
    this.#done = settings.initial;
    this.#startedAt = this.#lookedAt = this.#reportedAt = settings.clock.now();
    this.#work = new Pace(this.#done, this.#startedAt);
    this.#ground = new Pace(this.#done, this.#startedAt);
  }

  get done(): number {
    return this.#done;
  }

  start(): void {
    const snapshot = this.#snapshot("running", this.#startedAt);
    this.#settings.reporter.start?.(snapshot);
    this.#settings.reporter.update(snapshot);
  }

  advance(amount: number): void {
    this.#done += amount;
    if (--this.#untilLook === 0) this.look();
  }

  /** Reads the clock, and reports if that is due. */
  look(): void {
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
      else this.look();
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
    this.#stopped = true;
    const { clock, reporter } = this.#settings;
    const snapshot = this.#snapshot(status, clock.now());
    try {
      reporter.update(snapshot);
    } finally {
      reporter.stop?.(snapshot);
    }
    if (this.#failure) throw this.#failure.error;
  }

  #snapshot(status: ProgressSnapshot["status"], now: number): ProgressSnapshot {
    const { extent, initial } = this.#settings;
    const done = this.#done;
    const { total, kind: totalKind, skipped = 0 } = extent(done, status);
    const elapsedMs = now - this.#startedAt;
    const running = status === "running";
    const average = elapsedMs > 0 ? (done - initial) / elapsedMs : undefined;
    const pace = running ? this.#work.sample(done, now) : average;
    const groundPace = this.#ground.sample(done + skipped, now);
    const left = total === undefined ? undefined : total - done;
    let fraction: number | undefined;
    let etaMs = status === "finished" ? 0 : undefined;
    if (left !== undefined) {
      fraction = left > 0 ? (done + skipped) / (done + skipped + left) : 1;
      if (running && left >= 0 && groundPace !== undefined && Number.isFinite(left / groundPace))
        etaMs = left / groundPace;
    }
    const rate = pace === undefined ? undefined : pace * 1000;
    return { label: this.label, done, total, totalKind, fraction, elapsedMs, rate, etaMs, status };
  }
}
