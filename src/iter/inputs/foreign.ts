// What the sync and async cursors over someone else's iterable share. They ask it for its length
// but never rely on the answer: they end when its iterator does.
import { type Bounds, EMPTY } from "../../protocol/bounds.js";
import { isOneShot } from "../../protocol/one-shots.js";
import type { Query } from "../../protocol/query.js";
import { Remainder } from "../../protocol/remainder.js";
import { checkType } from "../../support/check.js";
import { END, type Pulled } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";

export abstract class ForeignCursor<S extends object, I extends object> {
  protected iterator: I | undefined;
  protected done: boolean = false;
  protected readonly remainder: Remainder;

  constructor(
    protected readonly source: S,
    protected readonly pass: Pass,
  ) {
    this.remainder = new Remainder(source, isOneShot(source));
  }

  protected abstract start(): I;
  protected abstract stop(iterator: I): void;

  bounds(query: Query): Bounds {
    this.remainder.held = this.held();
    return this.done ? EMPTY : this.remainder.bounds(query);
  }

  protected begin(): I {
    const iterator = this.start();
    this.remainder.follow(iterator);
    return iterator;
  }

  /** A one-shot source is closed even if it was never pulled. Another has nothing open until it is. */
  close(): void {
    if (this.done) return;
    this.done = true;
    if (!this.iterator && !isOneShot(this.source)) return;
    if (this.pass.release(this.#identity())) this.stop(this.iterator ?? this.start());
  }

  /** The item in what the iterator's `next` gave, or END. */
  protected unwrap<T>(result: IteratorResult<T>): Pulled<T> {
    if (typeof result !== "object" || result === null) {
      checkType("next", "what a source's iterator returns", "an object", result, Object(result) === result);
    }
    if (result.done) {
      this.finish();
      return END;
    }
    this.remainder.taken++;
    return result.value;
  }

  /** The iterator has ended or thrown, so it must not be closed. */
  protected finish(): void {
    this.done = true;
    this.pass.release(this.#identity());
  }

  /** Items that the iterator has given up but that this cursor has not yet handed on. */
  protected held(): number {
    return 0;
  }

  #identity(): object {
    return isOneShot(this.source) ? this.source : (this.iterator ?? this);
  }
}
