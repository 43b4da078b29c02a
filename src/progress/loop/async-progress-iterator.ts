import type { AsyncReader } from "../../interop/async-reader.js";
import { AsyncIteratorBase } from "../../protocol/async-iterator-base.js";
import { type Bounds, exactLength } from "../../protocol/bounds.js";
import { doneResult } from "../../protocol/iterator-base.js";
import {
  ABANDON,
  HAS_FAILED,
  ONE_SHOTS,
  type PrivateHooks,
  SET_READING_AHEAD,
  YIELDED,
} from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery } from "../../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore, type Later } from "../../support/later.js";
import type { Loop } from "./loop.js";

/** Yields an async source's items, and tells the loop about each. */
export class AsyncProgressIterator<T> extends AsyncIteratorBase {
  readonly #reader: AsyncReader<T>;
  readonly #loop: Loop<T>;
  /** The latest call, until it is answered. The next call waits for it, as in an async generator. */
  #pending: Promise<unknown> | undefined;
  /** Answers the call that is waiting for a read. */
  #answer: ((result: Later<IteratorResult<T>>) => void) | undefined;

  constructor(reader: AsyncReader<T>, loop: Loop<T>) {
    super();
    this.#reader = reader;
    this.#loop = loop;
    loop.remainder.inTransit = (): number => (loop.isReading ? reader.inTransit : 0);
    loop.discardWhenCollected(this);
  }

  next(): Promise<IteratorResult<T>> {
    return this.#inTurn(() => this.#next());
  }

  return(): Promise<IteratorResult<T>> {
    // A read that has not ended by the next turn of the event loop may never end, so it is not waited for.
    if (this.#pending) setTimeout(() => this[ABANDON]());
    return this.#inTurn(() => this.#return());
  }

  [LEN](): number | undefined {
    return exactLength(this.#loop.bounds(countingQuery));
  }

  [LENGTH_HINT](): Bounds {
    return { ...this.#loop.bounds(cheapQuery) };
  }

  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<number | undefined> {
    if (!this.#loop.isOver) await this.#loop.remainder.countAsync(signal);
    return this[LEN]();
  }

  [HAS_FAILED](): boolean {
    return this.#loop.hasFailed();
  }

  [YIELDED](): number {
    return this.#loop.remainder.taken;
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...this.#loop.oneShots];
  }

  [SET_READING_AHEAD](onEmpty: (() => void) | undefined): void {
    (this.#reader.iterator as PrivateHooks)[SET_READING_AHEAD]?.(onEmpty);
  }

  [ABANDON](): Promise<unknown> | undefined {
    if (this.#loop.isOver) return undefined;
    const sourceDraining = this.#reader.abandon();
    const ending = this.#loop.endAsync("stopped")?.catch(ignore);
    this.#answer?.(doneResult());
    return this.#loop.drains ? Promise.all([ending, this.#reader.close().catch(ignore)]) : sourceDraining;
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

  #next(): Promise<IteratorResult<T>> {
    return new Promise((resolve, reject) => {
      this.#answer = resolve;
      this.#read().then(resolve, reject);
    });
  }

  async #read(): Promise<IteratorResult<T>> {
    const loop = this.#loop;
    if (loop.isOver) return doneResult();
    // An iterator that has thrown or ended has closed itself.
    let needsClosing = true;
    try {
      loop.itemDone();
      needsClosing = false;
      loop.isReading = true;
      const result = await this.#reader.next();
      loop.isReading = false;
      if (loop.isOver) return doneResult();
      needsClosing = !result.done;
      if (result.done) {
        this.#reader.closeLineEmitter();
        await loop.endAsync("finished");
      } else loop.itemYielded(result.value);
      return result;
    } catch (error) {
      loop.fail(error);
      if (needsClosing) await this.#reader.close().catch(ignore);
      else this.#reader.closeLineEmitter();
      throw error;
    }
  }

  async #return(): Promise<IteratorResult<T>> {
    if (this.#loop.isOver) return doneResult();
    const ending = this.#loop.endAsync("stopped");
    ending?.catch(ignore);
    await this.#reader.close();
    await ending;
    return doneResult();
  }
}
