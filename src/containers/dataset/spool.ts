import { Awaited } from "../../iter/core/awaited.js";
import { type Cursor, END, type Pulled, WAIT } from "../../iter/core/cursor.js";
import { type AnyIterator, iterate } from "../../iter/core/iterate.js";
import type { Pass } from "../../iter/core/pass.js";
import type { View } from "../../iter/core/view.js";
import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import { freeQuery } from "../../protocol/query.js";
import { run, type Task, wait } from "../../protocol/task.js";

/** Stands between a dataset and a one-shot source, keeping what a count reads for the pass that follows. */
export class Spool<T> {
  /** How many items passes have been given. */
  taken: number = 0;
  readonly #iterator: AnyIterator<T>;
  readonly #async: boolean;
  readonly #maxBuffered: number;
  #items: (T | undefined)[] = [];
  #head: number = 0;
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

  get #held(): number {
    return this.#items.length - this.#head;
  }

  bounds(): Bounds {
    if (this.#ended) return this.#failure ? { min: this.#held, max: Infinity } : exactly(this.#held);
    return plus(freeQuery(this.#iterator), this.#held);
  }

  /** Reads the rest of the source, and returns how many items it had in all. */
  *count(): Task<number> {
    while (!this.#ended) {
      if (this.#held > this.#maxBuffered) {
        throw new RangeError(
          `Cannot count a dataset's one-shot source: it has more than maxBuffered (${this.#maxBuffered}) items to keep. ` +
            "Pass a function that returns the source afresh, as in () => rows(). No item was lost",
        );
      }
      yield* this.#read();
    }
    if (this.#failure) throw this.#failure.error;
    return this.taken + this.#held;
  }

  open(pass: Pass): Cursor<T> {
    const reading = new Awaited<void>(pass);
    const read = (): void | Promise<void> => run(this.#read(), this.#async);
    return {
      pull: (): Pulled<T> => {
        while (reading.busy || (this.#held === 0 && !this.#ended)) if (reading.ask(read) === WAIT) return WAIT;
        if (this.#held > 0) return this.#shift();
        if (this.#failure) throw this.#failure.error;
        return END;
      },
      bounds: (): Bounds => this.bounds(),
      close: (): void => {
        this.#items = [];
        this.#head = 0;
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

  #shift(): T {
    const item = this.#items[this.#head] as T;
    this.#items[this.#head++] = undefined;
    this.taken++;
    if (this.#head * 2 >= this.#items.length) {
      this.#items = this.#items.slice(this.#head);
      this.#head = 0;
    }
    return item;
  }
}
