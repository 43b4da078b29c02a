/**
 * Decides how many events may pass between two readings of the clock, because a reading costs more than the rest of an
 * item. The stride doubles while events are fast, and drops back to 1 as soon as they are slow.
 */
export class ClockStride {
  #stride: number = 1;
  #readAt: number = 0;

  constructor(
    private readonly maxStride: number,
    private readonly interval: number,
  ) {}

  /** Takes a reading of the clock, and returns the number of events until the next reading. */
  next(now: number): number {
    // Events are fast if the longest stride would take less than half the interval between reports.
    const isFast = (now - this.#readAt) * this.maxStride * 2 < this.interval * this.#stride;
    this.#stride = isFast ? Math.min(this.#stride * 2, this.maxStride) : 1;
    this.#readAt = now;
    return this.#stride;
  }
}
