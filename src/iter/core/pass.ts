import type { AbortSignalLike } from "../../support/abort.js";
import { type Cursor, END, type Signal, WAIT } from "./cursor.js";

/** What the cursors of one iteration share: who to wake, cleanup under way, and the first error. */
export class Pass {
  /** Has the pipeline pulled again, if anyone is waiting for an item. */
  onWake: (() => void) | undefined;
  /** Whether a cursor is running, and so must not be entered again. */
  busy: boolean = false;
  /** How many of the user's callbacks have yet to settle. With none, a pass that waits is waiting for a source. */
  calls: number = 0;
  aborted: { error: unknown } | undefined;
  /** Whether a dataset ended short of its count. */
  fellShort: boolean = false;
  #pumps: Set<() => void> | undefined;
  #released: WeakSet<object> | undefined;
  #cleanup: Promise<unknown> | undefined;
  #failure: { error: unknown } | undefined;
  #stop: AbortController | undefined;

  /** Aborts when the pass is shut, for work that only this pass wants. */
  get signal(): AbortSignalLike {
    this.#stop ??= new AbortController();
    return this.#stop.signal;
  }

  /** Functions to run at each wake, for steps that work ahead while nobody is pulling. */
  get pumps(): Set<() => void> {
    this.#pumps ??= new Set();
    return this.#pumps;
  }

  /** Called when a wait is over. Waking for nothing is harmless. */
  wake(): void {
    if (this.busy) return;
    if (this.#pumps) {
      this.busy = true;
      for (const pump of this.#pumps) pump();
      this.busy = false;
    }
    this.onWake?.();
  }

  /** True only the first time, so that an iterator which feeds a pipeline twice is closed once. */
  release(resource: object): boolean {
    this.#released ??= new WeakSet();
    if (this.#released.has(resource)) return false;
    this.#released.add(resource);
    return true;
  }

  /**
   * Runs async cleanup after any earlier one. Unless it is aborted, the pass does not end until that has finished.
   * It runs once for each `owner`, since a step that waits for it will close its source again when woken.
   */
  defer(owner: object, cleanup: () => Promise<unknown>): void {
    if (!this.release(owner)) return;
    const last: Promise<void> = (this.#cleanup && !this.aborted ? this.#cleanup.then(cleanup) : cleanup())
      .catch((error) => this.#fail(error))
      .then(() => {
        if (this.#cleanup === last) this.#cleanup = undefined;
        this.wake();
      });
    this.#cleanup = last;
  }

  /** Closes `cursor` early, and ends once that has finished. */
  stop(cursor: Cursor<unknown>): Signal {
    cursor.close();
    return this.end();
  }

  /** Closes the whole pipeline and keeps any error for `end`. An error that came first, `failure`, wins. */
  shut(cursor: Cursor<unknown>, failure?: { error: unknown }): void {
    this.#failure ??= failure;
    // With no reason given, an abort would pay for a stack trace.
    this.#stop?.abort("closed");
    try {
      cursor.close();
    } catch (error) {
      this.#fail(error);
    }
  }

  /** END, or WAIT while cleanup is under way. Throws a kept error, once. */
  end(): Signal {
    if (this.#cleanup && !this.aborted) return WAIT;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    return END;
  }

  /** `end` as a promise. */
  async ended(): Promise<void> {
    while (this.end() === WAIT) await this.#cleanup;
  }

  #fail(error: unknown): void {
    if (!this.aborted) this.#failure ??= { error };
  }
}
