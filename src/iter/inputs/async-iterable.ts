import { isNodeStream, oneShotsOf } from "../../protocol/one-shots.js";
import { hasMethod } from "../../support/shape.js";
import { type Cursor, type Pulled, WAIT } from "../core/cursor.js";
import { sourceView, type View } from "../core/view.js";
import { Waiter } from "../core/waiter.js";
import { ForeignCursor } from "./foreign.js";

/** The part of a web `ReadableStream` that is used. */
export interface WebStream<T> {
  getReader(): {
    read(): Promise<{ done: false; value: T } | { done: true; value?: unknown }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A reader works in every browser, and its `cancel` cuts short a read that is under way. */
function readerOf<T>(stream: WebStream<T>): AsyncIterator<T> {
  const reader = stream.getReader();
  function release(): void {
    reader.releaseLock();
  }
  return {
    next: () =>
      reader.read().then(
        (result) => {
          if (result.done) release();
          return result as IteratorResult<T>;
        },
        (error) => {
          release();
          throw error;
        },
      ),
    return: () => reader.cancel().finally(release) as Promise<never>,
  };
}

type Source<T> = AsyncIterable<T> | WebStream<T>;

class AsyncIterableCursor<T> extends ForeignCursor<Source<T>, AsyncIterator<T>> implements Cursor<T> {
  readonly #result: Waiter<IteratorResult<T>> = new Waiter(this.pass);

  pull(): Pulled<T> {
    try {
      this.iterator ??= this.begin();
      const result = this.#result.busy ? this.#result.poll() : this.#result.start(this.iterator.next());
      return result === WAIT ? WAIT : this.unwrap(result);
    } catch (error) {
      this.finish();
      throw error;
    }
  }

  override close(): void {
    if (this.#result.failed || this.#arrived()?.done) this.finish();
    super.close();
  }

  protected start(): AsyncIterator<T> {
    const { source } = this;
    if (hasMethod(source, "getReader")) return readerOf(source as WebStream<T>);
    return (source as AsyncIterable<T>)[Symbol.asyncIterator]();
  }

  protected stop(iterator: AsyncIterator<T>): void {
    // A Node stream's iterator does not close it before the first read, nor while a read is stalled.
    if (isNodeStream(this.source) && (!this.iterator || this.#result.busy)) this.source.destroy();
    this.pass.defer(this, () => iterator.return?.());
  }

  protected override held(): number {
    const result = this.#arrived();
    return result && !result.done ? 1 : 0;
  }

  #arrived(): IteratorResult<T> | undefined {
    const { outcome, failed } = this.#result;
    return failed || outcome === WAIT ? undefined : (outcome as IteratorResult<T> | undefined);
  }
}

export function asyncIterableView<T>(source: Source<T>): View<T> {
  const oneShots = oneShotsOf(source);
  return sourceView((pass) => new AsyncIterableCursor(source, pass), { async: true, oneShots: () => oneShots });
}
