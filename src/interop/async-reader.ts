import { ABANDON, type PrivateHooks, WATCH, YIELDED } from "../protocol/private-hooks.js";
import { ignore } from "../support/later.js";
import { hasMethod, isLineEmitter, isNodeStream, tagOf } from "../support/shape.js";
import { isHandle } from "./one-shots.js";
import { type Emitter, watchItems, watchSource } from "./watch.js";
import { iterateWebStream, type WebStream } from "./web-stream.js";

export type AsyncReadable<T> = AsyncIterable<T> | WebStream<T>;

function iteratorOf<T>(source: AsyncReadable<T>): AsyncIterator<T> {
  const { failure, iterator } = watchSource(source) ?? {};
  if (failure) return { next: () => Promise.reject(failure.error) };
  if (iterator) return iterator as AsyncIterator<T>;
  if (hasMethod(source, "getReader")) return iterateWebStream(source as WebStream<T>);
  return (source as AsyncIterable<T>)[Symbol.asyncIterator]();
}

/**
 * Destroying a server's request would also destroy its socket, and the handler could then send no reply. So the socket
 * is detached first, as Node's own `for await` does.
 */
function destroyStream(stream: Emitter): void {
  const isServerRequest = typeof stream.method === "string" && "httpVersion" in stream;
  if (isServerRequest) Reflect.set(stream, "socket", null);
  stream.destroy();
}

/** One pass over another library's async source. Only this class knows how to close each kind of source. */
export class AsyncReader<T> {
  readonly iterator: AsyncIterator<T>;
  readonly #source: Emitter;
  /** The iterator's `next` method. It is looked up once, as `for await` does. */
  #next: AsyncIterator<T>["next"] | undefined;

  #yieldedBeforeRead: number = 0;

  constructor(source: AsyncReadable<T>) {
    this.#source = source as Emitter;
    this.iterator = iteratorOf(source);
  }

  next(): Promise<IteratorResult<T>> {
    this.#next ??= this.iterator.next;
    this.#yieldedBeforeRead = this.#yielded();
    return this.#next.call(this.iterator);
  }

  /**
   * During a read: 1 if the iterator has already subtracted the item from its length, and otherwise 0. An item takes a
   * few microtasks to reach the reader, and would be counted by neither side meanwhile.
   */
  get inTransit(): number {
    return this.#yielded() > this.#yieldedBeforeRead ? 1 : 0;
  }

  /** Closes a `readline` interface and its file, which both stay open when the iterator ends or throws. */
  closeLineEmitter(): void {
    const source = this.#source;
    if (!isLineEmitter(source)) return;
    source.close();
    if (source.input?.autoClose) source.input.destroy();
  }

  /** Closes the source between reads. */
  async close(): Promise<void> {
    const source = this.#source;
    try {
      await this.iterator.return?.();
    } finally {
      this.closeLineEmitter();
      // A generator that never began, as the iterator of a stream or an `fs.Dir` may be, runs no cleanup.
      if (isNodeStream(source)) destroyStream(source);
      else if (!this.#next && isHandle(source)) await Promise.resolve(source.close()).catch(ignore);
    }
  }

  /**
   * Closes the source while a read is pending. A stream closes at once; a generator closes when the read ends. It returns a
   * promise only if the source is a pool that drains.
   */
  abandon(): Promise<unknown> | undefined {
    const draining = (this.iterator as PrivateHooks)[ABANDON]?.();
    if (isNodeStream(this.#source)) destroyStream(this.#source);
    this.closeLineEmitter();
    this.close().catch(ignore);
    return draining;
  }

  #yielded(): number {
    return (this.iterator as PrivateHooks)[YIELDED]?.() ?? 0;
  }
}

/** Watches the promises and streams in a sync source, if they can be reached without consuming the source. */
export function watchItemsOf(source: unknown): void {
  if (Array.isArray(source) || tagOf(source) === "Set") watchItems(source as Iterable<unknown>);
  else (source as PrivateHooks)[WATCH]?.();
}
