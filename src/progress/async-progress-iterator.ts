import { type Bounds, exactLength } from "../protocol/bounds.js";
import { finished } from "../protocol/iterator-base.js";
import { oneShotsOf } from "../protocol/one-shots.js";
import { ONE_SHOTS } from "../protocol/private-hooks.js";
import { countingQuery, freeQuery } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { Loop } from "./loop.js";

/** Hands on an async source's items, telling the loop of each. */
export class AsyncProgressIterator<T> {
  readonly #iterator: AsyncIterator<T>;
  readonly #loop: Loop<T>;
  /** The last call, while it is unanswered. The next waits for it, as with an async generator. */
  #pending: Promise<unknown> | undefined;

  constructor(iterator: AsyncIterator<T>, loop: Loop<T>) {
    this.#iterator = iterator;
    this.#loop = loop;
  }

  next(): Promise<IteratorResult<T>> {
    return this.#inTurn(() => this.#next());
  }

  return(): Promise<IteratorResult<T>> {
    return this.#inTurn(() => this.#return());
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [LEN](): number | undefined {
    return exactLength(this.#loop.bounds(countingQuery));
  }

  [LENGTH_HINT](): Bounds {
    return { ...this.#loop.bounds(freeQuery) };
  }

  async [ASYNC_LEN](): Promise<number | undefined> {
    if (!this.#loop.over) await this.#loop.countLater();
    return this[LEN]();
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...oneShotsOf(this.#iterator)];
  }

  #inTurn(call: () => Promise<IteratorResult<T>>): Promise<IteratorResult<T>> {
    const answer = this.#pending ? this.#pending.then(call, call) : call();
    const settle = (): void => {
      if (this.#pending === answer) this.#pending = undefined;
    };
    this.#pending = answer;
    answer.then(settle, settle);
    return answer;
  }

  async #next(): Promise<IteratorResult<T>> {
    const loop = this.#loop;
    if (loop.over) return finished();
    let open = true;
    try {
      loop.ready();
      open = false;
      loop.pulling = true;
      const result = await this.#iterator.next();
      loop.pulling = false;
      open = !result.done;
      if (result.done) loop.end("finished");
      else loop.hand(result.value);
      loop.showLateCount();
      return result;
    } catch (error) {
      loop.fail();
      try {
        if (open) await this.#iterator.return?.();
      } catch {}
      throw error;
    }
  }

  async #return(): Promise<IteratorResult<T>> {
    if (this.#loop.over) return finished();
    try {
      this.#loop.end("stopped");
    } finally {
      await this.#iterator.return?.();
    }
    return finished();
  }
}
