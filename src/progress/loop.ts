import { type Bounds, EMPTY } from "../protocol/bounds.js";
import type { Query } from "../protocol/query.js";
import { Remainder } from "../protocol/remainder.js";
import type { AbortSignalLike } from "../support/abort.js";
import { checkAmount } from "../support/check.js";
import { ignore } from "../support/later.js";
import type { Display } from "./display.js";
import { givenExtent, type Meter } from "./meter.js";
import { SourceExtent } from "./source-extent.js";
import type { EndStatus, ProgressOptions } from "./types.js";

/** The bookkeeping of one loop, which the sync and async iterators both drive. */
export class Loop<T> {
  over: boolean = false;
  /** Whether an async pull is under way. Its item may have left the source and not yet been handed on. */
  pulling: boolean = false;
  readonly #remainder: Remainder;
  readonly #weight: ((item: T) => number) | undefined;
  #meter: Meter | undefined;
  /** The weight of the item that the loop is working on. */
  #inHand: number = 0;
  #lateCount: (() => void) | undefined;

  constructor(
    source: unknown,
    readonly oneShots: readonly object[],
    iterator: object,
    private readonly display: Display,
    private readonly options: ProgressOptions<T>,
    private readonly async: boolean,
  ) {
    this.#remainder = new Remainder(source, oneShots.length > 0);
    this.#remainder.follow(iterator);
    this.#weight = options.weight;
  }

  bounds(query: Query): Bounds {
    return this.over ? EMPTY : this.#remainder.bounds(query);
  }

  countLater(signal: AbortSignalLike | undefined): Promise<void> {
    return this.#remainder.countLater(signal);
  }

  /** The loop wants an item, so it has finished with the last. */
  ready(): void {
    const amount = this.#inHand;
    this.#inHand = 0;
    if (this.#meter) this.#meter.advance(amount);
    else this.#begin();
  }

  hand(item: T): void {
    const weight = this.#weight;
    this.#remainder.taken++;
    this.#inHand = weight ? checkAmount("progress", "a weight", weight(item)) : 1;
  }

  /** Reports a count that has just arrived. During a pull it waits, since the total could read one short. */
  showLateCount(): void {
    if (this.pulling) return;
    this.#lateCount?.();
    this.#lateCount = undefined;
  }

  end(status: EndStatus): void {
    this.over = true;
    if (this.#meter) this.display.end(this.#meter, status);
  }

  /** Ends where an error from the reporter would hide another, or reach nobody. */
  endQuietly(status: EndStatus): void {
    try {
      this.end(status);
    } catch {}
  }

  #begin(): void {
    const { total, initial = 0 } = this.options;
    if (total !== undefined || this.#weight) {
      this.#meter = this.display.begin(() => givenExtent(total));
      return;
    }
    const extent = new SourceExtent(this.#remainder, initial);
    const meter = this.display.begin((done, status) => extent.measure(done, status));
    this.#meter = meter;
    if (!this.async) return;
    // As with a sync count, one that fails costs the bar its total and no more.
    this.countLater(undefined).then(() => {
      this.#lateCount = (): void => meter.tick(extent.hasImproved());
      this.showLateCount();
    }, ignore);
  }
}
