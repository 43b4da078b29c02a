import { type Bounds, between, EMPTY, exactLength, INFINITE, isInfinite } from "../../protocol/bounds.js";
import { checkArrayLength } from "../../protocol/check-finite.js";
import { noIoQuery, type Query } from "../../protocol/query.js";
import { type Cursor, END, isSentinel, type Pulled } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { cheapBounds, NO_SEEK, type Plan, RANDOM_ACCESS, type Seekability, stepPlan } from "../core/plan.js";
import { arrayPlan } from "../inputs/indexed.js";
import { addTo } from "./collect.js";

/** Starts a new pass for each round. A one-shot source cannot restart, so its first round is stored and replayed. */
class CycleCursor<T> implements Cursor<T> {
  #round: Cursor<T>;
  #plan: Plan<T>;
  #kept: T[] | undefined;
  #roundHadItems: boolean = false;
  #limit: number = Infinity;

  constructor(
    first: Cursor<T>,
    plan: Plan<T>,
    private readonly pass: Pass,
  ) {
    this.#round = first;
    this.#kept = plan.oneShots().length > 0 ? [] : undefined;
    this.#plan = this.#kept ? arrayPlan(this.#kept) : plan;
  }

  pull(): Pulled<T> {
    if (this.#kept?.length === 0) this.#prepareToStore();
    for (;;) {
      // A round may end at once, because the next round has any items that are appended later.
      const item = this.pass.pullFrom(this.#round, false);
      if (!isSentinel(item)) {
        this.#roundHadItems = true;
        if (this.#kept) addTo("cycle", this.#kept, item);
        return item;
      }
      if (item !== END) return item;
      if (!this.#roundHadItems) return END;
      this.#roundHadItems = false;
      this.#kept = undefined;
      this.#round = this.#plan.open(this.pass);
    }
  }

  bounds(query: Query): Bounds {
    const rest = this.#round.bounds(query);
    const next = this.#roundHadItems ? this.#plan.open(this.pass).bounds(query) : EMPTY;
    if (next.min > 0 || (rest.min > 0 && !this.#roundHadItems)) return INFINITE;
    return rest.max === 0 && next.max === 0 ? EMPTY : between(rest.min, Infinity);
  }

  seek(position: number): void {
    const length = exactLength(cheapBounds(this.#plan));
    this.#roundHadItems = false;
    this.#round.seek?.(length ? position % length : position);
  }

  limit(position: number): void {
    this.#limit = position;
  }

  close(): void {
    this.#round.close();
  }

  /** Throws at once if the first round is known to be too long to store. An infinite round is never replayed. */
  #prepareToStore(): void {
    const bounds = this.#round.bounds(noIoQuery);
    if (isInfinite(bounds)) this.#kept = undefined;
    else checkArrayLength("cycle", Math.min(bounds.min, this.#limit));
  }
}

export function cycle<T>(source: Plan<T>): Plan<T> {
  const seekability = (): Seekability => (source.seekability() === RANDOM_ACCESS ? RANDOM_ACCESS : NO_SEEK);
  return stepPlan(source, (input, pass) => new CycleCursor(input, source, pass), seekability);
}
