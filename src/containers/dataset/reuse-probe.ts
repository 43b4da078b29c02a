import { type Cursor, END, type Pulled, WAIT } from "../../iter/core/cursor.js";
import { first, iterate } from "../../iter/core/iterate.js";
import type { Pass } from "../../iter/core/pass.js";
import { cheapBounds, type Plan } from "../../iter/core/plan.js";
import { Waiter } from "../../iter/core/waiter.js";
import type { Bounds } from "../../protocol/bounds.js";
import { cheapQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { run, type Task } from "../../support/task.js";
import { ReplayBuffer } from "./replay-buffer.js";
import { countItems, countUnlessKnown, type Supply } from "./supply.js";

/**
 * A source that shows no sign of whether it can be iterated again. Its first count keeps the items, up to a limit, and
 * then asks for the first one again. If that comes, the source is read afresh from then on. If not, the next pass gets
 * what was kept; and if too many were read to keep, that is an error, never a short pass.
 */
export class ReuseProbe<T> implements Supply<T> {
  readonly items: Plan<T>;
  #verdict: "repeats" | "used up" | undefined;
  /** The latest reading of the source, which a count and one pass may share. */
  #spool: ReplayBuffer<T> | undefined;
  #claimed: boolean = false;
  #dropped: boolean = false;

  constructor(
    private readonly source: Plan<T>,
    private readonly most: number,
  ) {
    const open = (pass: Pass): Cursor<T> => (this.#verdict === "repeats" ? source.open(pass) : this.#open(pass));
    this.items = { ...source, open, probeBufferSize: 0 };
  }

  count(signal: AbortSignalLike | undefined): Task<number | undefined> {
    const count = this.#verdict === "repeats" ? countItems(this.source, signal) : this.#try(signal);
    return countUnlessKnown(cheapBounds(this.source), count);
  }

  remaining(counted: number | undefined): number | undefined {
    if (this.#verdict !== "used up") return counted;
    if (this.#dropped || !this.#spool?.complete) return undefined;
    return this.#claimed ? (this.#spool.held > 0 ? counted : undefined) : this.#spool.held;
  }

  #begin(): ReplayBuffer<T> {
    this.#spool = new ReplayBuffer(this.source);
    this.#claimed = false;
    return this.#spool;
  }

  #claim(pass: Pass): Cursor<T> {
    const spool = this.#spool && !this.#claimed ? this.#spool : this.#begin();
    this.#claimed = true;
    return spool.open(pass);
  }

  #open(pass: Pass): Cursor<T> {
    const proof = new Waiter<void>(pass);
    let cursor: Cursor<T> | undefined;
    return {
      pull: (): Pulled<T> => {
        cursor ??= this.#claim(pass);
        const item = cursor.pull();
        if (item !== END || !this.#dropped) return item;
        return proof.startOrPoll(() => run(this.#judge(), this.source.async)) === WAIT ? WAIT : END;
      },
      bounds: (): Bounds => cursor?.bounds(cheapQuery) ?? cheapBounds(this.source),
      close: (): void => cursor?.close(),
    };
  }

  *#try(signal: AbortSignalLike | undefined): Task<number> {
    const spool = this.#spool && !(this.#claimed && this.#spool.complete) ? this.#spool : this.#begin();
    let length: number | undefined;
    try {
      length = yield* spool.count(this.most, signal);
      if (length === undefined || spool.cut) {
        this.#dropped ||= !spool.cut;
        const isOurs = spool === this.#spool && !this.#claimed;
        const open = isOurs ? (pass: Pass): Cursor<T> => this.#claim(pass) : this.source.open;
        length = yield* countItems({ ...this.source, open }, signal);
      }
    } catch (error) {
      // Whoever comes next starts afresh, and is told if that proves to have cost items.
      if (spool === this.#spool && !this.#claimed) yield* this.#giveUp();
      throw error;
    }
    if (length > 0 || this.#dropped) yield* this.#judge();
    else if (!this.#claimed && !this.#verdict) this.#spool = undefined;
    return length;
  }

  *#giveUp(): Task<void> {
    this.#dropped ||= (this.#spool?.held ?? 0) > 0;
    yield iterate({ ...this.source, open: (pass) => this.#claim(pass) }).return();
  }

  *#judge(): Task<void> {
    if (this.#verdict === "repeats") return;
    this.#verdict = (yield* first(this.source)).done ? "used up" : "repeats";
    if (this.#verdict === "repeats") this.#spool = undefined;
    else if (this.#dropped) {
      throw new TypeError(
        "Cannot read a dataset whose source was used up by counting it. " +
          "Pass the source's iterator, whose items are kept, or a function that returns the source afresh",
      );
    }
  }
}
