import { certainQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { type Cursor, EMPTY_FOR_NOW, END, type Pulled, type Sentinel, WAIT } from "./cursor.js";

/**
 * The state that the cursors of one iteration share: whom to wake, which cleanup is running, and the first error.
 *
 * Closing takes two steps, because `Cursor.close` is synchronous and closing an async source is not:
 *
 * 1. `closeAll` (the whole pipeline) or `closeEarly` (a step's source) calls `close`. A source that needs time to close
 *    hands that work to `addCleanup`.
 * 2. `pollCleanup` returns WAIT until all such work has finished. It then throws the first error, or returns END.
 */
export class Pass {
  /** Pulls the pipeline again, if a caller is waiting for an item. */
  onWake: (() => void) | undefined;
  /** Called before each pull from a source. It must be set before the cursors are opened. */
  observer: (() => void) | undefined;
  /** Whether a cursor is running, and so must not be entered again. */
  busy: boolean = false;
  /** How many callbacks of open cursors have yet to settle. If there are none, a waiting pass waits for a source. */
  runningCallbacks: number = 0;
  /**
   * Whether the pull that is running reads ahead of items that the user's code has not finished with. That code may still
   * append to the source, so a source that can grow must not end. It returns EMPTY_FOR_NOW when it has no item.
   */
  isReadingAhead: boolean = false;
  aborted: { error: unknown } | undefined;
  /** Whether a dataset had fewer items than its count. */
  fellShort: boolean = false;
  /** Whether an error will end the pass, or has ended it. A pool delivers its earlier results before the error. */
  hasFailed: boolean = false;
  #backgroundSteps: Set<() => void> | undefined;
  /** Most passes close one resource, which needs no set. The set is weak, because `flatMap` may close millions. */
  #firstClosed: object | undefined;
  #otherClosed: WeakSet<object> | undefined;
  #cleanup: Promise<unknown> | undefined;
  #failure: { error: unknown } | undefined;
  #abortController: AbortController | undefined;

  /** Aborts when the pass is closed. It stops work that only this pass needs, such as a count. */
  get signal(): AbortSignalLike {
    this.#abortController ??= new AbortController();
    return this.#abortController.signal;
  }

  /** Functions to run at each wake, for steps that work ahead while no caller is pulling. */
  get backgroundSteps(): Set<() => void> {
    this.#backgroundSteps ??= new Set();
    return this.#backgroundSteps;
  }

  /** Called when something that a cursor was waiting for has settled. A needless call is harmless. */
  wake(): void {
    if (this.busy) return;
    if (this.#backgroundSteps) {
      this.busy = true;
      for (const work of this.#backgroundSteps) work();
      this.busy = false;
    }
    this.onWake?.();
  }

  /** What a source that can grow returns when it has no item now. */
  get noItem(): Sentinel {
    return this.isReadingAhead ? EMPTY_FOR_NOW : END;
  }

  /** Pulls from `source`, with `isReadingAhead` set for that one pull. */
  pullFrom<T>(source: Pick<Cursor<T>, "pull">, isReadingAhead: boolean): Pulled<T> {
    const before = this.isReadingAhead;
    this.isReadingAhead = isReadingAhead;
    try {
      return source.pull();
    } finally {
      this.isReadingAhead = before;
    }
  }

  /** Returns true only the first time, so that an iterator which feeds a pipeline twice is closed once. */
  markClosed(resource: object): boolean {
    if (this.#firstClosed === resource || this.#otherClosed?.has(resource)) return false;
    if (this.#firstClosed) this.#otherClosed = (this.#otherClosed ?? new WeakSet()).add(resource);
    else this.#firstClosed = resource;
    return true;
  }

  /**
   * Runs async cleanup after any earlier cleanup. Unless it is aborted, the pass does not end until this has finished.
   * The cleanup runs once for each `owner`, because a step that waits for it closes its source again when it is woken.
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

  /** Closes a step's source before that source has ended. Returns WAIT until the cleanup has finished, and then END. */
  closeEarly(cursor: Cursor<unknown>): typeof END | typeof WAIT {
    cursor.close();
    return this.pollCleanup();
  }

  /** Closes the whole pipeline. `pollCleanup` later throws `failure`, or else the first error from closing. */
  closeAll(cursor: Cursor<unknown>, failure?: { error: unknown }): void {
    this.#failure ??= failure;
    if (failure) this.hasFailed = true;
    // Without a reason, `abort` would create an error with a stack trace, which is slow.
    this.#abortController?.abort("closed");
    try {
      cursor.close();
    } catch (error) {
      this.#recordError(error);
    }
  }

  /** Returns WAIT while cleanup is running. Then it throws the recorded error, once, or returns END. */
  pollCleanup(): typeof END | typeof WAIT {
    if (this.#cleanup && !this.aborted) return WAIT;
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) throw failure.error;
    return END;
  }

  /** `pollCleanup` as a promise. */
  async cleanupDone(): Promise<void> {
    while (this.pollCleanup() === WAIT) await this.#cleanup;
  }

  #recordError(error: unknown): void {
    if (!this.aborted) this.#failure ??= { error };
  }
}

/**
 * After EMPTY_FOR_NOW, whether a cursor is certain to have nothing left unless its source grows. A step such as `slice(-2)`
 * may still hold items until its source ends, and another library's collection may be wrong about its length.
 */
export function isExhausted(cursor: Cursor<unknown>): boolean {
  return cursor.bounds(certainQuery).max === 0;
}
