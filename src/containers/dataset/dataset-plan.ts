import { type Cursor, END, isSignal, type Pulled, Step, WAIT } from "../../iter/core/cursor.js";
import { LengthMismatchError } from "../../iter/core/length-mismatch-error.js";
import type { Pass } from "../../iter/core/pass.js";
import { stepView, type View } from "../../iter/core/plan.js";
import { Waiter } from "../../iter/core/waiter.js";
import { type Bounds, exactLength, exactly, plus, UNKNOWN } from "../../protocol/bounds.js";
import { freeQuery, knownQuery, type Query } from "../../protocol/query.js";
import { ASYNC_LEN } from "../../protocol/symbols.js";
import { run, type Task } from "../../support/task.js";
import type { Tally } from "./count-cache.js";

/** A pass keeps the count that it began with, and on reaching the end tells the tally what it found. */
class DatasetCursor<T> extends Step<T, T> {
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
    private readonly items: View<T>,
    private readonly tally: Tally,
    private readonly pass: Pass,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    if (this.#epoch < 0 && !this.#begin()) return WAIT;
    const item = this.source.pull();
    if (isSignal(item)) {
      if (item === END) this.#finish();
    } else if (this.#position++ >= this.#most) throw this.#mismatch("ran on to item");
    return item;
  }

  bounds(query: Query): Bounds {
    // The tally of a one-shot source already answers with what remains.
    if (this.items.oneShots().length > 0) return query(this.tally);
    const whole = this.#total === undefined ? query(this.tally) : exactly(this.#total);
    if ((query !== freeQuery && query !== knownQuery) || this.#epoch >= 0) this.#total = exactLength(whole);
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
  override *scatter(): Task<boolean> {
    if (!(yield* super.scatter())) return false;
    yield* this.tally.refresh();
    this.#epoch = this.tally.epoch;
    this.#total = exactLength(this.source.bounds(freeQuery));
    this.tally.store(this.#total, this.#epoch);
    return true;
  }

  override close(): void {
    if (this.#most < Infinity) this.tally.spend();
    super.close();
  }

  #mismatch(outcome: string): LengthMismatchError {
    const message = `count() gave ${this.#most}, but the pass ${outcome} ${this.#position}. Items may have been added or removed meanwhile`;
    return new LengthMismatchError(this.#most, this.#position, message);
  }

  #finish(): void {
    if (this.#most < Infinity) {
      this.tally.spend();
      if (this.#position < this.#most) throw this.#mismatch("ended at");
    }
    if (this.#position < (this.#total ?? 0) && this.items.oneShots().length === 0) this.pass.fellShort = true;
    if (this.#start === 0) this.tally.store(this.#position, this.#epoch);
  }

  #begin(): boolean {
    const { tally } = this;
    if (tally.backend.strict) {
      this.#refreshing ??= new Waiter(this.pass);
      const count = this.#refreshing.ask(() => tally[ASYNC_LEN](this.pass.signal));
      if (count === WAIT) return false;
      this.#total = this.#most = count as number;
    } else if (tally.backend.changes || this.#refreshing) {
      this.#refreshing ??= new Waiter(this.pass);
      if (this.#refreshing.ask(() => run(tally.refresh(), this.items.async)) === WAIT) return false;
    }
    this.#epoch = tally.epoch;
    this.#total ??= tally.cached();
    return true;
  }
}

export function datasetView<T>(items: View<T>, tally: Tally): View<T> {
  const traits = { reach: items.reach, plain: false };
  return stepView(items, (input, pass) => new DatasetCursor(input, items, tally, pass), traits);
}
