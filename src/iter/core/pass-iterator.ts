import { type Bounds, EMPTY, exactLength } from "../../protocol/bounds.js";
import { finished, IteratorBase } from "../../protocol/iterator-base.js";
import { FELL_SHORT, ONE_SHOTS } from "../../protocol/private-hooks.js";
import { countingQuery, freeQuery } from "../../protocol/query.js";
import { LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { INSPECT } from "../../support/inspect.js";
import { type Cursor, isSignal, type Pulled } from "./cursor.js";
import { title } from "./describe.js";
import { Pass } from "./pass.js";
import type { View } from "./plan.js";

/** The standard face of a sync pass. Only here does an item become `{ value, done }`. */
export class PassIterator<T> extends IteratorBase {
  readonly #pass: Pass = new Pass();
  readonly #view: View<T>;
  #cursor: Cursor<T> | undefined;
  #running: boolean = false;

  constructor(view: View<T>) {
    super();
    this.#view = view;
    this.#cursor = view.open(this.#pass);
  }

  next(): IteratorResult<T, undefined> {
    const cursor = this.#cursor;
    let value: Pulled<T> | undefined;
    let done = true;
    if (cursor !== undefined) {
      if (this.#running) throw reentered("next");
      this.#running = true;
      try {
        value = cursor.pull();
      } catch (error) {
        this.#shut({ error });
      }
      this.#running = false;
      done = typeof value === "symbol" && isSignal(value);
      if (done) value = this.#cursor = undefined;
    }
    // With the result built in one place, the compiler can do without allocating it.
    return { value, done } as IteratorResult<T, undefined>;
  }

  return(): IteratorResult<T, undefined> {
    if (this.#cursor && this.#running) throw reentered("return");
    this.#shut();
    return finished();
  }

  [Symbol.iterator](): this {
    return this;
  }

  [LEN](): number | undefined {
    return exactLength(this.#cursor?.bounds(countingQuery) ?? EMPTY);
  }

  [LENGTH_HINT](): Bounds {
    return { ...(this.#cursor?.bounds(freeQuery) ?? EMPTY) };
  }

  [ONE_SHOTS](): readonly object[] {
    return [this, ...this.#view.oneShots()];
  }

  [FELL_SHORT](): boolean {
    return this.#pass.fellShort;
  }

  [INSPECT](): string {
    return title("SeqIterator", this);
  }

  #shut(failure?: { error: unknown }): void {
    const cursor = this.#cursor;
    this.#cursor = undefined;
    if (cursor) this.#pass.shut(cursor, failure);
    this.#pass.end();
  }
}

function reentered(call: string): TypeError {
  return new TypeError(`Cannot call ${call}() on an iterator from inside one of its own callbacks`);
}
