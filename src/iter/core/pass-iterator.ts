import { type Bounds, EMPTY, exactLength, plus } from "../../protocol/bounds.js";
import { doneResult, IteratorBase } from "../../protocol/iterator-base.js";
import {
  DATASETS,
  type DatasetCount,
  FELL_SHORT,
  HAS_FAILED,
  IS_EMPTY_FOR_NOW,
  OBSERVE_SOURCES,
  ONE_SHOTS,
} from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery } from "../../protocol/query.js";
import { LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { INSPECT } from "../../support/inspect.js";
import { type Cursor, EMPTY_FOR_NOW, END, isSentinel, type Pause, type Pulled, strayPauseError } from "./cursor.js";
import { title } from "./describe.js";
import { Pass } from "./pass.js";
import type { Plan } from "./plan.js";
import { datasetsBelow, hasFailedBelow } from "./resolve-length.js";

/** The sync iterator over a plan. Only here is an item wrapped in `{ value, done }`. */
export class PassIterator<T> extends IteratorBase {
  readonly #pass: Pass = new Pass();
  /** The plan and the cursor are dropped at the end, so that a finished iterator does not keep its source alive. */
  #plan: Plan<T> | undefined;
  #cursor: Cursor<T> | undefined;
  /** Whether a call of `next` is running. It is `undefined` before the first call. */
  #running: boolean | undefined;

  constructor(plan: Plan<T>) {
    super();
    this.#plan = plan;
    this.#cursor = plan.open(this.#pass);
  }

  next(): IteratorResult<T, undefined> {
    const cursor = this.#cursor;
    let value: Pulled<T> | undefined;
    let done = true;
    if (cursor !== undefined) {
      if (this.#running === true) throw reentryError("next");
      this.#running = true;
      try {
        value = cursor.pull();
        done = typeof value === "symbol" && isSentinel(value);
        if (done && value !== END) throw strayPauseError(value as Pause);
      } catch (error) {
        this.#close({ error });
      }
      this.#running = false;
      if (done) value = this.#cursor = this.#plan = undefined;
    }
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done } as IteratorResult<T, undefined>;
  }

  return(): IteratorResult<T, undefined> {
    if (this.#cursor && this.#running) throw reentryError("return");
    this.#close();
    return doneResult();
  }

  [Symbol.iterator](): this {
    return this;
  }

  [LEN](): number | undefined {
    return exactLength(this.#cursor?.bounds(countingQuery) ?? EMPTY);
  }

  [LENGTH_HINT](): Bounds {
    return { ...(this.#cursor?.bounds(cheapQuery) ?? EMPTY) };
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...(this.#plan?.oneShots() ?? [])];
  }

  [FELL_SHORT](): boolean {
    return this.#pass.fellShort;
  }

  [HAS_FAILED](): boolean {
    return this.#pass.hasFailed || hasFailedBelow(this.#cursor);
  }

  [DATASETS](): readonly DatasetCount[] {
    return datasetsBelow(this.#cursor);
  }

  [OBSERVE_SOURCES](observer: () => void): void {
    if (this.#running !== undefined || !this.#plan?.depth) return;
    this.#pass.observer = observer;
    this.#cursor = this.#plan.open(this.#pass);
  }

  /** Reads ahead by one item. A cursor that yields the item, and then puts the real cursor back, keeps `next` simple. */
  [IS_EMPTY_FOR_NOW](): boolean {
    const cursor = this.#cursor;
    if (!cursor || this.#running) return false;
    let item: Pulled<T> | undefined;
    let failure: { error: unknown } | undefined;
    this.#running = true;
    try {
      item = this.#pass.pullFrom(cursor, true);
    } catch (error) {
      failure = { error };
      this.#pass.hasFailed = true;
    }
    this.#running = false;
    if (item === EMPTY_FOR_NOW) return true;
    this.#cursor = {
      pull: (): Pulled<T> => {
        this.#cursor = cursor;
        if (failure) throw failure.error;
        return item as Pulled<T>;
      },
      bounds: (query): Bounds => (failure || item === END ? EMPTY : plus(cursor.bounds(query), 1)),
      close: (): void => cursor.close(),
    };
    return false;
  }

  [INSPECT](): string {
    return title("SeqIterator", this);
  }

  #close(failure?: { error: unknown }): void {
    const cursor = this.#cursor;
    this.#cursor = this.#plan = undefined;
    // A source's cleanup may close this iterator again, and must not be given the error that the first call has to throw.
    if (!cursor) return;
    this.#pass.closeAll(cursor, failure);
    this.#pass.pollCleanup();
  }
}

export function reentryError(call: string): TypeError {
  return new TypeError(`Cannot call ${call}() on an iterator from inside one of its own callbacks`);
}
