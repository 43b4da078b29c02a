import { applyRule, type Bounds, EMPTY, plus } from "../../protocol/bounds.js";
import { checkArrayLength, MAX_ARRAY_LENGTH } from "../../protocol/check-finite.js";
import { noIoQuery, type Query } from "../../protocol/query.js";
import { checkChoice, checkInteger } from "../../support/check.js";
import { PREVIEW_ITEMS } from "../../support/inspect.js";
import {
  type Cursor,
  EMPTY_FOR_NOW,
  END,
  isSentinel,
  type Pause,
  type Pulled,
  StepCursor,
  seekTo,
} from "../core/cursor.js";
import { isExhausted, type Pass } from "../core/pass.js";
import { type Plan, stepPlan } from "../core/plan.js";
import { addTo } from "./collect.js";

/** Whether `chunks` and `windows` leave out a group that is shorter than their size, or yield it. */
export type Undersized = "only-full" | "allow-partial";

/** Fills arrays of `size` items from its source. */
abstract class GroupCursor<T> extends StepCursor<T, T[]> {
  protected group: T[] = [];
  protected sourceEnded: boolean = false;

  constructor(
    source: Cursor<T>,
    private readonly call: string,
    protected readonly size: number,
    /** The fewest items that make a group, if a group may be short. */
    protected readonly minSize: number,
    protected readonly pass: Pass,
  ) {
    super(source);
  }

  /** Pulls until the group is full or the source has ended. If the source pauses first, it returns that pause. */
  protected fill(): Pause | undefined {
    const { group } = this;
    if (this.size > MAX_ARRAY_LENGTH && group.length === 0) {
      checkArrayLength(this.call, Math.min(this.size, this.items(noIoQuery).min));
    }
    while (!this.sourceEnded && group.length < this.size) {
      const item = this.source.pull();
      if (!isSentinel(item)) addTo(this.call, group, item);
      else if (item !== END) return item;
      else this.sourceEnded = true;
    }
    return undefined;
  }

  /** The items that are in the group or yet to come. */
  protected items(query: Query): Bounds {
    return this.sourceEnded ? EMPTY : plus(this.source.bounds(query), this.group.length);
  }

  protected restartAt(item: number): void {
    this.group = [];
    this.sourceEnded = false;
    seekTo(this.source, item);
  }
}

class ChunksCursor<T> extends GroupCursor<T> {
  readonly #filling: Pick<Cursor<undefined>, "pull"> = { pull: () => this.fill() };

  /**
   * The loop that gets a short chunk may append to the source, so a source that can grow is first read without letting it
   * end. If it is then empty, the short chunk is yielded, and the source is read again for the next chunk.
   */
  pull(): Pulled<T[]> {
    const { pass } = this;
    let pause = pass.pullFrom(this.#filling, true);
    if (pause === EMPTY_FOR_NOW && this.group.length >= this.minSize && isExhausted(this.source)) pause = undefined;
    if (pause === EMPTY_FOR_NOW && !pass.isReadingAhead) pause = this.fill();
    if (pause) return pause;
    const chunk = this.group;
    this.group = [];
    return chunk.length >= this.minSize ? chunk : END;
  }

  bounds(query: Query): Bounds {
    const round = this.minSize === 1 ? Math.ceil : Math.floor;
    return applyRule(this.items(query), (length) => round(length / this.size));
  }

  seek(position: number): void {
    this.restartAt(position * this.size);
  }

  limit(position: number): void {
    this.source.limit?.(position * this.size);
  }
}

/** Only the first window may be short. */
class WindowsCursor<T> extends GroupCursor<T> {
  #isFirst: boolean = true;

  pull(): Pulled<T[]> {
    const pause = this.fill();
    if (pause) return pause;
    const window = this.group;
    if (window.length < (this.#isFirst ? this.minSize : this.size)) return END;
    this.#isFirst = false;
    this.group = window.slice(1);
    return window;
  }

  bounds(query: Query): Bounds {
    const first = (length: number): number => (this.#isFirst && length >= this.minSize ? 1 : 0);
    return applyRule(this.items(query), (length) => Math.max(first(length), length + 1 - this.size));
  }

  seek(position: number): void {
    this.#isFirst = position === 0;
    this.restartAt(position);
  }

  limit(position: number): void {
    this.source.limit?.(position + this.size - 1);
  }
}

function groups<T>(call: "chunks" | "windows", source: Plan<T>, size: number, undersized: Undersized): Plan<T[]> {
  checkInteger(call, "the size", size, 1);
  checkChoice(call, "the second argument", undersized, ["only-full", "allow-partial"]);
  const Groups = call === "chunks" ? ChunksCursor : WindowsCursor;
  const minSize = undersized === "only-full" ? size : 1;
  const plan = stepPlan(
    source,
    (input, pass): Cursor<T[]> => new Groups(input, call, size, minSize, pass),
    source.seekability,
  );
  plan.previewable &&= size <= PREVIEW_ITEMS;
  return plan;
}

export function chunks<T>(source: Plan<T>, size: number, undersized: Undersized = "allow-partial"): Plan<T[]> {
  return groups("chunks", source, size, undersized);
}

export function windows<T>(source: Plan<T>, size: number, undersized: Undersized = "only-full"): Plan<T[]> {
  return groups("windows", source, size, undersized);
}
