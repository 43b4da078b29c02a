// `take`, `drop`, `slice` and `shard` all yield one span of their source.

import { applyRule, type Bounds, between, EMPTY, exactLength } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Cursor, isSentinel, type Pulled, StepCursor, seekTo, WAIT } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { NO_SEEK, type Plan, stepPlan } from "../core/plan.js";
import { requireLength, VerifiedBounds } from "../core/resolve-length.js";

export type Span = readonly [from: number, to: number];

export interface SpanRule {
  readonly call: string;
  /** The span, or how to work it out from the source's length. */
  readonly span: Span | ((length: number) => Span);
  /** Whether the items before the span must still go through their callbacks. */
  readonly runsCallbacks?: boolean;
  /** Whether work on the items after the span may start, since one of them may finish first. */
  readonly mayReadAhead?: boolean;
}

/** How many of `length` items lie in the span, once `passed` items have gone before them. */
export function overlap(length: number, [from, to]: Span, passed: number): number {
  const before = Math.max(0, from - passed);
  const upToEnd = Math.min(length, to - passed);
  return upToEnd > before ? upToEnd - before : 0;
}

export class SpanCursor<T> extends StepCursor<T, T> {
  #span: Span | undefined;
  #sourceBounds: VerifiedBounds | undefined;
  /** Positions in the source: of the item that it would yield now, of the next item wanted, and of the span's end. */
  #position: number = 0;
  #next: number = 0;
  #end: number = 0;
  /** Positions in the span, set by `seek` and `limit`. `#moveToStart` applies them at the next pull. */
  #offset: number = 0;
  #limit: number = Infinity;
  #seekRequested: boolean = false;
  #isAtStart: boolean = false;

  constructor(
    source: Cursor<T>,
    private readonly plan: Plan<T>,
    private readonly rule: SpanRule,
    private readonly pass: Pass,
  ) {
    super(source);
    if (typeof rule.span !== "function") this.#span = rule.span;
  }

  pull(): Pulled<T> {
    if (!this.#isAtStart && !this.#moveToStart()) return WAIT;
    while (this.#position < this.#end) {
      const item = this.source.pull();
      if (isSentinel(item) || this.#position++ >= this.#next) return item;
    }
    return this.pass.closeEarly(this.source);
  }

  bounds(query: Query): Bounds {
    const source = this.source.bounds(query);
    const sizeOf = (length: number): number => {
      const [from, to] = this.#spanOf(length);
      return overlap(length, [from + this.#offset, to], this.#position);
    };
    if (this.#isAtStart && this.#position >= this.#end) return EMPTY;
    if (this.#span || exactLength(source) !== undefined) return applyRule(source, sizeOf);
    return between(0, source.max, source.estimate && sizeOf(Math.round(source.estimate)));
  }

  seek(position: number): void {
    this.#offset = position;
    this.#seekRequested = true;
    this.#isAtStart = false;
  }

  limit(position: number): void {
    this.#limit = position;
  }

  #spanOf(length: number): Span {
    return this.#span ?? (this.rule.span as (length: number) => Span)(length);
  }

  /** Seeks the source to the start of the span, if the source can seek. Returns false while waiting for the length. */
  #moveToStart(): boolean {
    const { source, plan, rule } = this;
    if (!this.#span) {
      this.#sourceBounds ??= new VerifiedBounds(plan.async, this.pass);
      const bounds = this.#sourceBounds.of(source);
      if (bounds === WAIT) return false;
      this.#span = this.#spanOf(requireLength(rule.call, bounds));
    }
    const [from, to] = this.#span;
    this.#next = from + this.#offset;
    this.#end = this.#next < to || to === Infinity ? to : 0;
    this.#isAtStart = true;
    if (!rule.mayReadAhead) source.limit?.(Math.min(to, from + this.#limit));
    if (this.#next === this.#position || this.#end === 0 || !source.seek) return true;
    if (this.#seekRequested || (!(rule.runsCallbacks && plan.hasCallbacks) && plan.seekability() !== NO_SEEK)) {
      seekTo(source, this.#next);
      this.#position = this.#next;
    }
    return true;
  }
}

export function spanPlan<T>(source: Plan<T>, rule: SpanRule): Plan<T> {
  return stepPlan(source, (input, pass) => new SpanCursor(input, source, rule, pass), source.seekability);
}
