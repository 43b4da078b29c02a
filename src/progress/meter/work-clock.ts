import type { Clock } from "./lengths.js";

/** The time that a job has been at work. It stands still while the job is idle, which means that it has nothing to do. */
export class WorkClock {
  #idleMs: number = 0;
  #idleSince: number | undefined = undefined;

  constructor(private readonly clock: Clock) {}

  /** Converts a reading of the real clock. */
  timeAt(now: number): number {
    return (this.#idleSince ?? now) - this.#idleMs;
  }

  now(): number {
    return this.timeAt(this.clock.now());
  }

  setIdle(isIdle: boolean): void {
    if (isIdle) this.#idleSince ??= this.clock.now();
    else if (this.#idleSince !== undefined) {
      this.#idleMs += this.clock.now() - this.#idleSince;
      this.#idleSince = undefined;
    }
  }
}
