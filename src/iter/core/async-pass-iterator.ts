import { type Bounds, EMPTY, exactLength } from "../../protocol/bounds.js";
import { INSPECT } from "../../protocol/inspect.js";
import { finished } from "../../protocol/iterator-base.js";
import { ONE_SHOTS } from "../../protocol/private-hooks.js";
import { countingQuery, freeQuery } from "../../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { type Cursor, isSignal, WAIT } from "./cursor.js";
import { title } from "./describe.js";
import { settledBounds } from "./need-length.js";
import { Pass } from "./pass.js";
import type { View } from "./view.js";

type Result<T> = IteratorResult<T, undefined>;

interface Request<T> {
  readonly closes: boolean;
  readonly resolve: (result: Result<T>) => void;
  readonly reject: (error: unknown) => void;
}

/** The standard face of an async pass. Calls are answered in order, as an async generator's are. */
export class AsyncPassIterator<T> {
  readonly #pass: Pass = new Pass();
  readonly #view: View<T>;
  /** The call being answered, and those that wait behind it. */
  #current: Request<T> | undefined;
  readonly #queued: Request<T>[] = [];
  #cursor: Cursor<T> | undefined;
  #polling: boolean = false;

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
    if (this.#polling || this.#current) {
      return new Promise((resolve, reject) => this.#queued.push({ closes, resolve, reject }));
    }
    // An item that is ready needs no place in the queue.
    let answer: Promise<Result<T>>;
    try {
      const result = this.#poll(closes);
      if (!result) {
        return new Promise((resolve, reject) => {
          this.#current = { closes, resolve, reject };
        });
      }
      answer = Promise.resolve(result);
    } catch (error) {
      answer = Promise.reject(error);
    }
    // A callback may have made a request of its own meanwhile.
    this.#current = this.#queued.shift();
    this.#serve();
    return answer;
  }

  #serve(): void {
    for (let request = this.#current; request; request = this.#current) {
      try {
        const result = this.#poll(request.closes);
        if (!result) return;
        request.resolve(result);
      } catch (error) {
        request.reject(error);
      }
      this.#current = this.#queued.shift();
    }
  }

  /** The result, or `undefined` while the pass has to wait. */
  #poll(closes: boolean): Result<T> | undefined {
    const cursor = this.#cursor;
    if (cursor) {
      this.#polling = true;
      try {
        if (closes) this.#pass.shut(cursor);
        else {
          const value = cursor.pull();
          if (!isSignal(value)) return { value, done: false };
          if (value === WAIT) return undefined;
        }
      } catch (error) {
        this.#pass.shut(cursor, { error });
      } finally {
        this.#polling = false;
      }
      this.#cursor = undefined;
    }
    return this.#pass.end() === WAIT ? undefined : finished();
  }
}
