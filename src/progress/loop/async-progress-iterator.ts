import type { AsyncReader } from "../../interop/async-reader.js";
import { AsyncIteratorBase } from "../../protocol/async-iterator-base.js";
import { type Bounds, exactLength } from "../../protocol/bounds.js";
import { doneResult } from "../../protocol/iterator-base.js";
import { ABANDON, ONE_SHOTS, YIELDED } from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery, type Query } from "../../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore, type Later } from "../../support/later.js";
import type { Loop } from "./loop.js";

/** Hands on an async source's items, telling the loop of each. */
export class AsyncProgressIterator<T> extends AsyncIteratorBase {
  readonly #reader: AsyncReader<T>;
  readonly #loop: Loop<T>;
  /** The last call, while it is unanswered. The next waits for it, as with an async generator. */
  #pending: Promise<unknown> | undefined;
  /** Answers the call that is waiting for a read. */
  #answer: ((result: Later<IteratorResult<T>>) => void) | undefined;

  constructor(reader: AsyncReader<T>, loop: Loop<T>) {
    super();
    this.#reader = reader;
    this.#loop = loop;
  }

  next(): Promise<IteratorResult<T>> {
    return this.#inTurn(() => this.#next());
  }

  return(): Promise<IteratorResult<T>> {
    // A source that has not answered by the next turn of the event loop is quiet, and is not waited for.
    if (this.#pending) setTimeout(() => this[ABANDON]());
    return this.#inTurn(() => this.#return());
  }

  [LEN](): number | undefined {
    return exactLength(this.#bounds(countingQuery));
  }

  [LENGTH_HINT](): Bounds {
    return { ...this.#bounds(cheapQuery) };
  }

  [YIELDED](): number {
    return this.#loop.yielded;
  }

  #bounds(query: Query): Bounds {
    return this.#loop.bounds(query, this.#loop.pulling ? this.#reader.inTransit : 0);
  }

  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<number | undefined> {
    if (!this.#loop.over) await this.#loop.countLater(signal);
    return this[LEN]();
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...this.#loop.oneShots];
  }

  [ABANDON](): void {
    if (this.#loop.over) return;
    this.#reader.abandon();
    this.#loop.endQuietly("stopped");
    this.#answer?.(doneResult());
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
    if (loop.over) return doneResult();
    let open = true;
    try {
      loop.itemDone();
      open = false;
      loop.pulling = true;
      const result = await this.#reader.next();
      loop.pulling = false;
      if (loop.over) return doneResult();
      open = !result.done;
      if (result.done) {
        this.#reader.closeLineEmitter();
        loop.end("finished");
      } else loop.itemYielded(result.value);
      loop.showLateCount();
      return result;
    } catch (error) {
      loop.endQuietly("failed");
      if (open) await this.#reader.close().catch(ignore);
      else this.#reader.closeLineEmitter();
      throw error;
    }
  }

  async #return(): Promise<IteratorResult<T>> {
    if (this.#loop.over) return doneResult();
    try {
      this.#loop.end("stopped");
    } finally {
      await this.#reader.close();
    }
    return doneResult();
  }
}
