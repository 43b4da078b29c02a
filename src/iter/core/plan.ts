import { type Bounds, isInfinite } from "../../protocol/bounds.js";
import type { FELL_SHORT } from "../../protocol/private-hooks.js";
import { cheapQuery, currentQuery, noIoQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { ignore } from "../../support/later.js";
import type { Cursor } from "./cursor.js";
import type { Callback, Consumer, SyncCallback } from "./function-types.js";
import { observed } from "./observed.js";
import { Pass } from "./pass.js";

/** How a cursor can `seek`: not at all; once, before its first pull; or in O(1), at any time. */
export type Seekability = typeof NO_SEEK | typeof SEEK_ONCE | typeof RANDOM_ACCESS;
export const NO_SEEK = 0;
export const SEEK_ONCE = 1;
export const RANDOM_ACCESS = 2;

/** What is known about every pass over a sequence. */
export interface Traits {
  /** With `ifIndexed`, the seekability that a cursor would have after `prepareRandomAccess` had succeeded. */
  readonly seekability: (ifIndexed?: boolean) => Seekability;
  /** The iterators that a pass consumes. */
  readonly oneShots: () => readonly object[];
  /**
   * 0 if it is known whether the source can be iterated twice. Otherwise, how many items a dataset should keep while it
   * finds that out.
   */
  readonly probeBufferSize: () => number;
  /** Starts watching the promises and streams in a collection, before an async pass reads it. */
  readonly watch: () => void;
  /** This is present if a pass may wait. The steps that are added to the plan then await their callbacks. */
  readonly async: AsyncDriver | undefined;
  readonly hasCallbacks: boolean;
  /** Whether the first few items can be read for display, cheaply and with no side effect. */
  readonly previewable: boolean;
  /** Whether items come in the order that their work finishes. */
  readonly unordered: boolean;
  /** The abort signals that end a pass. */
  readonly signals: readonly AbortSignalLike[];
  /** The number of steps between this plan and its source. */
  readonly depth: number;
}

/** The description of a sequence: its traits, and a way to open a cursor. A plan never changes. */
export interface Plan<T> extends Traits {
  readonly open: (pass: Pass) => Cursor<T>;
  /** Only a chain has this. */
  readonly rope: Rope<T> | undefined;
  /**
   * An object whose `length` is always that of a new pass. It spares `len` a cursor and its `bounds`. Only arrays and
   * formulas have one, and chains and maps of those.
   */
  readonly measured: { readonly length: number } | undefined;
}

/** The parts of a chain, some of which may be chains themselves. */
export interface Rope<T> {
  parts: readonly Plan<T>[];
  /** The number of parts once nested chains are flattened. */
  readonly leafCount: number;
  /** Whether none of `parts` is a chain. */
  isFlat: boolean;
}

/** What a step needs of a sync or an async iterator over a plan. */
export interface AnyIterator {
  return(): unknown;
  [FELL_SHORT](): boolean;
}

/**
 * The code that only an async pipeline needs. An async plan carries it, and a step reaches it through its source's plan. So the
 * steps import none of it, and a bundle of sync code leaves it out. `inputs/async-plans.ts` has the only implementation.
 */
export interface AsyncDriver {
  /** The plan that reads whatever `for await` or a stream reader can read. */
  planOf<T>(call: string, what: string | number, source: unknown): Plan<T>;
  iterate(plan: Plan<unknown>): AnyIterator;
  consume<T, R>(plan: Plan<T>, consumer: Consumer<T, R>): Promise<R>;
  withSyncCallback<T, R>(input: Cursor<T>, callback: Callback<T, R | PromiseLike<R>>, pass: Pass): SyncCallback<T, R>;
}

/** The key under which a sequence gives its plan. */
export const PLAN: unique symbol = Symbol("plan");

/** Each step takes a stack frame or two while an item is pulled. */
const MAX_DEPTH: number = 1000;

export const NONE: readonly never[] = [];

export function noSeek(): Seekability {
  return NO_SEEK;
}

export function randomAccess(): Seekability {
  return RANDOM_ACCESS;
}

/** The seekability of a step that can start late, but cannot seek again afterwards. */
export function seekOnceAtMost(plan: Plan<unknown>): () => Seekability {
  return () => Math.min(plan.seekability(), SEEK_ONCE) as Seekability;
}

/** The traits of a source about which nothing special is known. */
export const DEFAULT_TRAITS: Traits = {
  seekability: noSeek,
  oneShots: () => NONE,
  probeBufferSize: () => 0,
  watch: ignore,
  async: undefined,
  hasCallbacks: false,
  previewable: false,
  unordered: false,
  signals: NONE,
  depth: 0,
};

/** A new plan that may still be changed, before it is handed to anything else. */
export type Draft<T> = { -readonly [Key in keyof Plan<T>]: Plan<T>[Key] };

/**
 * A plan with the traits of `base`. The caller then assigns the traits that differ.
 *
 * Every plan is made here, field by field. That gives all plans one shape in V8, and takes a small fraction of the time
 * of an object spread, which was most of the cost of a short pipeline.
 */
export function derivePlan<T>(base: Traits, open: Plan<T>["open"]): Draft<T> {
  return {
    open,
    seekability: base.seekability,
    oneShots: base.oneShots,
    probeBufferSize: base.probeBufferSize,
    watch: base.watch,
    async: base.async,
    hasCallbacks: base.hasCallbacks,
    previewable: base.previewable,
    unordered: base.unordered,
    signals: base.signals,
    depth: base.depth,
    rope: undefined,
    measured: undefined,
  };
}

/** The plan of a source of items, with the default traits. */
export function sourcePlan<T>(open: Plan<T>["open"]): Draft<T> {
  return derivePlan(DEFAULT_TRAITS, (pass) => observed(open(pass), pass));
}

/** The plan of a step over `source`. It has the source's traits, except for `seekability`. */
export function stepPlan<In, Out>(
  source: Plan<In>,
  open: (input: Cursor<In>, pass: Pass) => Cursor<Out>,
  seekability?: Traits["seekability"],
): Draft<Out> {
  return stepPlanWith(source, (pass) => open(source.open(pass), pass), seekability);
}

/** Works like `stepPlan`, but `open` opens the source's cursor too. */
export function stepPlanWith<Out>(
  source: Traits,
  open: Plan<Out>["open"],
  seekability: Traits["seekability"] = noSeek,
): Draft<Out> {
  const plan = derivePlan(source, open);
  plan.seekability = seekability;
  plan.depth = depthAbove(source.depth);
  return plan;
}

/** A plan like `source` whose passes are ended by `signal`. */
export function abortable<T>(source: Plan<T>, signal: AbortSignalLike | undefined): Plan<T> {
  if (!signal) return source;
  const plan = derivePlan(source, source.open);
  plan.signals = [...source.signals, signal];
  return plan;
}

/** The depth of a step whose source has the depth `below`. */
export function depthAbove(below: number): number {
  if (below < MAX_DEPTH) return below + 1;
  throw new RangeError(`Cannot add a step: a pipeline is at most ${MAX_DEPTH} steps deep. Collect it with toArray()`);
}

/** A cursor that will only be asked for its bounds. */
export function unstartedCursor<T>(plan: Plan<T>): Cursor<T> {
  return plan.open(new Pass());
}

export function cheapBounds(plan: Plan<unknown>): Bounds {
  return unstartedCursor(plan).bounds(cheapQuery);
}

export function currentBounds(plan: Plan<unknown>): Bounds {
  return unstartedCursor(plan).bounds(currentQuery(Boolean(plan.async)));
}

export function noIoBounds(plan: Plan<unknown>): Bounds {
  return unstartedCursor(plan).bounds(noIoQuery);
}

/** Whether items can be skipped by seeking, with no difference that a user could observe. */
export function canSkipItems(plan: Plan<unknown>): boolean {
  return !plan.hasCallbacks && plan.seekability() === RANDOM_ACCESS;
}

/** Whether taking items from a one-shot iterator reduces its length. That is not so for `count()`. */
export function isFiniteOneShot(oneShot: object): boolean {
  return !isInfinite(cheapQuery.ask(oneShot));
}
