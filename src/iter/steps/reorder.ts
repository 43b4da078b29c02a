import { type Bounds, exactly, MAX_LENGTH, plus } from "../../protocol/bounds.js";
import { checkFitsArray, checkNotInfinite } from "../../protocol/check-finite.js";
import { cheapQuery, type Query } from "../../protocol/query.js";
import { checkIndex, checkOptions } from "../../support/check.js";
import { run, type Task } from "../../support/task.js";
import { type Cursor, END, isSentinel, type Pause, type Pulled, prepareAll, WAIT } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { NO_SEEK, noIoBounds, type Plan, RANDOM_ACCESS, SEEK_ONCE, type Seekability, stepPlan } from "../core/plan.js";
import { requireLength } from "../core/resolve-length.js";
import { Waiter } from "../core/waiter.js";
import { arrayPlan } from "../inputs/indexed.js";
import { Collector } from "./collect.js";
import { permutation } from "./permutation.js";

// `reversed` and `shuffle` both yield all the items of their source, in an order that depends only on how many there are.

/** For a length, which item of the source comes at each position. */
type Order = (length: number) => (position: number) => number;

/** Seeks to each item in turn. A source without random access is first read into an array. */
class ReorderCursor<T> implements Cursor<T> {
  #source: Cursor<T>;
  /** Whether the source has random access. It is `undefined` until that has been checked. */
  #hasRandomAccess: boolean | undefined;
  #preparing: Waiter<boolean> | undefined;
  #collected: Collector<T> | undefined;
  #itemAt: ((position: number) => number) | undefined;
  #length: number = 0;
  #position: number = 0;
  #waiting: boolean = false;

  constructor(
    input: Cursor<T>,
    private readonly plan: Plan<T>,
    private readonly call: string,
    private readonly order: Order,
    private readonly pass: Pass,
  ) {
    this.#source = input;
  }

  pull(): Pulled<T> {
    const itemAt = this.#itemAt ?? this.#start();
    if (typeof itemAt === "symbol") return itemAt;
    const source = this.#source;
    while (this.#position < this.#length) {
      if (!this.#waiting) source.seek?.(itemAt(this.#position));
      const item = source.pull();
      const isItem = typeof item !== "symbol" || !isSentinel(item);
      this.#waiting = !isItem && item !== END;
      if (this.#waiting) return item;
      this.#position++;
      // If the source has shrunk, its missing positions are skipped.
      if (isItem) return item;
    }
    return this.pass.closeEarly(source);
  }

  bounds(query: Query): Bounds {
    const all = this.#itemAt ? exactly(this.#length) : plus(this.#source.bounds(query), this.#collected?.length ?? 0);
    return plus(all, -this.#position);
  }

  seek(position: number): void {
    this.#position = position;
  }

  *prepareRandomAccess(): Task<boolean> {
    this.#hasRandomAccess = yield* prepareAll([this.#source]);
    return this.#hasRandomAccess;
  }

  close(): void {
    this.#source.close();
  }

  #start(): ((position: number) => number) | Pause {
    const { call, pass } = this;
    this.#hasRandomAccess ??= this.#prepareSource();
    if (this.#hasRandomAccess === undefined) return WAIT;
    if (!this.#hasRandomAccess) {
      if (!this.#collected) checkFitsArray(call, this.#source.bounds(cheapQuery));
      this.#collected ??= new Collector(call);
      const pause = this.#collected.fill(this.#source);
      if (pause) return pause;
      this.#source = arrayPlan(this.#collected.toArray()).open(pass);
    }
    this.#length = requireLength(call, this.#source.bounds(cheapQuery));
    this.#itemAt = this.order(this.#length);
    return this.#itemAt;
  }

  /**
   * Prepares the source for random access if it can have that. Returns `undefined` while the preparation is pending.
   */
  #prepareSource(): boolean | undefined {
    const { plan, pass } = this;
    if (!this.#preparing) {
      if (plan.seekability(true) !== RANDOM_ACCESS) return false;
      if (plan.seekability() === RANDOM_ACCESS) return true;
      this.#preparing = new Waiter(pass);
    }
    const isReady = this.#preparing.startOrPoll(() => run(prepareAll([this.#source]), Boolean(plan.async)));
    // Start again with a new cursor. Some parts may have been prepared for seeks, and would be slow to read in order.
    if (isReady === false) this.#source = plan.open(pass);
    return isReady === WAIT ? undefined : isReady;
  }
}

function reorder<T>(call: string, source: Plan<T>, order: Order): Plan<T> {
  checkNotInfinite(call, noIoBounds(source));
  function seekability(ifIndexed?: boolean): Seekability {
    if (source.seekability(true) !== RANDOM_ACCESS) return NO_SEEK;
    return ifIndexed || source.seekability() === RANDOM_ACCESS ? RANDOM_ACCESS : SEEK_ONCE;
  }
  return stepPlan(source, (input, pass) => new ReorderCursor(input, source, call, order, pass), seekability);
}

export function reversed<T>(source: Plan<T>): Plan<T> {
  return reorder("reversed", source, (length) => (position) => length - 1 - position);
}

/** The options of `shuffle`. */
export interface ShuffleOptions {
  /** Fixes the order. It may be any safe integer. Default: a random seed, drawn when the step is built. */
  readonly seed?: number | undefined;
}

export function shuffle<T>(source: Plan<T>, options: ShuffleOptions = {}): Plan<T> {
  checkOptions("shuffle", options);
  const { seed = Math.floor(Math.random() * MAX_LENGTH) } = options;
  checkIndex("shuffle", seed, "the seed");
  return reorder("shuffle", source, (length) => permutation(length, seed));
}
