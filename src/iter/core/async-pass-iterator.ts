import { AsyncIteratorBase } from "../../protocol/async-iterator-base.js";
import { type Bounds, EMPTY, exactLength } from "../../protocol/bounds.js";
import { doneResult } from "../../protocol/iterator-base.js";
import {
  ABANDON,
  DATASETS,
  type DatasetCount,
  FELL_SHORT,
  HAS_FAILED,
  OBSERVE_SOURCES,
  ONE_SHOTS,
  SET_READING_AHEAD,
  YIELDED,
} from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery } from "../../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { type AbortSignalLike, onAbort } from "../../support/abort.js";
import { INSPECT } from "../../support/inspect.js";
import { type Cursor, EMPTY_FOR_NOW, END, isSentinel, type Pulled, strayPauseError, WAIT } from "./cursor.js";
import { title } from "./describe.js";
import { Pass } from "./pass.js";
import type { Plan } from "./plan.js";
import { boundsAfterCounting, datasetsBelow, hasFailedBelow } from "./resolve-length.js";

type Result<T> = IteratorResult<T, undefined>;

/** A call of `next` or `return` that has not been answered. `resolve` and `reject` are set only if it has to wait. */
interface Request<T> {
  readonly closes: boolean;
  resolve: ((result: Result<T>) => void) | undefined;
  reject: ((error: unknown) => void) | undefined;
  next: Request<T> | undefined;
}

/**
 * The async iterator over a plan. It turns the polling of cursors into promises.
 *
 * Calls of `next` and `return` join a queue, and are answered in order, as in an async generator. The iterator polls
 * for the first request when that request is made, and again each time the pass wakes. It has three states:
 *
 * - open: `#cursor` is set, and a request pulls from it.
 * - closing: `#cursor` is unset, and a request waits for the pass's async cleanup.
 * - done: the cleanup has finished. The first request gets any recorded error, and the others get `done: true`.
 *
 * Unlike an async generator, `return` does not wait behind a read from an idle source, because that read may never end.
 */
export class AsyncPassIterator<T> extends AsyncIteratorBase {
  readonly #pass: Pass = new Pass();
  /** The plan is dropped at the end, so that a finished iterator does not keep its source alive. */
  #plan: Plan<T> | undefined;
  /** The head and tail of the queue of unanswered calls. */
  #first: Request<T> | undefined;
  #last: Request<T> | undefined;
  #cursor: Cursor<T> | undefined;
  #returning: boolean = false;
  #yielded: number = 0;
  /** Set while another pass reads ahead through this iterator. */
  #onEmpty: (() => void) | undefined;
  /** For each abort signal, a function that removes its listener. The listeners are added at the first call. */
  #listeners: (() => void)[] | undefined;

  constructor(plan: Plan<T>) {
    super();
    this.#plan = plan;
    this.#cursor = plan.open(this.#pass);
    this.#pass.onWake = (): void => this.#answerRequests();
  }

  next(): Promise<Result<T>> {
    return this.#request(false);
  }

  return(): Promise<Result<T>> {
    this.#returning = true;
    const answer = this.#request(true);
    this.#abandonIfSourceIsIdle();
    return answer;
  }

