import { type AbortSignalLike, onAbort } from "../../support/abort.js";

/** Shares one run of async work among all the callers that join it. The work is aborted once every caller has aborted. */
export class SingleFlight<T> {
  /** Whether the work has ended or been aborted, so that a new caller must start it again. */
  isFinished: boolean = false;
  readonly #stop: AbortController = new AbortController();
  readonly #result: Promise<T>;
  #waiting: number = 0;

  constructor(work: (signal: AbortSignalLike) => Promise<T>) {
    this.#result = work(this.#stop.signal).finally(() => {
      this.isFinished = true;
    });
  }

  join(signal: AbortSignalLike | undefined): Promise<T> {
    this.#waiting++;
    if (!signal) return this.#result;
    const stopListening = onAbort(signal, (reason) => {
      if (--this.#waiting > 0) return;
      this.isFinished = true;
      this.#stop.abort(reason);
    });
    return this.#result.finally(stopListening);
  }
}
