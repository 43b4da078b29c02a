import type { ProgressSnapshot } from "../common/types.js";
import type { Total, TotalValue } from "./total.js";

export interface Clock {
  now(): number;
}

/** The second length of a job whose work is the weight of its items. */
export interface ItemCount {
  /** How many items are done. */
  readonly done: number;
  /** How many items are not done yet, if that is known without I/O. */
  left(): number | undefined;
}

/** For any other job. */
export const NO_ITEMS: ItemCount = { done: 0, left: () => undefined };

/**
 * Why a job is measured: for a report between two items, for a report that may come from inside its pipeline, or for a frame
 * that another job has caused, which may also be inside that pipeline.
 */
export type Occasion = "report" | "midPull" | "peek";

/** After a slow answer, the lengths are left alone for this many times as long as the answer took. */
const REST_FACTOR: number = 20;

/**
 * A job's total, and its number of items. Asking for them runs the user's code, and may be slow. So while the job runs, the
 * last answer is used again if it is recent, unless the work has reached that total.
 */
export class Lengths {
  #total: Total;
  #answer: TotalValue | undefined;
  #itemCount: number | undefined;
  #answeredAt: number = 0;
  #lastDuration: number = 0;
  #restMs: number = 0;

  constructor(
    total: Total,
    private readonly items: ItemCount,
    private readonly clock: Clock,
    private readonly interval: number,
  ) {
    this.#total = total;
  }

  get total(): Total {
    return this.#total;
  }

  set total(total: Total) {
    this.#total = total;
    this.forget();
  }

  forget(): void {
    this.#answer = undefined;
  }

  measure(done: number, status: ProgressSnapshot["status"], now: number, occasion: Occasion): TotalValue {
    if (status !== "running") return this.#total.measure(done, status);
    const restMs = occasion === "peek" ? Math.max(this.#restMs, this.interval) : this.#restMs;
    if (this.#answer && now - this.#answeredAt < restMs && done < (this.#answer.total ?? Infinity)) return this.#answer;
    const answer = this.#total.measure(done, status, occasion !== "report");
    const itemsLeft = this.items.left();
    this.#answer = answer;
    this.#itemCount = itemsLeft === undefined ? undefined : this.items.done + itemsLeft;
    if (this.interval > 0) this.#noteDuration(now);
    return answer;
  }

  /** How many items are not done yet, as of the last `measure`. */
  itemsLeft(): number | undefined {
    return this.#itemCount === undefined ? undefined : Math.max(0, this.#itemCount - this.items.done);
  }

  /** It takes two slow answers in a row to cause a rest. A single one may have counted a file, or met a garbage collection. */
  #noteDuration(askedAt: number): void {
    this.#answeredAt = this.clock.now();
    const duration = this.#answeredAt - askedAt;
    this.#restMs = REST_FACTOR * Math.min(duration, this.#lastDuration);
    this.#lastDuration = duration;
  }
}
