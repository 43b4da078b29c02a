import { type Bounds, combine, EMPTY, exactLength, MAX_LENGTH, plus, sum } from "../../protocol/bounds.js";
import { cheapQuery, type Query } from "../../protocol/query.js";
import { checkInteger } from "../../support/check.js";
import { firstWhere } from "../../support/search.js";
import type { Task } from "../../support/task.js";
import { type Cursor, closeEach, EMPTY_FOR_NOW, END, type Pulled, prepareAll, WAIT } from "../core/cursor.js";
import { joinPlan, leastSeekability } from "../core/join.js";
import { isExhausted, type Pass } from "../core/pass.js";
import {
  cheapBounds,
  NO_SEEK,
  type Plan,
  type Rope,
  SEEK_ONCE,
  type Seekability,
  unstartedCursor,
} from "../core/plan.js";
import { requireLength, VerifiedBounds } from "../core/resolve-length.js";

const MAX_PARTS: number = 10_000_000;

export function checkPartCount(call: string, count: number): void {
  checkInteger(call, "the number of parts", count, 0, MAX_PARTS);
}

class ConcatCursor<T> implements Cursor<T> {
  /** The index of the part that is being read. */
  #part: number = 0;
  /** The furthest part that has been entered. After a seek backwards, the parts up to it are rewound on entry. */
  #furthest: number = 0;
  /** The position of a `seek` that the next pull has to carry out. */
  #target: number | undefined;
  /** The position at which each part starts, for as many parts as the seeks so far have needed. */
  #starts: number[] | undefined;
  #partBounds: VerifiedBounds | undefined;
  /** Earlier parts that had no item while a step was reading ahead. They may grow, so they are read again at the end. */
  #unfinished: Set<Cursor<T>> | undefined;

  constructor(
    private readonly inputs: readonly Cursor<T>[],
    private readonly parts: readonly Plan<T>[],
    private readonly pass: Pass,
  ) {}

