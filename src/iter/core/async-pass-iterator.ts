import { type Bounds, EMPTY, exactLength } from "../../protocol/bounds.js";
import { finished } from "../../protocol/iterator-base.js";
import { ONE_SHOTS } from "../../protocol/private-hooks.js";
import { countingQuery, freeQuery } from "../../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { INSPECT } from "../../support/inspect.js";
import { type Cursor, isSignal, WAIT } from "./cursor.js";
import { title } from "./describe.js";
import { settledBounds } from "./need-length.js";
import { Pass } from "./pass.js";
import type { View } from "./view.js";

type Result<T> = IteratorResult<T, undefined>;

/** A call of `next` or `return`. It gets its two functions only if it has to wait. */
interface Request<T> {
  readonly closes: boolean;
  resolve: ((result: Result<T>) => void) | undefined;
  reject: ((error: unknown) => void) | undefined;
  next: Request<T> | undefined;
}

/** The standard face of an async pass. Calls are answered in order, as an async generator's are. */
export class AsyncPassIterator<T> {
  readonly #pass: Pass = new Pass();
  readonly #view: View<T>;
  /** The ends of the list of unanswered calls. */
  #first: Request<T> | undefined;
  #last: Request<T> | undefined;
  #cursor: Cursor<T> | undefined;

  constructor(view: View<T>) {
    this.#view = view;
    this.#cursor = view.open(this.#pass);
    this.#pass.wake = (): void => this.#serve();
  }

  next(): Promise<Result<T>> {
    return this.#request(false);
  }

  return(): Promise<Result<T>> {
    return this.#request(true);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [LEN](): number | undefined {
    return exactLength(this.#cursor?.bounds(countingQuery) ?? EMPTY);
  }

  [LENGTH_HINT](): Bounds {
    return { ...(this.#cursor?.bounds(freeQuery) ?? EMPTY) };
  }

  async [ASYNC_LEN](): Promise<number | undefined> {
    const bounds = this.#cursor ? await settledBounds(this.#cursor) : EMPTY;
    return this.#cursor ? exactLength(bounds) : 0;
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...this.#view.oneShots()];
  }

  [INSPECT](): string {
    return title("AsyncSeqIterator", this);
  }

  #request(closes: boolean): Promise<Result<T>> {
    const request: Request<T> = { closes, resolve: undefined, reject: undefined, next: undefined };
    const previous = this.#first && this.#last;
    this.#last = request;
    if (previous) previous.next = request;
    else {
      this.#first = request;
      // A promise that is made already settled is much cheaper.
      let answer: Promise<Result<T>> | undefined;
      try {
        const result = this.#poll(closes);
        answer = result && Promise.resolve(result);
      } catch (error) {
        answer = Promise.reject(error);
      }
      if (answer) {
        this.#first = request.next;
        this.#serve();
        return answer;
      }
    }
    return new Promise((resolve, reject) => {
      request.resolve = resolve;
      request.reject = reject;
    });
  }

  #serve(): void {
    for (let request = this.#first; request; request = this.#first) {
      try {
        const result = this.#poll(request.closes);
        if (!result) return;
        request.resolve?.(result);
      } catch (error) {
        request.reject?.(error);
      }
      this.#first = request.next;
    }
  }

  /** The result, or `undefined` while the pass has to wait. */
  #poll(closes: boolean): Result<T> | undefined {
    const cursor = this.#cursor;
    if (cursor) {
      try {
        if (closes) this.#pass.shut(cursor);
        else {
          const value = cursor.pull();
          if (!isSignal(value)) return { value, done: false };
          if (value === WAIT) return undefined;
        }
      } catch (error) {
        this.#pass.shut(cursor, { error });
      }
      this.#cursor = undefined;
    }
    return this.#pass.end() === WAIT ? undefined : finished();
  }
}
