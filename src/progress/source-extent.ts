import { type Bounds, bestGuess, exactLength, isInfinite, UNKNOWN } from "../protocol/bounds.js";
import { countingQuery, freeQuery } from "../protocol/query.js";
import type { Remainder } from "../protocol/remainder.js";
import { type Extent, NO_EXTENT } from "./meter.js";
import type { ProgressSnapshot } from "./types.js";

/** Works out the total of a pass from its source's length, afresh for each report. */
export class SourceExtent {
  /** The most that the total was ever known to be. What it has fallen by since, a filter has left out. */
  #ceiling: number = 0;
  #last: Extent = NO_EXTENT;
  #counted: boolean = false;

  constructor(
    private readonly remainder: Remainder,
    private readonly initial: number,
  ) {}

  measure(done: number, status: ProgressSnapshot["status"]): Extent {
    if (status === "running") this.#last = this.#extentOf(this.#ask());
    // At the end a bound or a guess gives way to the count. A source that was closed early has nothing more to say.
    const settles = status === "finished" && this.#last.kind !== "unknown";
    return settles ? { total: done, kind: "exact" } : this.#last;
  }

  /** Whether the source has a better kind of total than the one last reported. */
  hasImproved(): boolean {
    return this.#last.kind !== "exact" && this.#extentOf(this.#ask()).kind !== this.#last.kind;
  }

  /**
   * Only the first report counts a dataset. A count that fails costs the bar its total, and the loop meets the cause
   * itself.
   */
  #ask(): Bounds {
    const query = this.#counted ? freeQuery : countingQuery;
    this.#counted = true;
    try {
      return this.remainder.bounds(query);
    } catch {
      return UNKNOWN;
    }
  }

  #extentOf(remaining: Bounds): Extent {
    if (isInfinite(remaining)) return NO_EXTENT;
    const before = this.initial + this.remainder.taken;
    const total = before + remaining.max;
    if (exactLength(remaining) !== undefined) {
      return { total, kind: "exact", skipped: Math.max(0, this.#ceiling - total) };
    }
    const guess = bestGuess(remaining);
    if (guess) return { total: before + guess, kind: "estimate" };
    if (total === Infinity) return NO_EXTENT;
    this.#ceiling = Math.max(this.#ceiling, total);
    return { total, kind: "atMost", skipped: this.#ceiling - total };
  }
}
