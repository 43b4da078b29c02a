import { type Bounds, between, EMPTY, exactLength, exactly } from "../../protocol/bounds.js";
import { checkArrayLength, checkNotInfinite, MAX_ARRAY_LENGTH } from "../../protocol/check-finite.js";
import { noIoQuery, type Query } from "../../protocol/query.js";
import { checkIndex } from "../../support/check.js";
import { finishedWith, type Task } from "../../support/task.js";
import { type Cursor, END, isSentinel, type Pulled, StepCursor } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { NO_SEEK, noIoBounds, type Plan, stepPlan } from "../core/plan.js";
import { checkCountable } from "../core/resolve-length.js";
import { overlap, type Span, SpanCursor, spanPlan } from "./span.js";

/** Where a slice lies in `length` items. A negative index counts from the end. */
function spanIn(length: number, start: number, end: number): Span {
  const resolve = (index: number): number => (index < 0 ? Math.max(0, length + index) : index);
  return [resolve(start), resolve(end)];
}

/**
 * A slice with a negative index, over a source that cannot seek. It delays the last `#lag` items in a circular buffer
 * until it has seen the end, so it is correct even if the source is wrong about its length.
 */
class TailCursor<T> extends StepCursor<T, T> {
  readonly #delayed: T[] = [];
  readonly #lag: number;
  #itemsRead: number = 0;
  /** The position of the oldest item held. */
  #next: number = 0;
  #sourceEnded: boolean = false;

  constructor(
    source: Cursor<T>,
    private readonly start: number,
    private readonly end: number,
  ) {
    super(source);
    this.#lag = -(start < 0 ? start : end);
  }

  pull(): Pulled<T> {
    if (this.#lag > MAX_ARRAY_LENGTH && this.#itemsRead === 0) {
      checkArrayLength("slice", Math.min(this.#lag, this.source.bounds(noIoQuery).min));
    }
    while (!this.#sourceEnded) {
      const item = this.source.pull();
      if (isSentinel(item)) {
        if (item !== END) return item;
        this.#sourceEnded = true;
      } else {
        const slot = this.#itemsRead++ % this.#lag;
        checkArrayLength("slice", slot + 1);
        const oldest = this.#delayed[slot] as T;
        this.#delayed[slot] = item;
        if (this.#itemsRead > this.#lag && this.#next++ >= this.start && this.start >= 0) return oldest;
      }
    }
    const [from, to] = spanIn(this.#itemsRead, this.start, this.end);
    this.#next = Math.max(this.#next, from);
    return this.#next < Math.min(to, this.#itemsRead) ? (this.#delayed[this.#next++ % this.#lag] as T) : END;
  }

  bounds(query: Query): Bounds {
    const source = this.#sourceEnded ? EMPTY : this.source.bounds(query);
    const unread = exactLength(source);
    if (unread === undefined) return between(0, source.max + this.#itemsRead - this.#next);
    const length = this.#itemsRead + unread;
    return exactly(overlap(length - this.#next, spanIn(length, this.start, this.end), this.#next));
  }

  override prepareRandomAccess(): Task<boolean> {
    return finishedWith(false);
  }
}

/** `Array.prototype.slice` for a plan, with its arguments already checked. */
export function sliceOf<T>(call: string, source: Plan<T>, start: number, end: number): Plan<T> {
  if (start >= 0 && end >= 0) return spanPlan(source, { call, span: [start, end] });
  checkNotInfinite(call, noIoBounds(source));
  const rule = { call, span: (length: number): Span => spanIn(length, start, end) };
  function open(input: Cursor<T>, pass: Pass): Cursor<T> {
    if (source.seekability() !== NO_SEEK) return new SpanCursor(input, source, rule, pass);
    // A later count may make the source seekable, and a step above may then seek. The outer span does that by skipping.
    return new SpanCursor(new TailCursor(input, start, end), source, { call, span: [0, Infinity] }, pass);
  }
  return stepPlan(source, open, source.seekability);
}

export function slice<T>(source: Plan<T>, start: number = 0, end: number = Infinity): Plan<T> {
  checkIndex("slice", start, "the start");
  if (end !== Infinity) checkIndex("slice", end, "the end");
  if (start < 0 || end < 0) checkCountable("slice", source);
  return sliceOf("slice", source, start, end);
}
