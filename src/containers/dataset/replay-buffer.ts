import { type Cursor, END, isSentinel, type Pulled, type Sentinel, WAIT } from "../../iter/core/cursor.js";
import { first } from "../../iter/core/iterate.js";
import { Pass } from "../../iter/core/pass.js";
import { abortable, derivePlan, type Plan } from "../../iter/core/plan.js";
import { type Bounds, exactly, plus, UNKNOWN } from "../../protocol/bounds.js";
import { currentQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import type { Task } from "../../support/task.js";
import { MAX_CAPACITY } from "../queues/queue-format.js";
import { Ring } from "../queues/ring.js";

/**
 * Reads a source once, for both a count and a pass. The count reads ahead and keeps the items. The pass takes the kept
 * items first, and then reads on from the source itself.
 */
export class ReplayBuffer<T> {
  /** How many items have been given to passes. */
  taken: number = 0;
  /** Whether a pass closed the source before the source had ended. */
  wasCutShort: boolean = false;
  /** How far the pass that has claimed this buffer has got. `undefined` until a pass claims it. */
  reader: "reading" | "finished" | undefined;
  readonly #plan: Plan<T>;
  readonly #pass: Pass = new Pass();
  readonly #source: Cursor<T>;
  readonly #items: Ring<T> = new Ring(MAX_CAPACITY);
  /** The passes that are waiting for the source. */
  #waiting: Pass[] = [];
  #ended: boolean = false;
  /** An error from the source. It is kept until a pass has had the items that came before it. */
  #failure: { error: unknown } | undefined;

  constructor(source: Plan<T>) {
    this.#plan = source;
    this.#source = source.open(this.#pass);
    this.#pass.onWake = (): void => this.#wakeAll();
  }

  /** Whether the source has been read to its end or closed, so that the items held are all that remain. */
  get isComplete(): boolean {
    return this.#ended && !this.#failure;
  }

  get held(): number {
    return this.#items.size;
  }

  bounds(): Bounds {
    if (this.#ended) return this.#failure ? { min: this.held, max: Infinity } : exactly(this.held);
    return plus(this.#source.bounds(currentQuery(Boolean(this.#plan.async))), this.held);
  }

  /** Reads to the end, and returns the source's whole length. Returns `undefined` once more than `limit` items are held. */
  *count(limit: number, signal: AbortSignalLike | undefined): Task<number | undefined> {
    const fill = (pass: Pass): Sentinel => {
      while (this.held <= limit) {
        const item = this.#read(pass);
        if (isSentinel(item)) return item;
        this.#items.push(item);
      }
      return END;
    };
    const filling = derivePlan(this.#plan, (pass) => ({
      pull: () => fill(pass),
      bounds: () => UNKNOWN,
      close: ignore,
    }));
    yield first(abortable(filling, signal), ignore);
    if (this.#failure) throw this.#failure.error;
    return this.#ended ? this.taken + this.held : undefined;
  }

  open(pass: Pass): Cursor<T> {
    return {
      pull: (): Pulled<T> => {
        const item = this.held > 0 ? (this.#items.shift() as T) : this.#read(pass);
        if (!isSentinel(item)) this.taken++;
        else if (item === END && this.#failure) throw this.#failure.error;
        else if (item === END) this.reader = "finished";
        return item;
      },
      bounds: (): Bounds => this.bounds(),
      close: (): void => {
        this.reader = "finished";
        this.wasCutShort ||= !this.#ended;
        this.#items.clear();
        this.#ended = true;
        this.#failure = undefined;
        this.#pass.closeAll(this.#source);
        if (!this.#plan.async) this.#pass.pollCleanup();
        else pass.addCleanup(this, () => this.#pass.cleanupDone().finally(() => this.#wakeAll()));
      },
    };
  }

  #read(pass: Pass): Pulled<T> {
    if (this.#ended) return END;
    try {
      const item = this.#source.pull();
      if (item === END) this.#ended = true;
      else if (item === WAIT && !this.#waiting.includes(pass)) this.#waiting.push(pass);
      return item;
    } catch (error) {
      this.#failure = { error };
      this.#ended = true;
      this.#pass.closeAll(this.#source);
      return END;
    }
  }

  #wakeAll(): void {
    const waiting = this.#waiting;
    this.#waiting = [];
    for (const pass of waiting) pass.wake();
  }
}
