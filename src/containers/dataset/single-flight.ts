import { type AbortSignalLike, onAbort } from "../../support/abort.js";

/** One piece of async work for all who ask while it runs. It is told to stop once they have all given up. */
export class SingleFlight<T> {
  /** Whether it is too late to join. */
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