  pull(): Pulled<T> {
    if (this.#target !== undefined && !this.#moveTo(this.#target)) return WAIT;
    const { inputs } = this;
    while (this.#part < inputs.length) {
      const input = inputs[this.#part] as Cursor<T>;
      let item = this.#unfinished ? this.pass.pullFrom(input, true) : input.pull();
      if (typeof item !== "symbol") return item;
      if (item === EMPTY_FOR_NOW) item = this.#moveOnFrom(input);
      if (item !== END) return item;
      if (++this.#part <= this.#furthest) inputs[this.#part]?.seek?.(0);
      else this.#furthest = this.#part;
    }
    return this.#unfinished ? this.#pullUnfinished(this.#unfinished, true) : END;
  }

  bounds(query: Query): Bounds {
    if (this.#target !== undefined) return plus(sumOfBounds(this.parts.map(unstartedCursor), 0, query), -this.#target);
    const later = sumOfBounds(this.inputs, this.#part, query);
    return this.#unfinished ? combine(sumOfBounds([...this.#unfinished], 0, query), later, sum) : later;
  }

  seek(position: number): void {
    this.#target = position;
    this.#unfinished = undefined;
  }

  *prepareRandomAccess(): Task<boolean> {
    if (!(yield* prepareAll(this.inputs))) return false;
    // A prepared cursor has a fixed length, which may differ from that of a new cursor if a file has grown since.
    const starts = [0];
    for (const input of this.inputs.slice(0, -1)) starts.push((starts.at(-1) as number) + input.bounds(cheapQuery).max);
    this.#starts = starts;
    return true;
  }

  close(): void {
    closeEach(this.#starts ? this.inputs : [...(this.#unfinished ?? []), ...this.inputs.slice(this.#part)]);
  }

  /**
   * Returns END if the chain may go on from a part that is empty for now, which keeps a pool busy with the next part. A part
   * that may still have items must end first, so that the items stay in order.
   */
  #moveOnFrom(input: Cursor<T>): Pulled<T> {
    if (!isExhausted(input)) return this.pass.isReadingAhead ? EMPTY_FOR_NOW : input.pull();
    this.#unfinished = (this.#unfinished ?? new Set()).add(input);
    return END;
  }

  /** No part may end while another has items, because the work on those may append to any part. So it reads ahead first. */
  #pullUnfinished(unfinished: Set<Cursor<T>>, isReadingAhead: boolean): Pulled<T> {
    for (const input of unfinished) {
      const item = this.pass.pullFrom(input, isReadingAhead);
      if (item === END) unfinished.delete(input);
      else if (item !== EMPTY_FOR_NOW) return item;
    }
    if (unfinished.size === 0) return END;
    return this.pass.isReadingAhead ? EMPTY_FOR_NOW : this.#pullUnfinished(unfinished, false);
  }

  /** Moves to the part that holds `position`, and seeks within it. Returns false while waiting for a part's length. */
  #moveTo(position: number): boolean {
    this.#starts ??= [0];
    const starts = this.#starts;
    while (starts.length < this.parts.length && (starts.at(-1) as number) <= position) {
      const plan = this.parts[starts.length - 1] as Plan<T>;
      this.#partBounds ??= new VerifiedBounds(plan.async, this.pass);
      const bounds = this.#partBounds.of(unstartedCursor(plan));
      if (bounds === WAIT) return false;
      const length = bounds.min >= MAX_LENGTH ? Infinity : requireLength("concat", bounds);
      starts.push((starts.at(-1) as number) + length);
    }
    this.#target = undefined;
    this.#part = firstWhere(starts.length, (index) => (starts[index] as number) > position) - 1;
    this.#furthest = Math.max(this.#furthest, this.#part);
    this.inputs[this.#part]?.seek?.(position - (starts[this.#part] as number));
    return true;
  }
}

function sumOfBounds(cursors: readonly Cursor<unknown>[], from: number, query: Query): Bounds {
  let total = EMPTY;
  for (let index = from; index < cursors.length; index++) {
    total = combine(total, (cursors[index] as Cursor<unknown>).bounds(query), sum);
  }
  return total;
}

/**
 * A chain of datasets seeks only if they have been counted, because iterating must not start a first count. A cached
 * count decides only whether to seek: the seek itself checks each count before it uses it.
 */
function seekabilityOf(parts: readonly Plan<unknown>[], ifIndexed?: boolean): Seekability {
  const seekability = leastSeekability(parts, ifIndexed);
  if (seekability !== SEEK_ONCE) return seekability;
  return parts.slice(0, -1).every((part) => exactLength(cheapBounds(part)) !== undefined) ? seekability : NO_SEEK;
}

/** Flattens nested chains. That is done on first use, so that growing a chain in a loop takes linear time. */
function leavesOf<T>(rope: Rope<T>): readonly Plan<T>[] {
  if (rope.isFlat) return rope.parts;
  const leaves: Plan<T>[] = [];
  const stack = rope.parts.toReversed();
  for (let plan = stack.pop(); plan; plan = stack.pop()) {
    if (plan.rope) for (const part of plan.rope.parts.toReversed()) stack.push(part);
    else leaves.push(plan);
  }
  rope.parts = leaves;
  rope.isFlat = true;
  return leaves;
}

/** The length of a chain whose parts are all measured. */
class SumOfParts {
  constructor(private readonly leaves: () => readonly Plan<unknown>[]) {}

  get length(): number {
    let length = 0;
    for (const leaf of this.leaves()) length += leaf.measured?.length as number;
    return length;
  }
}

export function concat<T>(call: string, parts: readonly Plan<T>[]): Plan<T> {
  const rope = { parts, leafCount: 0, isFlat: true };
  let isMeasured = true;
  for (const part of parts) {
    rope.leafCount += part.rope?.leafCount ?? 1;
    rope.isFlat &&= !part.rope;
    isMeasured &&= part.measured !== undefined;
  }
  checkPartCount(call, rope.leafCount);
  const open = (inputs: Cursor<T>[], pass: Pass): Cursor<T> => new ConcatCursor(inputs, rope.parts, pass);
  const leaves = (): readonly Plan<T>[] => leavesOf(rope);
  const plan = joinPlan(parts, open, leaves);
  plan.seekability = (ifIndexed): Seekability => seekabilityOf(leavesOf(rope), ifIndexed);
  plan.rope = rope;
  if (isMeasured) plan.measured = new SumOfParts(leaves);
  return plan;
}
