// The pool behind a concurrent `map` or `forEach`. Each item becomes a job:
//
//   source --#start--> running --#finish--> finished --pull--> delivered
//
// Two limits decide whether another job may start. `concurrency` limits the running jobs. `backpressure` limits the
// running and finished jobs together, and so bounds the memory that results take.
//
// Jobs are delivered from the head of a queue. An ordered pool queues a job when the job starts, so a slow job delays
// those behind it. An unordered pool queues a job when the job finishes.
//
// A callback, or the loop that gets the results, may append to the source. So the pool reads ahead (see `Pass`) unless it
// is being pulled with every job delivered. Only such a pull can find the end of a source that can grow.
//
// A failed callback stops new jobs from starting, and its error is thrown when its job reaches the head. An error from
// the source is thrown after every job that started before it has been delivered.

import { type Bounds, EMPTY, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import type { Later } from "../../support/later.js";
import { CallbackCursor } from "../core/callback.js";
import { type Cursor, END, isSentinel, type Pause, type Pulled, WAIT } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
import type { Pass } from "../core/pass.js";

export interface PoolSettings {
  /** The most callbacks running. */
  readonly concurrency: number;
  /** The most items started and not yet delivered. */
  readonly backpressure: number;
  readonly ordered: boolean;
  /** Whether a free slot is filled at once. Otherwise that waits for the next pull. */
  readonly eager: boolean;
}

interface Job {
  /** The result or the error, and WAIT until there is one. */
  outcome: unknown;
  failed: boolean;
  next: Job | undefined;
}

export class PoolCursor<T, R> extends CallbackCursor<T, Later<R>, R> {
  /** The head and tail of the delivery queue. */
  #first: Job | undefined;
  #last: Job | undefined;
  #running: number = 0;
  #undelivered: number = 0;
  #limit: number = Infinity;
  #sourceEnded: boolean = false;
  /** Whether starting jobs has stopped, after a failure or because the pool is closed. */
  #halted: boolean = false;
  #isClosed: boolean = false;
  /** An error from the source, kept until the earlier jobs have been delivered. */
  #sourceFailure: { error: unknown } | undefined;
  #backgroundFill: (() => void) | undefined;

  constructor(
    source: Cursor<T>,
    callback: Callback<T, Later<R>>,
    private readonly settings: PoolSettings,
    private readonly pass: Pass,
  ) {
    super(source, callback);
  }

  pull(): Pulled<R> {
    const { eager } = this.settings;
    if (eager && !this.#backgroundFill) {
      this.#backgroundFill = (): unknown => this.#fill(true);
      this.pass.backgroundSteps.add(this.#backgroundFill);
    }
    const pause = this.#fill(this.pass.isReadingAhead);
    const job = this.#first;
    if (this.#undelivered === 0 && (this.#sourceEnded || this.#sourceFailure)) return this.#end();
    if (this.#undelivered === 0) return pause ?? WAIT;
    if (!job || job.outcome === WAIT) return WAIT;
    this.#first = job.next;
    this.#undelivered--;
    if (job.failed) throw job.outcome;
    if (eager) this.#fill(true);
    return job.outcome as R;
  }

  bounds(query: Query): Bounds {
    return plus(this.#sourceEnded ? EMPTY : this.source.bounds(query), this.#undelivered);
  }

  seek(position: number): void {
    this.index = position;
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.#limit = position;
    this.source.limit?.(position);
  }

  override close(): void {
    if (!this.#isClosed) this.pass.runningCallbacks -= this.#running;
    this.#isClosed = true;
    this.#halt();
    super.close();
  }

  #end(): typeof END {
    this.#halt();
    if (this.#sourceFailure) throw this.#sourceFailure.error;
    return END;
  }

  #halt(): void {
    this.#halted = true;
    if (this.#backgroundFill) this.pass.backgroundSteps.delete(this.#backgroundFill);
  }

  /** Starts as many jobs as it may. If the source pauses first, it returns that pause. */
  #fill(isReadingAhead: boolean): Pause | undefined {
    const { concurrency, backpressure } = this.settings;
    while (this.#running < concurrency && this.#undelivered < backpressure && this.index < this.#limit) {
      if (this.#sourceEnded || this.#halted || this.pass.aborted) break;
      let item: Pulled<T>;
      try {
        item = this.pass.pullFrom(this.source, isReadingAhead || this.#undelivered > 0);
      } catch (error) {
        this.#sourceFailure = { error };
        this.#halted = this.pass.hasFailed = true;
        break;
      }
      if (!isSentinel(item)) this.#start(item);
      else if (item === END) this.#sourceEnded = true;
      else return item;
    }
    return undefined;
  }

  #start(item: T): void {
    const { callback } = this;
    const job: Job = { outcome: WAIT, failed: false, next: undefined };
    let work: Promise<R>;
    try {
      work = Promise.resolve(callback(item, this.index++));
    } catch (error) {
      work = Promise.reject(error);
      this.#halted = true;
    }
    this.#running++;
    this.#undelivered++;
    this.pass.runningCallbacks++;
    if (this.settings.ordered) this.#enqueue(job);
    work.then(
      (result) => this.#finish(job, result),
      (error) => {
        job.failed = this.#halted = true;
        this.#finish(job, error);
      },
    );
  }

  #finish(job: Job, outcome: unknown): void {
    job.outcome = outcome;
    this.#running--;
    if (!this.#isClosed) this.pass.runningCallbacks--;
    if (!this.settings.ordered) this.#enqueue(job);
    this.pass.wake();
  }

  #enqueue(job: Job): void {
    if (this.#first) (this.#last as Job).next = job;
    else this.#first = job;
    this.#last = job;
  }
}
