import { type Bounds, isInfinite } from "../../protocol/bounds.js";
import { freeQuery, knownQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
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
  /** With `hopeful`, the reach that a cursor would have once its `scatter` had succeeded. */
  readonly reach: (hopeful?: boolean) => Reach;
  /** The iterators that a pass uses up. */
  readonly oneShots: () => readonly object[];
  /** Whether a pass may wait, and so whether steps added to it await their callbacks. */
  readonly async: boolean;
  /** Whether a pass runs callbacks. */
  readonly calls: boolean;
  /** Whether the first few items can be read for display: cheaply, and with no effect. */
  readonly plain: boolean;
  /** Whether items come in the order that their work finishes. */
  readonly unordered: boolean;
  /**
   * Above 0 where nothing shows whether a source can be iterated again: how many of its items are worth keeping while
   * that is found out.
   */
  readonly doubt: number;
  /** Signals that end a pass. */
  readonly signals: readonly AbortSignalLike[];
  /** Starts watching the promises and streams that wait in a collection, before an async pass reads it. */
  readonly watch: () => void;
  /** The number of steps below this one. */
  readonly depth: number;
}

export type Traits = Partial<Omit<View<unknown>, "open" | "depth">>;

/** Where a sequence keeps its view. */
export const VIEW: unique symbol = Symbol("view");

/** Each step is a stack frame or two while an item is pulled. */
const MAX_DEPTH: number = 1000;

const NONE: readonly never[] = [];
const none = (): readonly never[] => NONE;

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

export function sourceView<T>(open: View<T>["open"], traits: Traits = {}): View<T> {
  return {
    open,
    reach: traits.reach ?? nowhere,
    oneShots: traits.oneShots ?? none,
    async: traits.async ?? false,
    calls: traits.calls ?? false,
    plain: traits.plain ?? false,
    unordered: traits.unordered ?? false,
    doubt: traits.doubt ?? 0,
    signals: traits.signals ?? NONE,
    watch: traits.watch ?? ignore,
    depth: 0,
  };
}

/** `view`, but ended by `signal`. */
export function abortable<T>(view: View<T>, signal: AbortSignalLike | undefined): View<T> {
  return signal ? { ...view, signals: [...view.signals, signal] } : view;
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

export function knownBounds(view: View<unknown>): Bounds {
  return unstarted(view).bounds(knownQuery);
}

/** Whether one item can be read without the others, and nobody could tell that they were passed over. */
export function skipsUnseen(view: View<unknown>): boolean {
  return !view.calls && view.reach() === ANYWHERE;
}

/** Whether taking items from a one-shot iterator changes how many it has left. */
export function runsOut(oneShot: object): boolean {
  return !isInfinite(freeQuery(oneShot));
}
