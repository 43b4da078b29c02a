import { type AsyncReadable, AsyncReader } from "../../interop/async-reader.js";
import { oneShotsOf } from "../../interop/one-shots.js";
import { watchSource } from "../../interop/watch.js";
import { type PrivateHooks, SET_READING_AHEAD } from "../../protocol/private-hooks.js";
import { type Cursor, EMPTY_FOR_NOW, type Pause, type Pulled, WAIT } from "../core/cursor.js";
import type { Draft } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";
import { ForeignCursor, foreignPlan } from "./foreign.js";

class AsyncIterableCursor<T> extends ForeignCursor<AsyncReadable<T>> implements Cursor<T> {
  readonly #result: Waiter<IteratorResult<T>> = new Waiter(this.pass);
  #reader: AsyncReader<T> | undefined;
  /** What the last pull returned, if its read is still pending. */
  #pause: Pause | undefined;

  pull(): Pulled<T> {
    try {
      if (!this.#reader) this.begin();
      const reader = this.#reader as AsyncReader<T>;
      const read = this.#result;
      const isReadingAhead = this.pass.isReadingAhead && (!read.isStarted || read.pending);
      if (isReadingAhead && !read.isStarted && this.remainder.isEmptyForNow()) return EMPTY_FOR_NOW;
      this.#pause = undefined;
      (reader.iterator as PrivateHooks)[SET_READING_AHEAD]?.(isReadingAhead ? () => this.#onEmpty() : undefined);
      const result = read.isStarted ? read.poll() : read.start(reader.next());
      if (result !== WAIT) return this.unwrap(result);
      this.#pause ??= WAIT;
      return this.#pause;
    } catch (error) {
      this.markFinished();
      throw error;
    }
  }

  /** One of lenkit's own iterators has found its source empty for now. If the last pull returned WAIT, the pass must be woken. */
  #onEmpty(): void {
    if (this.#pause === WAIT) Promise.resolve().then(() => this.pass.wake());
    this.#pause = EMPTY_FOR_NOW;
  }

  #inTransit(): number {
    if (this.#result.pending) return this.#reader?.inTransit ?? 0;
    const result = this.#arrived();
    return result && !result.done ? 1 : 0;
  }

  override close(): void {
    if (this.#result.failed || this.#arrived()?.done) this.markFinished();
    super.close();
  }

  protected open(): object {
    this.#reader = new AsyncReader(this.source);
    this.remainder.inTransit = (): number => this.#inTransit();
    return this.#reader.iterator;
  }

  protected closeIterator(): void {
    const reader = this.#reader as AsyncReader<T>;
    if (this.#result.pending) {
      const draining = reader.abandon();
      if (draining) this.pass.addCleanup(this, () => draining);
    } else this.pass.addCleanup(this, () => reader.close());
  }

  protected override markFinished(): void {
    super.markFinished();
    this.#reader?.closeLineEmitter();
  }

  #arrived(): IteratorResult<T> | undefined {
    const { outcome, failed, pending } = this.#result;
    return failed || pending ? undefined : (outcome as IteratorResult<T> | undefined);
  }
}

export function asyncIterablePlan<T>(source: AsyncReadable<T>): Draft<T> {
  const oneShots = oneShotsOf(source);
  watchSource(source);
  return foreignPlan(source, oneShots, (pass) => new AsyncIterableCursor(source, oneShots, pass));
}
