// A queue is an ordinary pool, whose source is the list of waiting items:
//
//   add  ->  EntryList  ->  pool, which calls `#run`  ->  `Entry.settle`
//
// The pool never sees a failure or an abort, because those concern one item. An item *ends* when its call ends or it is aborted,
// whichever comes first. Its promise settles only after the pool has freed its slot, so that code which awaits one item can
// start the next at once.

import { type Cursor, END, type Pulled, WAIT } from "../../iter/core/cursor.js";
import type { Pass } from "../../iter/core/pass.js";
import { sourcePlan } from "../../iter/core/plan.js";
import { ASYNC } from "../../iter/inputs/async-plans.js";
import { concurrently } from "../../iter/steps/concurrently.js";
import { forEach } from "../../iter/steps/terminals.js";
import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import { type AbortSignalLike, onAbort, type SignalOptions, signalOf, untilAborted } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import { show } from "../../support/show.js";
import type { ProgressItemControls, ProgressOptions } from "../common/types.js";
import { type CallOwner, sharedBarOf } from "../job/call.js";
import type { Display } from "../job/display.js";
import { countItem, ItemWork } from "../job/item-work.js";
import type { Job } from "../job/job.js";
import { NO_ITEMS } from "../meter/lengths.js";
import type { TotalValue } from "../meter/total.js";
import { type Weigher, weigherOf } from "../meter/weights.js";
import { AbortGroups } from "./abort-groups.js";
import { Entry } from "./entry.js";
import { EntryList } from "./entry-list.js";

export interface QueueSettings<T> extends Pick<ProgressOptions<T>, "weight" | "unit" | "initial"> {
  readonly concurrency: number | undefined;
  readonly signal: AbortSignalLike | undefined;
  readonly drain: boolean;
}

/** `fetch` rejects with the reason of its signal. Node's other functions reject with an error whose `cause` is that reason. */
function isCausedBy(error: unknown, reason: unknown): boolean {
  return Object.is(error, reason) || Object.is((error as Error | undefined)?.cause, reason);
}

