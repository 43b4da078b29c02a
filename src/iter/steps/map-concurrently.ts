import { type Bounds, EMPTY, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkFunction, checkInteger, checkOptions } from "../../support/check.js";
import { type Callback, CallbackStep } from "../core/callback.js";
import { type Cursor, END, isSignal, type Pulled, WAIT } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { forwardAtMost, stepView, type View } from "../core/view.js";
import { Waiter } from "../core/waiter.js";
import { map } from "./map.js";

export interface MapOptions {
  /** The most items in flight at once. The default is 1. */
  readonly concurrency?: number | undefined;
}

class ConcurrentMapCursor<T, R> extends CallbackStep<T, R | PromiseLike<R>, R> {
  /** Jobs by the index of their item, from `#next` up to `index`. */
  readonly #jobs: Map<number, Waiter<R>> = new Map();
  #next: number = 0;
  #limit: number = Infinity;
  #drained: boolean = false;
  #failed: boolean = false;

  constructor(
    source: Cursor<T>,
    callback: Callback<T, R | PromiseLike<R>>,
    private readonly concurrency: number,
    private readonly pass: Pass,
  ) {
    super(source, callback);
  }

  pull(): Pulled<R> {
    this.#fill();
    const job = this.#jobs.get(this.#next);
    if (!job) return this.#drained ? END : WAIT;
    const result = job.poll();
    if (result !== WAIT) this.#jobs.delete(this.#next++);
    return result;
  }

  bounds(query: Query): Bounds {
    return plus(this.#drained ? EMPTY : this.source.bounds(query), this.#jobs.size);
  }

  seek(position: number): void {
    this.index = this.#next = position;
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.#limit = position;
    this.source.limit?.(position);
  }

  /** A failure waits its turn behind the items before it, and nothing new starts after one. */
  #fill(): void {
    const { callback } = this;
    while (!this.#drained && !this.#failed && this.#jobs.size < this.concurrency && this.index < this.#limit) {
      let work: Promise<R>;
      try {
        const item = this.source.pull();
        this.#drained = item === END;
        if (isSignal(item)) return;
        work = Promise.resolve(callback(item, this.index));
      } catch (error) {
        work = Promise.reject(error);
        this.#failed = true;
      }
      work.catch(() => {
        this.#failed = true;
      });
      const job = new Waiter<R>(this.pass);
      job.start(work);
      this.#jobs.set(this.index++, job);
    }
  }
}

export function mapConcurrently<T, R>(
  source: View<T>,
  callback: Callback<T, R | PromiseLike<R>>,
  options: MapOptions = {},
): View<R> {
  checkFunction("map", callback);
  checkOptions("map", options);
  const { concurrency = 1 } = options;
  if (checkInteger("map", "concurrency", concurrency, 1) === 1) return map(source, callback);
  const traits = { calls: true, plain: false, reach: forwardAtMost(source) };
  return stepView(source, (input, pass) => new ConcurrentMapCursor(input, callback, concurrency, pass), traits);
}