  [LEN](): number | undefined {
    return exactLength(this.#cursor?.bounds(countingQuery) ?? EMPTY);
  }

  [LENGTH_HINT](): Bounds {
    return { ...(this.#cursor?.bounds(cheapQuery) ?? EMPTY) };
  }

  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<number | undefined> {
    const bounds = this.#cursor ? await boundsAfterCounting(this.#cursor, signal) : EMPTY;
    return this.#cursor ? exactLength(bounds) : 0;
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...(this.#plan?.oneShots() ?? [])];
  }

  [ABANDON](): undefined {
    this.#close();
    this.#pass.wake();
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

  [YIELDED](): number {
    return this.#yielded;
  }

  [OBSERVE_SOURCES](observer: () => void): void {
    if (this.#last || !this.#plan?.depth) return;
    this.#pass.observer = observer;
    this.#cursor = this.#plan.open(this.#pass);
  }

  [SET_READING_AHEAD](onEmpty: (() => void) | undefined): void {
    const mayBeEmptyForNow = this.#onEmpty && this.#first;
    this.#onEmpty = onEmpty;
    if (mayBeEmptyForNow) this.#pass.wake();
  }

  [INSPECT](): string {
    return title("AsyncSeqIterator", this);
  }

  #request(closes: boolean): Promise<Result<T>> {
    if (!this.#listeners) this.#listen();
    const request: Request<T> = { closes, resolve: undefined, reject: undefined, next: undefined };
    const previous = this.#first && this.#last;
    this.#last = request;
    if (previous) previous.next = request;
    else this.#first = request;
    if (!previous && !this.#pass.busy) {
      // Creating a settled promise is much cheaper than creating a pending one and resolving it.
      let answer: Promise<Result<T>> | undefined;
      try {
        const result = this.#poll(closes);
        answer = result && Promise.resolve(result);
      } catch (error) {
        answer = Promise.reject(error);
      }
      if (answer) {
        this.#first = request.next;
        if (this.#first) this.#answerRequests();
        return answer;
      }
    }
    return new Promise((resolve, reject) => {
      request.resolve = resolve;
      request.reject = reject;
    });
  }

  #listen(): void {
    this.#listeners = [];
    const abort = (error: unknown): void => {
      this.#pass.aborted ??= { error };
      this.#pass.wake();
    };
    // A signal that has already aborted closes the pass at once, and the later signals then need no listener.
    for (const signal of this.#plan?.signals ?? []) if (this.#cursor) this.#listeners.push(onAbort(signal, abort));
  }

  #answerRequests(): void {
    if (this.#pass.aborted) this.#close(this.#pass.aborted);
    for (let request = this.#first; request; request = this.#first) {
      try {
        const result = this.#poll(request.closes);
        if (!result) break;
        request.resolve?.(result);
      } catch (error) {
        request.reject?.(error);
      }
      this.#first = request.next;
    }
    if (this.#returning) this.#abandonIfSourceIsIdle();
  }

  /** Closes the pass on the next turn of the event loop, if it is then waiting for a source and not for a callback. */
  #abandonIfSourceIsIdle(): void {
    if (this.#cursor) setTimeout(() => this.#pass.runningCallbacks === 0 && this[ABANDON]());
  }

  /** Returns the result of a request, or `undefined` while the pass has to wait. */
  #poll(closes: boolean): Result<T> | undefined {
    const cursor = this.#cursor;
    const pass = this.#pass;
    if (cursor) {
      let failure: { error: unknown } | undefined;
      if (!closes && !pass.aborted) {
        let value: Pulled<T> = END;
        pass.busy = true;
        try {
          value = this.#onEmpty ? pass.pullFrom(cursor, true) : cursor.pull();
          if (value === EMPTY_FOR_NOW && !this.#onEmpty) throw strayPauseError(EMPTY_FOR_NOW);
        } catch (error) {
          failure = { error };
        }
        pass.busy = false;
        if (!pass.aborted && !isSentinel(value)) {
          this.#yielded++;
          return { value, done: false };
        }
        if (value === EMPTY_FOR_NOW) this.#onEmpty?.();
        if (!pass.aborted && !failure && value !== END) return undefined;
      }
      this.#close(pass.aborted ?? failure);
    }
    return pass.pollCleanup() === WAIT ? undefined : doneResult();
  }

  #close(failure?: { error: unknown }): void {
    const cursor = this.#cursor;
    this.#cursor = this.#plan = undefined;
    for (const stopListening of this.#listeners ?? []) stopListening();
    if (cursor) this.#pass.closeAll(cursor, failure);
  }
}