export class Queue<T> implements CallOwner<T> {
  readonly #entries: EntryList<T> = new EntryList();
  readonly #itemSignals: AbortGroups<Entry<T>> = new AbortGroups((entries, reason) =>
    this.#abortItems(entries, reason),
  );
  readonly #sharedBar: ProgressItemControls;
  readonly #weigh: Weigher<T> | undefined;
  readonly #job: Job;
  /** The second length, for the time left of items that have weights. */
  readonly #items: { done: number; left(): number } = { done: 0, left: () => this.size };
  /** Settles when the bar has ended. */
  readonly #ended: Promise<void>;
  /** The part of the total that is no longer in `#entries`. */
  #endedWeight: number;
  #addedCount: number = 0;
  #isClosed: boolean = false;
  /** Present once the queue's own signal has stopped the work. */
  #stopped: { reason: unknown } | undefined;
  #pass: Pass | undefined;

  constructor(
    private readonly work: (item: T, index: number, bar: ProgressItemControls) => unknown,
    private readonly display: Display,
    private readonly settings: QueueSettings<T>,
  ) {
    const { concurrency, signal, weight, initial = 0 } = settings;
    const waiting = sourcePlan((pass) => this.#openWaiting(pass));
    waiting.async = ASYNC;
    const limits = { concurrency, backpressure: Infinity, ordered: false };
    const pool = concurrently("progressQueue", waiting, (entry) => this.#run(entry), limits);

    // `Entry` supplies the value of `signal`. The property is here so that a copy of a `bar` has it too.
    this.#sharedBar = Object.defineProperty(sharedBarOf(display.controls), "signal", { get: ignore, enumerable: true });
    this.#weigh = weigherOf("add", settings);
    this.#endedWeight = initial;
    const measure = (): TotalValue => ({ total: this.#endedWeight + this.#entries.weight, kind: "exact" });
    this.#job = display.prepare({ measure }, weight ? this.#items : NO_ITEMS);
    this.#job.meter.clock.setIdle(true);

    const stopListening = signal && !signal.aborted ? onAbort(signal, (reason) => this.#stop(reason)) : ignore;
    this.#ended = this.#endBarAfter(forEach(pool, (entry) => entry.settle()) as Promise<void>, stopListening);
    if (signal?.aborted) this.#stop(signal.reason);
  }

  get size(): number {
    return this.#entries.size;
  }

  add(item: T, options: SignalOptions | undefined): Promise<unknown> {
    let entry: Entry<T>;
    try {
      const signal = signalOf("add", options);
      const weight = this.#weigh?.(item);
      entry = new Entry(item, this, this.#addedCount, weight, signal);
    } catch (error) {
      return Promise.reject(error);
    }
    const promise = entry.promise();
    const abortedSignal = this.settings.signal?.aborted ? this.settings.signal : entry.signal;
    if (abortedSignal?.aborted) entry.rejectAsAborted(abortedSignal.reason);
    else if (this.#isClosed) return Promise.reject(new Error(`Cannot add ${show(item)}: the queue is closed`));
    else this.#accept(entry);
    return promise;
  }

  close(): Promise<void> {
    this.#isClosed = true;
    this.#pass?.wake();
    return this.#ended;
  }

  openWork(entry: Entry<T>): ItemWork {
    return new ItemWork(this.#job, entry.weight, entry.ownWeight !== undefined);
  }

  #accept(entry: Entry<T>): void {
    const job = this.#job;
    this.#entries.add(entry);
    if (entry.signal) this.#itemSignals.add(entry.signal, entry);
    job.meter.clock.setIdle(false);
    // An empty bar would be full, so the bar appears with the first item.
    if (this.#addedCount++ === 0) job.keepError(() => this.display.begin(job));
    else this.#report();
    this.#pass?.wake();
  }

  #openWaiting(pass: Pass): Cursor<Entry<T>> {
    this.#pass = pass;
    return {
      pull: (): Pulled<Entry<T>> => this.#nextToRun() ?? (this.#isClosed ? END : WAIT),
      bounds: (): Bounds => UNKNOWN,
      close: ignore,
    };
  }

  /** A listener that an abort calls before the queue's own listener may add an item, and so wake the pool. */
  #nextToRun(): Entry<T> | undefined {
    if (this.settings.signal?.aborted) return undefined;
    let entry = this.#entries.startNext();
    while (entry?.signal?.aborted) entry = this.#entries.startNext();
    return entry;
  }

  #run(entry: Entry<T>): Promise<Entry<T>> {
    const { work } = this;
    let outcome: Promise<unknown>;
    try {
      outcome = Promise.resolve(work(entry.item, entry.index, entry.barOver(this.#sharedBar)));
    } catch (error) {
      outcome = Promise.reject(error);
    }
    return outcome.then(
      (result) => this.#callEnded(entry, result, false),
      (error) => this.#callEnded(entry, error, true),
    );
  }

  #callEnded(entry: Entry<T>, outcome: unknown, hasFailed: boolean): Entry<T> {
    if (entry.isOver) return entry;
    if (hasFailed && this.#stopped && isCausedBy(outcome, this.#stopped.reason)) {
      this.#dropUnfinished(entry, outcome);
      return entry;
    }
    entry.keepOutcome(outcome, hasFailed);
    const work = this.#remove(entry);
    this.#endedWeight += entry.weight;
    this.#items.done++;
    if (hasFailed) this.#job.failed++;
    this.#job.keepError(() => countItem(this.#job, entry.weight, work));
    return entry;
  }

  #abortItems(entries: readonly Entry<T>[], reason: unknown): void {
    for (const entry of entries) {
      this.#remove(entry)?.withdraw();
      entry.rejectAsAborted(reason);
    }
    this.#report();
  }

  /** Handles an abort of the whole queue. */
  #stop(reason: unknown): void {
    const { drain } = this.settings;
    const entries = this.#entries;
    // As in any pool that drains, an abort that comes after the last item changes nothing.
    if (drain && this.#isClosed && entries.size === 0) return;
    this.#stopped = { reason };
    const nextToDrop = (): Entry<T> | undefined => (drain ? entries.firstWaiting : entries.first);
    for (let entry = nextToDrop(); entry; entry = nextToDrop()) this.#dropUnfinished(entry, reason);
    if (entries.size > 0) this.#job.showStopping();
    this.close().catch(ignore);
  }

  /** The item stays in the total, as in any bar that is stopped. */
  #dropUnfinished(entry: Entry<T>, reason: unknown): void {
    this.#remove(entry);
    this.#endedWeight += entry.weight;
    entry.rejectAsAborted(reason);
  }

  /** Ends an item, and returns the work that its call had reported. */
  #remove(entry: Entry<T>): ItemWork | undefined {
    this.#entries.remove(entry);
    if (entry.signal) this.#itemSignals.delete(entry.signal, entry);
    if (this.size === 0) this.#job.meter.clock.setIdle(true);
    return entry.end();
  }

  /** An error from the reporter belongs to no item, so it is kept for `close`. */
  #report(): void {
    this.#job.keepError(() => this.#job.advance(0));
  }

  async #endBarAfter(pool: Promise<void>, stopListening: () => void): Promise<void> {
    const { signal, drain } = this.settings;
    try {
      await untilAborted(pool, drain ? undefined : signal);
      if (this.#stopped) throw this.#stopped.reason;
    } catch (error) {
      this.#job.keepError(() => this.#job.end("stopped"));
      throw error;
    } finally {
      stopListening();
    }
    await this.#job.endAsync("finished");
  }
}
