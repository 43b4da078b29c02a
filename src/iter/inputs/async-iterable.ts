import { type AsyncReadable, AsyncReader } from "../../interop/async-reader.js";
import { oneShotsOf } from "../../interop/one-shots.js";
import { watchSource } from "../../interop/watch.js";
import type { Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Cursor, type Pulled, WAIT } from "../core/cursor.js";
import { sourceView, type View } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";
import { ForeignCursor, foreignTraits } from "./foreign.js";

class AsyncIterableCursor<T> extends ForeignCursor<AsyncReadable<T>> implements Cursor<T> {
  readonly #result: Waiter<IteratorResult<T>> = new Waiter(this.pass);
  #reader: AsyncReader<T> | undefined;

  pull(): Pulled<T> {
    try {
      if (!this.#reader) this.begin();
      const result = this.#result.busy
        ? this.#result.poll()
        : this.#result.start((this.#reader as AsyncReader<T>).next());
      return result === WAIT ? WAIT : this.unwrap(result);
    } catch (error) {
      this.finish();
      throw error;
    }
  }

  override bounds(query: Query): Bounds {
    const result = this.#arrived();
    this.remainder.held = result && !result.done ? 1 : 0;
    return super.bounds(query);
  }

  override close(): void {
    if (this.#result.failed || this.#arrived()?.done) this.finish();
    super.close();
  }

  protected open(): object {
    this.#reader = new AsyncReader(this.source);
    return this.#reader.iterator;
  }

  protected stop(): void {
    const reader = this.#reader as AsyncReader<T>;
    if (this.#result.pending) reader.abandon();
    else this.pass.defer(this, () => reader.close());
  }

  protected override finish(): void {
    super.finish();
    this.#reader?.release();
  }

  #arrived(): IteratorResult<T> | undefined {
    const { outcome, failed, pending } = this.#result;
    return failed || pending ? undefined : (outcome as IteratorResult<T> | undefined);
  }
}

export function asyncIterableView<T>(source: AsyncReadable<T>): View<T> {
  const oneShots = oneShotsOf(source);
  watchSource(source);
  const traits = { ...foreignTraits(source, oneShots), async: true };
  return sourceView((pass) => new AsyncIterableCursor(source, oneShots, pass), traits);
}
