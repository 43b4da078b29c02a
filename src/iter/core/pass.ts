import { type Cursor, END, type Signal, WAIT } from "./cursor.js";

/** What the cursors of one iteration share: who to wake, cleanup under way, and the first error. */
export class Pass {
  /** Called when a wait is over, to have the pipeline pulled again. Waking for nothing is harmless. */
  wake: (() => void) | undefined;
  #released: WeakSet<object> | undefined;
  #cleanup: Promise<unknown> | undefined;
  #failure: { error: unknown } | undefined;

  /** True only the first time, so that an iterator which feeds a pipeline twice is closed once. */
  release(resource: object): boolean {
    this.#released ??= new WeakSet();
    if (this.#released.has(resource)) return false;
    this.#released.add(resource);
    return true;
  }

  /**
   * Runs async cleanup after any earlier one. The pass does not end until it has finished.
   * It runs once for each `owner`, since a step that waits for it will close its source again when woken.
   */
  defer(owner: object, cleanup: () => unknown): void {
    if (!this.release(owner)) return;
    const last: Promise<void> = Promise.resolve(this.#cleanup)
      .then(cleanup)
      .catch((error) => this.#fail(error))
      .then(() => {
        if (this.#cleanup === last) this.#cleanup = undefined;
        this.wake?.();
      });
    this.#cleanup = last;
  }

  /** Closes `cursor` early, and ends once that has finished. */
  stop(cursor: Cursor<unknown>): Signal {
    cursor.close();
    return this.end();
  }

  /** Closes `cursor` and keeps any error for `end`. An error that came first, `failure`, wins. */
  shut(cursor: Cursor<unknown>, failure?: { error: unknown }): void {
    this.#failure ??= failure;
    try {
      cursor.close();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** END, or WAIT while cleanup is under way. Throws a kept error, once. */
  end(): Signal {
    if (this.#cleanup) return WAIT;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    return END;
  }

  #fail(error: unknown): void {
    this.#failure ??= { error };
  }
}
