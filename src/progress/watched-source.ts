// How `progress.stream` learns that its source is empty. Its pass can outlast its work by a long time, if the loop that reads the
// results is slow.

import { type Cursor, EMPTY_FOR_NOW, END, type Pulled, StepCursor } from "../iter/core/cursor.js";
import { type Plan, stepPlan } from "../iter/core/plan.js";
import type { Bounds } from "../protocol/bounds.js";
import { noIoQuery, type Query } from "../protocol/query.js";
import type { WatchedSource } from "./loop/pool-loop.js";
import { exactLengthOrNone } from "./meter/length-totals.js";

class WatchedCursor<T> extends StepCursor<T, T> implements WatchedSource {
  wasEmptyAtLastPull: boolean = false;
  /** Once the source has ended, failed or been closed, whether it had no item left. It then no longer knows that itself. */
  #wasEmptyAtEnd: boolean | undefined;

  constructor(
    source: Cursor<T>,
    private readonly onPull: (source: WatchedSource) => void,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    let item: Pulled<T>;
    try {
      item = this.source.pull();
    } catch (error) {
      this.#wasEmptyAtEnd = false;
      throw error;
    }
    this.wasEmptyAtLastPull = typeof item === "symbol" && (item === END || item === EMPTY_FOR_NOW);
    if (this.wasEmptyAtLastPull && item === END) this.#wasEmptyAtEnd = true;
    this.onPull(this);
    return item;
  }

  bounds(query: Query): Bounds {
    return this.source.bounds(query);
  }

  override close(): void {
    this.#wasEmptyAtEnd = this.isEmpty();
    super.close();
  }

  isEmpty(): boolean {
    return this.#wasEmptyAtEnd ?? exactLengthOrNone(() => this.source.bounds(noIoQuery)) === 0;
  }
}

export function watched<T>(source: Plan<T>, onPull: (source: WatchedSource) => void): Plan<T> {
  return stepPlan(source, (input) => new WatchedCursor(input, onPull));
}
