// What `product`, `combinations` and `permutations` share: each picks items from pools by a list of indices.

import { type Bounds, exactLength, exactly, plus } from "../../protocol/bounds.js";
import { checkFitsArray, checkNotInfinite } from "../../protocol/check-finite.js";
import { cheapQuery, type Query } from "../../protocol/query.js";
import { type Cursor, closeEach, type Pulled } from "../core/cursor.js";
import { joinPlan } from "../core/join.js";
import type { Pass } from "../core/pass.js";
import { canSkipItems, cheapBounds, noSeek, type Plan } from "../core/plan.js";
import type { Formula } from "../inputs/indexed.js";
import { Collector } from "../steps/collect.js";

export interface Scheme {
  readonly call: string;
  /** The number of arrangements. */
  bounds(pools: readonly Bounds[]): Bounds;
  /** Each list of indices in turn; the list may be reused. It is only called if there is at least one. */
  indices(sizes: readonly number[]): Iterator<readonly number[], undefined>;
}

/** Gives access to a part's items by position. A part with random access is read in place; any other is stored. */
function poolOf<T>(call: string, plan: Plan<T>, cursor: Cursor<T>): Formula<T> {
  const length = canSkipItems(plan) ? exactLength(cursor.bounds(cheapQuery)) : undefined;
  if (length !== undefined) {
    return {
      length,
      item(position): T {
        cursor.seek?.(position);
        return cursor.pull() as T;
      },
    };
  }
  checkFitsArray(call, cursor.bounds(cheapQuery));
  const collector = new Collector<T>(call);
  collector.fill(cursor);
  const items = collector.toArray();
  return { length: items.length, item: (position) => items[position] as T };
}

class ArrangementCursor<T> implements Cursor<T[]> {
  #pools: Formula<T>[] = [];
  #indices: Iterator<readonly number[], undefined> | undefined;
  #total: Bounds | undefined;
  #yielded: number = 0;

  constructor(
    private readonly scheme: Scheme,
    private readonly parts: readonly Plan<T>[],
    private readonly inputs: readonly Cursor<T>[],
    private readonly pass: Pass,
  ) {}

  pull(): Pulled<T[]> {
    if (!this.#total) this.#start();
    const indices = this.#indices?.next().value;
    if (!indices) return this.pass.closeEarly(this);
    this.#yielded++;
    const pools = this.#pools;
    return indices.map((index, place) => (pools[place % pools.length] as Formula<T>).item(index));
  }

  bounds(query: Query): Bounds {
    if (this.#total) return plus(this.#total, -this.#yielded);
    return this.scheme.bounds(this.inputs.map((input) => input.bounds(query)));
  }

  close(): void {
    closeEach(this.inputs);
  }

  #start(): void {
    const { scheme, parts } = this;
    this.#pools = this.inputs.map((input, place) => poolOf(scheme.call, parts[place] as Plan<T>, input));
    const sizes = this.#pools.map((pool) => pool.length);
    this.#total = scheme.bounds(sizes.map(exactly));
    if (this.#total.max > 0) this.#indices = scheme.indices(sizes);
  }
}

export function arrangements<T>(scheme: Scheme, parts: readonly Plan<T>[]): Plan<T[]> {
  for (const part of parts) checkNotInfinite(scheme.call, cheapBounds(part));
  const open = (inputs: Cursor<T>[], pass: Pass): Cursor<T[]> => new ArrangementCursor(scheme, parts, inputs, pass);
  const plan = joinPlan(parts, open);
  plan.seekability = noSeek;
  plan.previewable = false;
  return plan;
}
