import type { Links } from "./links.js";
import type { Totals } from "./totals.js";
import type { Walk } from "./walk.js";

/** What each order of walk says about the nodes ahead of it, so that its length can be found without walking on. */
export interface Forecast<N> {
  /** How many nodes a new walk would yield. */
  totalLength(): number;
  /** Whether the walk has yet to go through the children of `parent`, from the first one, if it gets to `parent`. */
  willEnter(parent: Links<N>): boolean;
  /** For an order that follows sibling links: the nodes at which it will go on. It also goes through their later siblings. */
  resumePoints?(): Links<N>[];
  /** For an order that has a queue: whether it is certain to get to `links`, wherever that node is now. */
  willReturnTo?(links: Links<N>): boolean;
  /** Whether a node was taken from that queue without being yielded, because it was outside the walk at the time. */
  readonly hasDroppedNodes?: boolean;
  /** Whether the children of `parent` are never part of the walk. */
  hidesChildren?(parent: Links<N>): boolean;
  /** Whether the walk is certain to yield nothing more below `parent`. */
  hasFinished?(parent: Links<N>): boolean;
  /** For an order that can seek: the total that applies to the node `among` and to its siblings. */
  totals?(among: Links<N>): Totals<N>;
  /** If the walk's nodes may have changed in a way that its log does not show: a number that differs after each change. */
  unloggedVersion?(): number | undefined;
}

export type ForecastingWalk<N> = Walk<N> & Forecast<N>;
