import { type Cursor, END, isSentinel, type Pulled, StepCursor, WAIT } from "../../iter/core/cursor.js";
import { LengthMismatchError } from "../../iter/core/length-mismatch-error.js";
import type { Pass } from "../../iter/core/pass.js";
import { type Plan, stepPlan } from "../../iter/core/plan.js";
import { Waiter } from "../../iter/core/waiter.js";
import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../../protocol/bounds.js";
import { cheapQuery, noIoQuery, type Query } from "../../protocol/query.js";
import { ASYNC_LEN } from "../../protocol/symbols.js";
import { run, type Task } from "../../support/task.js";
import type { CountCache } from "./count-cache.js";

/** A pass keeps the count that it began with, and on reaching the end tells the tally what it found. */
class DatasetCursor<T> extends StepCursor<T, T> {
  #position: number = 0;
  #total: number | undefined;
  /** The tally's epoch when the pass began; -1 until then. */
  #epoch: number = -1;
  #start: number = 0;
  /** The count that a strict pass is held to. */
  #most: number = Infinity;
  #refreshing: Waiter<unknown> | undefined;

  constructor(
    source: Cursor<T>,
    private readonly items: Plan<T>,
    private readonly cache: CountCache,
    private readonly pass: Pass,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    if (this.#epoch < 0 && !this.#begin()) return WAIT;
    const item = this.source.pull();
    if (isSentinel(item)) {
      if (item === END) this.#finish();
    } else if (this.#position++ >= this.#most) throw this.#mismatch("ran on to item");
    return item;
  }

  bounds(query: Query): Bounds {
    // The tally of a one-shot source already answers with what remains.
    if (this.items.oneShots().length > 0) return query(this.cache);
    const whole = this.#total === undefined ? query(this.cache) : exactly(this.#total);
    if ((query !== cheapQuery && query !== noIoQuery) || this.#epoch >= 0) this.#total = exactLength(whole);
    const outgrown = this.#position > whole.max && this.#position > this.#start;
    return outgrown ? UNKNOWN : plus(whole, -this.#position);
  }

  seek(position: number): void {
    this.#position = this.#start = position;
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.source.limit?.(position);
  }

  /** A source that is ready for seeks has counted itself, and the pass keeps that count. */
  override *prepareRandomAccess(): Task<boolean> {
    if (!(yield* super.prepareRandomAccess())) return false;
    yield* this.cache.refresh();
    this.#epoch = this.cache.epoch;
    this.#total = exactLength(this.source.bounds(cheapQuery));
    this.cache.store(this.#total, this.#epoch);
    return true;
  }

  override close(): void {
    if (this.#most < Infinity) this.cache.spend();
    super.close();
  }

  #mismatch(outcome: string): LengthMismatchError {
    const message = `count() gave ${this.#most}, but the pass ${outcome} ${this.#position}. Items may have been added or removed meanwhile`;
    return new LengthMismatchError(this.#most, this.#position, message);
  }

  #finish(): void {
    if (this.#most < Infinity) {
      this.cache.spend();
      if (this.#position < this.#most) throw this.#mismatch("ended at");
    }
    if (this.#position < (this.#total ?? 0) && this.items.oneShots().length === 0) this.pass.fellShort = true;
    if (this.#start === 0) this.cache.store(this.#position, this.#epoch);
  }

  #begin(): boolean {
    const { cache } = this;
    if (cache.backend.strict) {
      this.#refreshing ??= new Waiter(this.pass);
      const count = this.#refreshing.startOrPoll(() => cache[ASYNC_LEN](this.pass.signal));
      if (count === WAIT) return false;
      this.#total = this.#most = count as number;
    } else if (cache.backend.changes || this.#refreshing) {
      this.#refreshing ??= new Waiter(this.pass);
      if (this.#refreshing.startOrPoll(() => run(cache.refresh(), this.items.async)) === WAIT) return false;
    }
    this.#epoch = cache.epoch;
    this.#total ??= cache.cached();
    return true;
  }
}

export function datasetPlan<T>(items: Plan<T>, cache: CountCache): Plan<T> {
  const traits = { seekability: items.seekability, plain: false };
  return stepPlan(items, (input, pass) => new DatasetCursor(input, items, cache, pass), traits);
}
