import { type Bounds, isInfinite } from "../../protocol/bounds.js";
import { cheapQuery, currentQuery, noIoQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import type { Cursor } from "./cursor.js";
import { Pass } from "./pass.js";

/** How a cursor can `seek`: not at all; once, before its first pull; or in O(1), at any time. */
export type Seekability = typeof NO_SEEK | typeof SEEK_ONCE | typeof RANDOM_ACCESS;
export const NO_SEEK = 0;
export const SEEK_ONCE = 1;
export const RANDOM_ACCESS = 2;

/** A sequence as the library sees it: a way to start a pass, and what is known about every pass. */
export interface Plan<T> {
  readonly open: (pass: Pass) => Cursor<T>;
  /** With `hopeful`, the reach that a cursor would have once its `scatter` had succeeded. */
  readonly seekability: (ifIndexed?: boolean) => Seekability;
  /** The iterators that a pass uses up. */
  readonly oneShots: () => readonly object[];
  /** Whether a pass may wait, and so whether steps added to it await their callbacks. */
  readonly async: boolean;
  /** Whether a pass runs callbacks. */
  readonly hasCallbacks: boolean;
  /** Whether the first few items can be read for display: cheaply, and with no effect. */
  readonly previewable: boolean;
  /** Whether items come in the order that their work finishes. */
  readonly unordered: boolean;
  /**
   * Above 0 where nothing shows whether a source can be iterated again: how many of its items are worth keeping while
   * that is found out.
   */
  readonly probeBufferSize: number;
  /** Signals that end a pass. */
  readonly signals: readonly AbortSignalLike[];
  /** Starts watching the promises and streams that wait in a collection, before an async pass reads it. */
  readonly watch: () => void;
  /** The number of steps below this one. */
  readonly depth: number;
}

export type Traits = Partial<Omit<Plan<unknown>, "open" | "depth">>;

/** Where a sequence keeps its plan. */
export const PLAN: unique symbol = Symbol("plan");

/** Each step is a stack frame or two while an item is pulled. */
const MAX_DEPTH: number = 1000;

const NONE: readonly never[] = [];
const none = (): readonly never[] => NONE;

export function noSeek(): Seekability {
  return NO_SEEK;
}

export function randomAccess(): Seekability {
  return RANDOM_ACCESS;
}

/** The reach of something that can start late but not jump about. */
export function seekOnceAtMost(plan: Plan<unknown>): () => Seekability {
  return () => Math.min(plan.seekability(), SEEK_ONCE) as Seekability;
}

export function sourcePlan<T>(open: Plan<T>["open"], traits: Traits = {}): Plan<T> {
  return {
    open,
    seekability: traits.seekability ?? noSeek,
    oneShots: traits.oneShots ?? none,
    async: traits.async ?? false,
    hasCallbacks: traits.hasCallbacks ?? false,
    previewable: traits.previewable ?? false,
    unordered: traits.unordered ?? false,
    probeBufferSize: traits.probeBufferSize ?? 0,
    signals: traits.signals ?? NONE,
    watch: traits.watch ?? ignore,
    depth: 0,
  };
}

/** A plan with the traits of `base`, except for those in `traits`, that opens its cursors with `open`. */
export function derivePlan<T>(base: Plan<unknown>, open: Plan<T>["open"], traits: Traits = {}): Plan<T> {
  return { ...base, open, ...traits };
}

/** `plan`, but ended by `signal`. */
export function abortable<T>(plan: Plan<T>, signal: AbortSignalLike | undefined): Plan<T> {
  return signal ? { ...plan, signals: [...plan.signals, signal] } : plan;
}

/** The depth of a plan that stands on one of depth `below`. */
export function depthAbove(below: number): number {
  if (below < MAX_DEPTH) return below + 1;
  throw new RangeError(`Cannot add a step: a pipeline is at most ${MAX_DEPTH} steps deep. Collect it with toArray()`);
}

/** A step over `source`. It has the source's traits, but cannot seek unless `traits` gives it a reach. */
export function stepPlan<In, Out>(
  source: Plan<In>,
  open: (input: Cursor<In>, pass: Pass) => Cursor<Out>,
  traits: Traits = {},
): Plan<Out> {
  const depth = depthAbove(source.depth);
  return { ...source, open: (pass) => open(source.open(pass), pass), seekability: noSeek, depth, ...traits };
}

/** A cursor that is only there to be asked for its bounds. */
export function unstartedCursor<T>(plan: Plan<T>): Cursor<T> {
  return plan.open(new Pass());
}

export function cheapBounds(plan: Plan<unknown>): Bounds {
  return unstartedCursor(plan).bounds(cheapQuery);
}

/** Bounds that start no count and are never stale. */
export function currentBounds(plan: Plan<unknown>): Bounds {
  return unstartedCursor(plan).bounds(currentQuery(plan.async));
}

export function noIoBounds(plan: Plan<unknown>): Bounds {
  return unstartedCursor(plan).bounds(noIoQuery);
}

/** Whether one item can be read without the others, and nobody could tell that they were passed over. */
export function canSkipItems(plan: Plan<unknown>): boolean {
  return !plan.hasCallbacks && plan.seekability() === RANDOM_ACCESS;
}

/** Whether taking items from a one-shot iterator changes how many it has left. */
export function isFiniteOneShot(oneShot: object): boolean {
  return !isInfinite(cheapQuery.ask(oneShot));
}
