import { type Cursor, END, isSentinel, type Pulled, type Sentinel, WAIT } from "../../iter/core/cursor.js";
import { first } from "../../iter/core/iterate.js";
import { Pass } from "../../iter/core/pass.js";
import { abortable, type Plan } from "../../iter/core/plan.js";
import { type Bounds, exactly, plus, UNKNOWN } from "../../protocol/bounds.js";
import { cheapQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import type { Task } from "../../support/task.js";
import { MAX_CAPACITY } from "../queues/queue-format.js";
import { Ring } from "../queues/ring.js";

/** Below the ring's capacity, since a count reads past the limit before it stops. */
export const MAX_BUFFERED: number = 30_000_000;

/** One pass over a source, shared by a count and by the passes that get what the count has read. */
export class ReplayBuffer<T> {
  /** How many items passes have been given. */
  taken: number = 0;
  /** Whether it was closed before the source had ended. */
  cut: boolean = false;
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

  /** Whether the source has been read to its end or closed, so that what is held is all there is. */
  get complete(): boolean {
    return this.#ended && !this.#failure;
  }

  get held(): number {
    return this.#items.size;
  }

  bounds(): Bounds {
    if (this.#ended) return this.#failure ? { min: this.held, max: Infinity } : exactly(this.held);
    return plus(this.#source.bounds(cheapQuery), this.held);
  }

  /** Reads on, and returns how many items the source had in all; or `undefined` once more than `most` are held. */
  *count(most: number, signal: AbortSignalLike | undefined): Task<number | undefined> {
    const fill = (pass: Pass): Sentinel => {
      while (this.held <= most) {
        const item = this.#read(pass);
        if (isSentinel(item)) return item;
        this.#items.push(item);
      }
      return END;
    };
    const open = (pass: Pass): Cursor<never> => ({ pull: () => fill(pass), bounds: () => UNKNOWN, close: ignore });
    yield* first(abortable({ ...this.#plan, open }, signal));
    if (this.#failure) throw this.#failure.error;
    return this.#ended ? this.taken + this.held : undefined;
  }

  open(pass: Pass): Cursor<T> {
    return {
      pull: (): Pulled<T> => {
        const item = this.held > 0 ? (this.#items.shift() as T) : this.#read(pass);
        if (!isSentinel(item)) this.taken++;
        else if (item === END && this.#failure) throw this.#failure.error;
        return item;
      },
      bounds: (): Bounds => this.bounds(),
      close: (): void => {
        this.cut ||= !this.#ended;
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
