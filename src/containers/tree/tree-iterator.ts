import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { SEEK } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { Links } from "./links.js";
import { type HasLinks, LINKS, nodeOf, readLinks } from "./node-links.js";
import type { ForecastingWalk } from "./walk-forecast.js";
import { WalkLength } from "./walk-length.js";

/** The iterator over a walk. It lets go of the walk, and so of every node, as soon as it has ended. */
export class TreeIterator<N> extends TrackedIterator<N> {
  #walk: ForecastingWalk<N> | undefined;
  /** This is created when the length is first asked for, or by a seek. */
  #length: WalkLength<N> | undefined;
  /** The top node as the caller gave it, if that is behind a Proxy. */
  #proxy: HasLinks<N> | undefined;

  constructor(top: HasLinks<N>, walk: ForecastingWalk<N>) {
    super();
    this.#walk = walk;
    this.#proxy = Links.isRaw(top[LINKS]) ? undefined : top;
  }

  next(): IteratorResult<N, undefined> {
    const proxy = this.#proxy;
    if (proxy !== undefined) readLinks(proxy);
    let next: Links<N> | undefined;
    try {
      next = this.#walk?.step();
    } finally {
      if (next === undefined) this.return();
    }
    const value = proxy === undefined ? next?.node : nodeOf(next, proxy);
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done: next === undefined } as IteratorResult<N, undefined>;
  }

  return(): IteratorResult<N, undefined> {
    this.#walk?.close();
    this.#walk = this.#length = this.#proxy = undefined;
    return doneResult();
  }

  [LEN](): number {
    if (this.#proxy) readLinks(this.#proxy);
    if (!this.#walk) return 0;
    this.#length ??= new WalkLength(this.#walk, false);
    return this.#length.remaining();
  }

  [SEEK](position: number): void {
    if (this.#walk?.seek) {
      this.#walk.seek(position);
      this.#length = new WalkLength(this.#walk, position > 0);
    } else for (let skipped = 0; skipped < position && !this.next().done; ) skipped++;
  }
}
