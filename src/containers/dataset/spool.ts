import { type Cursor, END, type Pulled, WAIT } from "../../iter/core/cursor.js";
import { type AnyIterator, iterate } from "../../iter/core/iterate.js";
import type { Pass } from "../../iter/core/pass.js";
import type { View } from "../../iter/core/view.js";
import { Waiter } from "../../iter/core/waiter.js";
import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import { freeQuery } from "../../protocol/query.js";
import { run, type Task, wait } from "../../support/task.js";
import { MAX_CAPACITY } from "../queues/queue-format.js";
import { RingBuffer } from "../queues/ring-buffer.js";

/** Below the ring's capacity, since a count reads past the limit before it stops. */
export const MAX_BUFFERED: number = 30_000_000;

/** Stands between a dataset and a one-shot source, keeping what a count reads for the pass that follows. */
export class Spool<T> {
  /** How many items passes have been given. */
  taken: number = 0;
  readonly #iterator: AnyIterator<T>;
  readonly #async: boolean;
  readonly #maxBuffered: number;
  readonly #items: RingBuffer<T> = new RingBuffer(MAX_CAPACITY);
  #ended: boolean = false;
  /** An error from the source. It is kept until a pass has had the items that came before it. */
  #failure: { error: unknown } | undefined;

  constructor(source: View<T>, maxBuffered: number) {
    this.#iterator = iterate(source);
    this.#async = source.async;
    this.#maxBuffered = maxBuffered;
  }

  /** Whether the source has been read to its end or closed, so that what is held is all there is. */
  get complete(): boolean {
    return this.#ended && !this.#failure;
  }

  bounds(): Bounds {
    if (this.#ended) return this.#failure ? { min: this.#items.size, max: Infinity } : exactly(this.#items.size);
    return plus(freeQuery(this.#iterator), this.#items.size);
  }

  /** Reads the rest of the source, and returns how many items it had in all. */
  *count(): Task<number> {
    while (!this.#ended) {
      if (this.#items.size > this.#maxBuffered) {
        throw new RangeError(
          `Cannot count a one-shot source of more than maxBuffered (${this.#maxBuffered}) items. Pass a function that returns it`,
        );
      }
      yield* this.#read();
    }
    if (this.#failure) throw this.#failure.error;
    return this.taken + this.#items.size;
  }

  open(pass: Pass): Cursor<T> {
    const reading = new Waiter<void>(pass);
    const read = (): void | Promise<void> => run(this.#read(), this.#async);
    return {
      pull: (): Pulled<T> => {
        while (reading.busy || (this.#items.size === 0 && !this.#ended)) if (reading.ask(read) === WAIT) return WAIT;
        if (this.#items.size > 0) {
          this.taken++;
          return this.#items.shift() as T;
        }
        if (this.#failure) throw this.#failure.error;
        return END;
      },
      bounds: (): Bounds => this.bounds(),
      close: (): void => {
        this.#items.clear();
        this.#ended = true;
        this.#failure = undefined;
        if (this.#async) pass.defer(this, () => this.#iterator.return());
        else this.#iterator.return();
      },
    };
  }

  *#read(): Task<void> {
    try {
      const result = yield* wait(this.#iterator.next());
      if (result.done) this.#ended = true;
      else if (!this.#ended) this.#items.push(result.value);
    } catch (error) {
      if (!this.#ended) this.#failure = { error };
      this.#ended = true;
    }
  }
}
