import { type Bounds, isInfinite } from "../../protocol/bounds.js";
import { freeQuery } from "../../protocol/query.js";
import type { Cursor } from "./cursor.js";
import { Pass } from "./pass.js";

/** How a cursor can `seek`: not at all; once, before its first pull; or in O(1), at any time. */
export type Reach = typeof NOWHERE | typeof FORWARD | typeof ANYWHERE;
export const NOWHERE = 0;
export const FORWARD = 1;
export const ANYWHERE = 2;

/** A sequence as the library sees it: a way to start a pass, and what is known about every pass. */
export interface View<T> {
  readonly open: (pass: Pass) => Cursor<T>;
  readonly reach: () => Reach;
  /** The iterators that a pass uses up. */
  readonly oneShots: () => readonly object[];
  /** Whether a pass may wait, and so whether steps added to it await their callbacks. */
  readonly async: boolean;
  /** Whether a pass runs callbacks. */
  readonly calls: boolean;
  /** Whether the first few items can be read for display: cheaply, and with no effect. */
  readonly plain: boolean;
  /** The number of steps below this one. */
  readonly depth: number;
}

export type Traits = Partial<Omit<View<unknown>, "open" | "depth">>;

/** Where a sequence keeps its view. */
export const VIEW: unique symbol = Symbol("view");

/** Each step is a stack frame or two while an item is pulled. */
const MAX_DEPTH: number = 1000;

export function nowhere(): Reach {
  return NOWHERE;
}

export function anywhere(): Reach {
  return ANYWHERE;
}

/** The reach of something that can start late but not jump about. */
export function forwardAtMost(view: View<unknown>): () => Reach {
  return () => Math.min(view.reach(), FORWARD) as Reach;
}

/** The reach of something that needs to jump about, or cannot seek at all. */
export function anywhereOrNone(view: View<unknown>): () => Reach {
  return () => (view.reach() === ANYWHERE ? ANYWHERE : NOWHERE);
}

export function sourceView<T>(open: View<T>["open"], traits: Traits = {}): View<T> {
  return { open, reach: nowhere, oneShots: () => [], async: false, calls: false, plain: false, depth: 0, ...traits };
}

/** The depth of a view that stands on one of depth `below`. */
export function above(below: number): number {
  if (below < MAX_DEPTH) return below + 1;
  throw new RangeError(`Cannot add a step: a pipeline is at most ${MAX_DEPTH} steps deep. Collect it with toArray()`);
}

/** A step over `source`. It has the source's traits, but cannot seek unless `traits` gives it a reach. */
export function stepView<In, Out>(
  source: View<In>,
  open: (input: Cursor<In>, pass: Pass) => Cursor<Out>,
  traits: Traits = {},
): View<Out> {
  const depth = above(source.depth);
  return { ...source, open: (pass) => open(source.open(pass), pass), reach: nowhere, depth, ...traits };
}

/** A cursor that is only there to be asked for its bounds. */
export function unstarted<T>(view: View<T>): Cursor<T> {
  return view.open(new Pass());
}

export function freeBounds(view: View<unknown>): Bounds {
  return unstarted(view).bounds(freeQuery);
}

/** Whether one item can be read without the others, and nobody could tell that they were passed over. */
export function skipsUnseen(view: View<unknown>): boolean {
  return !view.calls && view.reach() === ANYWHERE;
}

/** Whether taking items from a one-shot iterator changes how many it has left. */
export function runsOut(oneShot: object): boolean {
  return !isInfinite(freeQuery(oneShot));
}
