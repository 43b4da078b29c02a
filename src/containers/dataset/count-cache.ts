import { type Bounds, exactly } from "../../protocol/bounds.js";
import { KNOWN_BOUNDS } from "../../protocol/private-hooks.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Later } from "../../support/later.js";
import { tagOf } from "../../support/shape.js";
import { runAsync, runSync, type Task } from "../../support/task.js";
import type { Backend } from "./backend.js";
import { SingleFlight } from "./single-flight.js";

/** A `Date` from a database is a new object each time, so it is compared by its time. */
function isSameVersion(a: unknown, b: unknown): boolean {
  return Object.is(a, b) || (tagOf(a) === "Date" && tagOf(b) === "Date" && Number(a) === Number(b));
}

/** A dataset's cached count. It speaks the protocol, so a pipeline asks it as it would any other source. */
export class CountCache {
  /** Goes up whenever the cache is cleared, so that a count which began before that is not stored. */
  epoch: number = 0;
  #count: number | undefined;
  #version: unknown;
  /** Whether the next to wait for the count should have a fresh one. */
  #isSpent: boolean = false;
  #counting: SingleFlight<number | undefined> | undefined;

  constructor(readonly backend: Backend<unknown>) {}

  /** The cached length. An async dataset cannot ask for its version without a wait, so it does not. */
  current(): number | undefined {
    if (this.backend.changes && !this.backend.items.async) runSync(this.refresh());
    return this.cached();
  }

  /** The cached length, where there is no version to ask for first. Sparing that case the task makes it far faster. */
  unasked(): number | undefined {
    return this.backend.items.async || !this.backend.changes ? this.cached() : undefined;
  }

  cached(): number | undefined {
    return this.backend.remaining(this.#count);
  }

  invalidate(): void {
    this.#clear();
    this.#counting = undefined;
    this.#isSpent = false;
  }

  /** A strict pass is judged by its count, so the next one must not inherit it. */
  spend(): void {
    this.#isSpent = true;
  }

  /** Clears the cache if the version has changed. */
  *refresh(): Task<void> {
    if (!this.backend.changes) return;
    const version = yield* this.backend.version();
    if (isSameVersion(version, this.#version)) return;
    this.#version = version;
    this.#clear();
  }

  store(count: number | undefined, epoch: number): void {
    if (epoch === this.epoch && this.backend.repeats) this.#count = count;
  }

  [LEN](): number | undefined {
    return this.unasked() ?? (this.backend.items.async ? undefined : runSync(this.#countOnce(undefined)));
  }

  [LENGTH_HINT](): Bounds {
    const length = this.current();
    return length === undefined ? this.backend.hint() : exactly(length);
  }

  [KNOWN_BOUNDS](): Bounds {
    const length = this.backend.changes ? undefined : this.cached();
    return length === undefined ? this.backend.bounds() : exactly(length);
  }

  [ASYNC_LEN](signal?: AbortSignalLike): Later<number | undefined> {
    if (!this.backend.items.async) return this[LEN]();
    if (this.#isSpent) this.invalidate();
    if (!this.#counting || this.#counting.isFinished)
      this.#counting = new SingleFlight((stop) => runAsync(this.#countOnce(stop)));
    return this.#counting.join(signal);
  }

  #clear(): void {
    this.#count = undefined;
    this.epoch++;
  }

  *#countOnce(signal: AbortSignalLike | undefined): Task<number | undefined> {
    yield* this.refresh();
    if (this.cached() !== undefined) return this.cached();
    const { epoch } = this;
    const count = yield* this.backend.count(signal);
    // A pass that finished meanwhile saw the items themselves, and its count stands.
    if (this.#count === undefined) this.store(count, epoch);
    return this.backend.remaining(count);
  }
}
