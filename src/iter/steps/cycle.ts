import { type Bounds, between, EMPTY, exactLength, INFINITE } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Cursor, END, isSentinel, type Pulled, WAIT } from "../core/cursor.js";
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
    for (;;) {
      const item = this.#round.pull();
      if (!isSentinel(item)) {
        this.#roundHadItems = true;
        if (this.#kept) addTo("cycle", this.#kept, item);
        return item;
      }
      if (item === WAIT) return item;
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

  close(): void {
    this.#round.close();
  }
}

export function cycle<T>(source: Plan<T>): Plan<T> {
  const seekability = (): Seekability => (source.seekability() === RANDOM_ACCESS ? RANDOM_ACCESS : NO_SEEK);
  return stepPlan(source, (input, pass) => new CycleCursor(input, source, pass), seekability);
}
