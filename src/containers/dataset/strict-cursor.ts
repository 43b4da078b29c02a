import { type Cursor, END, isSentinel, OneToOneCursor, type Pulled, WAIT } from "../../iter/core/cursor.js";
import { LengthMismatchError } from "../../iter/core/length-mismatch-error.js";
import type { Pass } from "../../iter/core/pass.js";
import { Waiter } from "../../iter/core/waiter.js";
import { ASYNC_LEN } from "../../protocol/symbols.js";
import type { CountCache } from "./count-cache.js";

/** Gets a fresh count before its first item, and throws if the pass then has fewer or more items than that. */
export class StrictCursor<T> extends OneToOneCursor<T, T> {
  #expected: number | undefined;
  readonly #counting: Waiter<number | undefined>;

  constructor(
    source: Cursor<T>,
    private readonly cache: CountCache<T>,
    private readonly pass: Pass,
  ) {
    super(source);
    this.#counting = new Waiter(pass);
  }

  pull(): Pulled<T> {
    const expected = this.#expected ?? this.#counting.startOrPoll(() => this.#recount());
    if (expected === WAIT) return WAIT;
    this.#expected = expected as number;
    const item = this.source.pull();
    if (item === END) this.cache.expire();
    if (item === END && this.index < this.#expected) throw this.#mismatch("ended at");
    if (!isSentinel(item) && this.index++ >= this.#expected) throw this.#mismatch("ran on to item");
    return item;
  }

  /** The table is expected to change, so the next `lenAsync` counts again. */
  override close(): void {
    if (this.#expected !== undefined) this.cache.expire();
    super.close();
  }

  #recount(): Promise<number | undefined> {
    this.cache.expire();
    return this.cache[ASYNC_LEN](this.pass.signal);
  }

  #mismatch(outcome: string): LengthMismatchError {
    const problem = `count() gave ${this.#expected}, but the pass ${outcome} ${this.index}`;
    const message = `${problem}. Items may have been added or removed meanwhile`;
    return new LengthMismatchError(this.#expected as number, this.index, message);
  }
}
