import { type Bounds, exactly } from "../../protocol/bounds.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import { runAsync, runSync, type Task } from "../../support/task.js";
import { type Backend, UNCOUNTABLE } from "./backend.js";

/** A `Date` from a database is a new object each time, so it is compared by its time. */
function isSameVersion(a: unknown, b: unknown): boolean {
  return a instanceof Date && b instanceof Date ? a.getTime() === b.getTime() : Object.is(a, b);
}

/** A dataset's cached count. It speaks the protocol, so a pipeline asks it as it would any other source. */
export class Tally {
  /** Goes up whenever the cache is cleared, so that a count which began before that is not stored. */
  epoch: number = 0;
  readonly #backend: Backend<unknown>;
  #count: number | undefined;
  #version: unknown;
  #counting: Promise<number | undefined> | undefined;

  constructor(backend: Backend<unknown>) {
    this.#backend = backend;
  }

  /** The cached length. An async dataset cannot ask for its version without a wait, so it does not. */
  current(): number | undefined {
    if (!this.#backend.items.async) runSync(this.refresh());
    return this.cached();
  }

  cached(): number | undefined {
    return this.#backend.remaining(this.#count);
  }

  invalidate(): void {
    this.#clear();
    this.#counting = undefined;
  }

  /** Clears the cache if the version has changed. */
  *refresh(): Task<void> {
    const version = yield* this.#backend.version();
    if (isSameVersion(version, this.#version)) return;
    this.#version = version;
    this.#clear();
  }

  store(count: number | undefined, epoch: number): void {
    if (epoch === this.epoch && this.#version !== UNCOUNTABLE) this.#count = count;
  }

  [LEN](): number | undefined {
    return this.#backend.items.async ? this.cached() : runSync(this.#countOnce());
  }

  [LENGTH_HINT](): Bounds {
    const length = this.current();
    return length === undefined ? this.#backend.hint() : exactly(length);
  }

  [ASYNC_LEN](): Promise<number | undefined> | number | undefined {
    if (!this.#backend.items.async) return this[LEN]();
    if (this.#counting) return this.#counting;
    const counting: Promise<number | undefined> = runAsync(this.#countOnce()).finally(() => {
      if (this.#counting === counting) this.#counting = undefined;
    });
    this.#counting = counting;
    return counting;
  }

  #clear(): void {
    this.#count = undefined;
    this.epoch++;
  }

  *#countOnce(): Task<number | undefined> {
    yield* this.refresh();
    if (this.cached() !== undefined || this.#version === UNCOUNTABLE) return this.cached();
    const { epoch } = this;
    const count = yield* this.#backend.count();
    // A pass that finished meanwhile saw the items themselves, and its count stands.
    if (this.#count === undefined) this.store(count, epoch);
    return this.#backend.remaining(count);
  }
}
