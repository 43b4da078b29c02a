import { type Bounds, combine, EMPTY, exactLength, sum } from "../../protocol/bounds.js";
import { freeQuery, type Query } from "../../protocol/query.js";
import { checkInteger } from "../../support/check.js";
import { firstWhere } from "../../support/search.js";
import type { Task } from "../../support/task.js";
import { type Cursor, closeAll, END, isSignal, type Pulled, scatterAll, WAIT } from "../core/cursor.js";
import { deepest, jointTraits, joinView, leastReach } from "../core/join.js";
import { above, FORWARD, freeBounds, NOWHERE, type Reach, unstarted, type View } from "../core/plan.js";

const MAX_PARTS: number = 10_000_000;

class ConcatCursor<T> implements Cursor<T> {
  #part: number = 0;
  /** Where each part starts. It is worked out at the first `seek`. */
  #starts: number[] | undefined;
  /** A part up to this one may have been read before a `seek` back, and is rewound on entry. */
  #furthest: number = 0;

  constructor(
    private readonly inputs: readonly Cursor<T>[],
    private readonly parts: readonly View<T>[],
  ) {}

  pull(): Pulled<T> {
    for (let input = this.inputs[this.#part]; input; input = this.inputs[this.#part]) {
      const item = input.pull();
      if (!isSignal(item) || item === WAIT) return item;
      if (++this.#part <= this.#furthest) this.inputs[this.#part]?.seek?.(0);
      else this.#furthest = this.#part;
    }
    return END;
  }

  bounds(query: Query): Bounds {
    let total = EMPTY;
    for (let part = this.#part; part < this.inputs.length; part++) {
      total = combine(total, (this.inputs[part] as Cursor<T>).bounds(query), sum);
    }
    return total;
  }

  seek(position: number): void {
    this.#starts ??= startsOf(this.parts.map(unstarted));
    const starts = this.#starts;
    const part = firstWhere(starts.length, (index) => (starts[index] as number) > position) - 1;
    if (part < 0) return;
    this.#part = part;
    this.#furthest = Math.max(this.#furthest, part);
    this.inputs[part]?.seek?.(position - (starts[part] as number));
  }

  *scatter(): Task<boolean> {
    if (!(yield* scatterAll(this.inputs))) return false;
    this.#starts = startsOf(this.inputs);
    return true;
  }

  close(): void {
    closeAll(this.#starts ? this.inputs : this.inputs.slice(this.#part));
  }
}

function startsOf(parts: readonly Cursor<unknown>[]): number[] {
  let start = 0;
  return parts.map((part) => {
    const here = start;
    start += part.bounds(freeQuery).max;
    return here;
  });
}

/** A jump must know where each part ends, and must not start a count to find out. */
function reachOf(parts: readonly View<unknown>[], hopeful?: boolean): Reach {
  const reach = leastReach(parts, hopeful);
  if (reach !== FORWARD) return reach;
  return parts.slice(0, -1).every((part) => exactLength(freeBounds(part)) !== undefined) ? reach : NOWHERE;
}

/** Chains of chains are flattened on first use, not as they are built, so growing one in a loop takes linear time. */
interface Rope {
  parts: readonly View<unknown>[];
  readonly leaves: number;
  /** The depth of the deepest leaf. */
  readonly depth: number;
}

const ropes: WeakMap<View<unknown>, Rope> = new WeakMap();

function leavesOf(rope: Rope): View<unknown>[] {
  const leaves: View<unknown>[] = [];
  const stack = rope.parts.toReversed();
  for (let view = stack.pop(); view; view = stack.pop()) {
    const nested = ropes.get(view);
    if (nested) for (const part of nested.parts.toReversed()) stack.push(part);
    else leaves.push(view);
  }
  return leaves;
}

export function concat<T>(call: string, parts: readonly View<T>[]): View<T> {
  const rope: Rope = {
    parts,
    leaves: parts.reduce((count, part) => count + (ropes.get(part)?.leaves ?? 1), 0),
    depth: deepest(parts.map((part) => ropes.get(part) ?? part)),
  };
  checkInteger(call, "the number of parts", rope.leaves, 0, MAX_PARTS);
  let flat: View<T> | undefined;
  function flattened(): View<T> {
    if (flat) return flat;
    const leaves = leavesOf(rope) as View<T>[];
    rope.parts = leaves;
    flat = joinView(leaves, (inputs) => new ConcatCursor(inputs, leaves), {
      reach: (hopeful) => reachOf(leaves, hopeful),
    });
    return flat;
  }
  const view: View<T> = {
    open: (pass) => flattened().open(pass),
    reach: (hopeful) => flattened().reach(hopeful),
    oneShots: () => flattened().oneShots(),
    depth: above(rope.depth),
    ...jointTraits(parts),
    watch: () => flattened().watch(),
  };
  ropes.set(view, rope);
  return view;
}
