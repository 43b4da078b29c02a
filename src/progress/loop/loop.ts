import { Remainder } from "../../interop/remainder.js";
import { type Bounds, EMPTY } from "../../protocol/bounds.js";
import { FELL_SHORT, type PrivateHooks } from "../../protocol/private-hooks.js";
import type { Query } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { checkAmount } from "../../support/check.js";
import { tagOf } from "../../support/shape.js";
import type { EndStatus, ProgressOptions } from "../common/types.js";
import type { Display } from "../job/display.js";
import { givenTotal, SourceTotal } from "../meter/length-totals.js";
import type { Meter } from "../meter/meter.js";

function isBytes(item: unknown): item is { byteLength: number } {
  return ArrayBuffer.isView(item) || (typeof item === "object" && tagOf(item).endsWith("ArrayBuffer"));
}

/** The bookkeeping of one loop, which the sync and async iterators both drive. */
export class Loop<T> {
  over: boolean = false;
  /** Whether an async pull is under way. Its item may have left the source and not yet been handed on. */
  pulling: boolean = false;
  readonly #remainder: Remainder;
  readonly #weigh: ((item: T) => number) | undefined;
  /** Whether work is counted in something other than items, so that the source's length is no total. */
  #isWeighed: boolean;
  #meter: Meter | undefined;
  /** The weight of the item that the loop is working on. */
  #inHand: number = 0;
  #lateCount: (() => void) | undefined;

  constructor(
    source: unknown,
    readonly oneShots: readonly object[],
    private readonly iterator: object,
    private readonly display: Display,
    private readonly options: ProgressOptions<T>,
  ) {
    this.#remainder = new Remainder(source, oneShots.length > 0);
    this.#remainder.useIterator(iterator);
    const { weight, unit } = options;
    if (weight) this.#weigh = (item): number => checkAmount("progress", "a weight", weight(item));
    else if (unit === "bytes") this.#weigh = (item): number => this.#bytesIn(item);
    this.#isWeighed = weight !== undefined || (unit === "bytes" && Array.isArray(source) && isBytes(source[0]));
  }

  get yielded(): number {
    return this.#remainder.taken;
  }

  bounds(query: Query, inTransit: number = 0): Bounds {
    return this.over ? EMPTY : this.#remainder.bounds(query, inTransit);
  }

  countLater(signal: AbortSignalLike | undefined): Promise<void> {
    return this.#remainder.countAsync(signal);
  }

  /** The loop wants an item, so it has finished with the last. */
  itemDone(): void {
    const amount = this.#inHand;
    this.#inHand = 0;
    if (this.#meter) this.#meter.advance(amount);
    else this.#begin();
  }

  itemYielded(item: T): void {
    this.#remainder.taken++;
    this.#inHand = this.#weigh ? this.#weigh(item) : 1;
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

  endQuietly(status: EndStatus): void {
    this.over = true;
    if (this.#meter) this.display.endQuietly(this.#meter, status);
  }

  #bytesIn(item: T): number {
    if (!isBytes(item)) return 1;
    if (!this.#isWeighed && this.#meter && this.options.total === undefined) this.#meter.total = givenTotal(undefined);
    this.#isWeighed = true;
    return item.byteLength;
  }

  #begin(): void {
    const { total: given, initial = 0 } = this.options;
    const fellShort = (): boolean => (this.iterator as PrivateHooks)[FELL_SHORT]?.() === true;
    const isOwn = given === undefined && !this.#isWeighed;
    const total = isOwn ? new SourceTotal(this.#remainder, fellShort, initial) : givenTotal(given, fellShort);
    this.#meter = this.display.begin(total);
    this.display.countLater(this.#meter, total, (show) => {
      this.#lateCount = show;
      this.showLateCount();
    });
  }
}
