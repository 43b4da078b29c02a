import type { AbortSignalLike } from "../../support/abort.js";
import { type Cursor, END, type Sentinel, WAIT } from "./cursor.js";

/** What the cursors of one iteration share: who to wake, cleanup under way, and the first error. */
export class Pass {
  /** Has the pipeline pulled again, if anyone is waiting for an item. */
  onWake: (() => void) | undefined;
  /** Whether a cursor is running, and so must not be entered again. */
  busy: boolean = false;
  /** How many of the user's callbacks have yet to settle. With none, a pass that waits is waiting for a source. */
  runningCallbacks: number = 0;
  aborted: { error: unknown } | undefined;
  /** Whether a dataset ended short of its count. */
  fellShort: boolean = false;
  #backgroundSteps: Set<() => void> | undefined;
  #closedResources: WeakSet<object> | undefined;
  #cleanup: Promise<unknown> | undefined;
  #failure: { error: unknown } | undefined;
  #abortController: AbortController | undefined;

  /** Aborts when the pass is shut, for work that only this pass wants. */
  get signal(): AbortSignalLike {
    this.#abortController ??= new AbortController();
    return this.#abortController.signal;
  }

  /** Functions to run at each wake, for steps that work ahead while nobody is pulling. */
  get backgroundSteps(): Set<() => void> {
    this.#backgroundSteps ??= new Set();
    return this.#backgroundSteps;
  }

  /** Called when a wait is over. Waking for nothing is harmless. */
  wake(): void {
    if (this.busy) return;
    if (this.#backgroundSteps) {
      this.busy = true;
      for (const work of this.#backgroundSteps) work();
      this.busy = false;
    }
    this.onWake?.();
  }

  /** True only the first time, so that an iterator which feeds a pipeline twice is closed once. */
  markClosed(resource: object): boolean {
    this.#closedResources ??= new WeakSet();
    if (this.#closedResources.has(resource)) return false;
    this.#closedResources.add(resource);
    return true;
  }

  /**
   * Runs async cleanup after any earlier one. Unless it is aborted, the pass does not end until that has finished.
   * It runs once for each `owner`, since a step that waits for it will close its source again when woken.
   */
  addCleanup(owner: object, cleanup: () => Promise<unknown>): void {
    if (!this.markClosed(owner)) return;
    const last: Promise<void> = (this.#cleanup && !this.aborted ? this.#cleanup.then(cleanup) : cleanup())
      .catch((error) => this.#recordError(error))
      .then(() => {
        if (this.#cleanup === last) this.#cleanup = undefined;
        this.wake();
      });
    this.#cleanup = last;
  }

  /** Closes `cursor` early, and ends once that has finished. */
  closeEarly(cursor: Cursor<unknown>): Sentinel {
    cursor.close();
    return this.pollCleanup();
  }

  /** Closes the whole pipeline and keeps any error for `end`. An error that came first, `failure`, wins. */
  closeAll(cursor: Cursor<unknown>, failure?: { error: unknown }): void {
    this.#failure ??= failure;
    // With no reason given, an abort would pay for a stack trace.
    this.#abortController?.abort("closed");
    try {
      cursor.close();
    } catch (error) {
      this.#recordError(error);
    }
  }

  /** END, or WAIT while cleanup is under way. Throws a kept error, once. */
  pollCleanup(): Sentinel {
    if (this.#cleanup && !this.aborted) return WAIT;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    return END;
  }

  /** `end` as a promise. */
  async cleanupDone(): Promise<void> {
    while (this.pollCleanup() === WAIT) await this.#cleanup;
  }

  #recordError(error: unknown): void {
    if (!this.aborted) this.#failure ??= { error };
  }
}
