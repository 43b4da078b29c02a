import { type Cursor, END, type Pulled, WAIT } from "../../iter/core/cursor.js";
import { first, iterate } from "../../iter/core/iterate.js";
import { observed } from "../../iter/core/observed.js";
import type { Pass } from "../../iter/core/pass.js";
import { derivePlan, type Plan, unstartedCursor } from "../../iter/core/plan.js";
import { Waiter } from "../../iter/core/waiter.js";
import type { Bounds } from "../../protocol/bounds.js";
import { cheapQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { run, type Task } from "../../support/task.js";
import { countByReading, IterableSource, type SourceOptions } from "./iterable-source.js";
import { ReplayBuffer } from "./replay-buffer.js";

/**
 * What is known about whether a source can be iterated twice.
 *
 * - "untested": no second iterator has been tried.
 * - "repeatable": a second iterator gave an item. From now on the source is read afresh, and nothing is kept.
 * - "one-shot": a second iterator was empty. The next pass gets the items in the buffer.
 */
type Verdict = "untested" | "repeatable" | "one-shot";

/**
 * A source that shows no sign of whether it can be iterated twice. The first count keeps up to `maxBuffered` items, and
 * then tests the source by asking a new iterator for one item.
 */
export class ReuseProbe<T> extends IterableSource<T> {
  #verdict: Verdict = "untested";
  /**
   * Whether a count read items that are not in the buffer and never reached a pass. If the source proves to be one-shot,
   * those items are gone, so reading it is an error and never a short pass.
   */
  #hasDroppedItems: boolean = false;
  /** The latest reading of the source, which a count and one pass may share. */
  #buffer: ReplayBuffer<T> | undefined;

  constructor(
    call: string,
    plan: Plan<T>,
    options: SourceOptions,
    private readonly maxBuffered: number,
  ) {
    super(call, plan, options);
  }

  override remaining(counted: number | undefined): number | undefined {
    if (this.#verdict !== "one-shot") return counted;
    const buffer = this.#buffer;
    if (this.#hasDroppedItems || !buffer?.isComplete || buffer.reader === "finished") return undefined;
    return buffer.taken + buffer.held;
  }

  protected override open(pass: Pass): Cursor<T> {
    if (this.#verdict === "repeatable") return this.plan.open(pass);
    const test = new Waiter<void>(pass);
    let cursor: Cursor<T> | undefined;
    return {
      pull: (): Pulled<T> => {
        cursor ??= this.#claimBuffer(pass);
        const item = cursor.pull();
        if (item !== END || !this.#hasDroppedItems) return item;
        // A count has dropped items, so this pass was complete only if the source is repeatable.
        return test.startOrPoll(() => run(this.#testSource(), Boolean(this.plan.async))) === WAIT ? WAIT : END;
      },
      bounds: (query): Bounds =>
        (cursor ?? unstartedCursor(this.plan)).bounds(query.mode === "noIo" ? query : cheapQuery),
      close: (): void => cursor?.close(),
    };
  }

  protected override *countItems(signal: AbortSignalLike | undefined): Task<number> {
    if (this.#verdict === "repeatable") return yield* countByReading(this.plan, signal);
    if (!this.#buffer || (this.#buffer.reader && this.#buffer.isComplete)) this.#buffer = new ReplayBuffer(this.plan);
    const buffer = this.#buffer;
    const isUnclaimed = (): boolean => buffer === this.#buffer && !buffer.reader;
    const buffered = derivePlan(this.plan, (pass) => this.#claimBuffer(pass));
    let length: number | undefined;
    try {
      length = yield* buffer.count(this.maxBuffered, signal);
      if (length === undefined || buffer.wasCutShort) {
        // The buffer is full, or a pass has closed it. Count without keeping the items.
        if (!buffer.wasCutShort) this.#markItemsDropped();
        length = yield* countByReading(isUnclaimed() ? buffered : this.plan, signal);
      }
    } catch (error) {
      if (isUnclaimed()) {
        if (buffer.held > 0) this.#markItemsDropped();
        yield iterate(buffered).return();
      }
      throw error;
    }
    if (length > 0 || this.#hasDroppedItems) yield* this.#testSource();
    else if (isUnclaimed() && this.#verdict === "untested") this.#buffer = undefined;
    return length;
  }

  #markItemsDropped(): void {
    if (this.#verdict !== "repeatable") this.#hasDroppedItems = true;
  }

  /** Opens a cursor on the items that a count has kept, or on a new reading if another pass has taken those. */
  #claimBuffer(pass: Pass): Cursor<T> {
    if (!this.#buffer || this.#buffer.reader) this.#buffer = new ReplayBuffer(this.plan);
    this.#buffer.reader = "reading";
    return observed(this.#buffer.open(pass), pass);
  }

  *#testSource(): Task<void> {
    if (this.#verdict === "repeatable") return;
    if (yield first(this.plan, (item) => item !== END)) {
      this.#verdict = "repeatable";
      this.#hasDroppedItems = false;
      this.#buffer = undefined;
      return;
    }
    this.#verdict = "one-shot";
    if (!this.#hasDroppedItems) return;
    throw new TypeError(
      "Cannot read a dataset whose source was used up by counting it. " +
        "Pass the source's iterator, whose items are kept, or a function that returns the source afresh",
    );
  }
}
