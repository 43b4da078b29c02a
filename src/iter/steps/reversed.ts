import { type Bounds, exactly, plus } from "../../protocol/bounds.js";
import { checkEnds } from "../../protocol/check-ends.js";
import { freeQuery, type Query } from "../../protocol/query.js";
import { type Cursor, END, type Pulled, Step, WAIT } from "../core/cursor.js";
import { requireLength } from "../core/need-length.js";
import type { Pass } from "../core/pass.js";
import { anywhereOrNone, knownBounds, NOWHERE, stepView, type View } from "../core/view.js";
import { arrayView } from "../inputs/indexed.js";
import { Collector, checkFitsArray } from "./collect.js";

/** Jumps to each item in turn, from the last. A source that cannot jump is first read into an array, which can. */
class BackwardCursor<T> extends Step<T, T> {
  readonly #read: Collector<T> = new Collector("reversed");
  #items: Cursor<T> | undefined;
  #length: number = 0;
  #position: number = 0;
  #waiting: boolean = false;

  constructor(
    source: Cursor<T>,
    private readonly jumps: boolean,
    private readonly pass: Pass,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    const items = this.#items ?? this.#start();
    if (!items) return WAIT;
    if (this.#position >= this.#length) return END;
    if (!this.#waiting) items.seek?.(this.#length - 1 - this.#position);
    const item = items.pull();
    this.#waiting = item === WAIT;
    if (!this.#waiting) this.#position++;
    return item;
  }

  bounds(query: Query): Bounds {
    const all = this.#items ? exactly(this.#length) : plus(this.source.bounds(query), this.#read.length);
    return plus(all, -this.#position);
  }

  seek(position: number): void {
    this.#position = position;
  }

  #start(): Cursor<T> | undefined {
    let items = this.source;
    if (!this.jumps) {
      if (this.#read.length === 0) checkFitsArray("reversed", items.bounds(freeQuery));
      if (this.#read.fill(items) === WAIT) return undefined;
      items = arrayView(this.#read.toArray()).open(this.pass);
    }
    this.#length = requireLength("reversed", items.bounds(freeQuery));
    this.#items = items;
    return items;
  }
}

export function reversed<T>(source: View<T>): View<T> {
  checkEnds("reversed", knownBounds(source));
  const reach = anywhereOrNone(source);
  return stepView(source, (input, pass) => new BackwardCursor(input, reach() !== NOWHERE, pass), { reach });
}
