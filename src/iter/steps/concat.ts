import { type Bounds, combine, EMPTY, exactLength, sum } from "../../protocol/bounds.js";
import { cheapQuery, type Query } from "../../protocol/query.js";
import { checkInteger } from "../../support/check.js";
import { firstWhere } from "../../support/search.js";
import type { Task } from "../../support/task.js";
import { type Cursor, closeEach, END, isSentinel, type Pulled, prepareAll, WAIT } from "../core/cursor.js";
import { combinedTraits, joinPlan, leastSeekability, maxDepth } from "../core/join.js";
import {
  cheapBounds,
  depthAbove,
  NO_SEEK,
  type Plan,
  SEEK_ONCE,
  type Seekability,
  unstartedCursor,
} from "../core/plan.js";

const MAX_PARTS: number = 10_000_000;

class ConcatCursor<T> implements Cursor<T> {
  #part: number = 0;
  /** Where each part starts. It is worked out at the first `seek`. */
  #starts: number[] | undefined;
  /** A part up to this one may have been read before a `seek` back, and is rewound on entry. */
  #furthest: number = 0;

  constructor(
    private readonly inputs: readonly Cursor<T>[],
    private readonly parts: readonly Plan<T>[],
  ) {}

  pull(): Pulled<T> {
    for (let input = this.inputs[this.#part]; input; input = this.inputs[this.#part]) {
      const item = input.pull();
      if (!isSentinel(item) || item === WAIT) return item;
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
    this.#starts ??= startsOf(this.parts.map(unstartedCursor));
    const starts = this.#starts;
    const part = firstWhere(starts.length, (index) => (starts[index] as number) > position) - 1;
    if (part < 0) return;
    this.#part = part;
    this.#furthest = Math.max(this.#furthest, part);
    this.inputs[part]?.seek?.(position - (starts[part] as number));
  }

  *prepareRandomAccess(): Task<boolean> {
    if (!(yield* prepareAll(this.inputs))) return false;
    this.#starts = startsOf(this.inputs);
    return true;
  }

  close(): void {
    closeEach(this.#starts ? this.inputs : this.inputs.slice(this.#part));
  }
}

function startsOf(parts: readonly Cursor<unknown>[]): number[] {
  let start = 0;
  return parts.map((part) => {
    const here = start;
    start += part.bounds(cheapQuery).max;
    return here;
  });
}

/** A jump must know where each part ends, and must not start a count to find out. */
function seekabilityOf(parts: readonly Plan<unknown>[], ifIndexed?: boolean): Seekability {
  const seekability = leastSeekability(parts, ifIndexed);
  if (seekability !== SEEK_ONCE) return seekability;
  return parts.slice(0, -1).every((part) => exactLength(cheapBounds(part)) !== undefined) ? seekability : NO_SEEK;
}

/** Chains of chains are flattened on first use, not as they are built, so growing one in a loop takes linear time. */
interface Rope {
  parts: readonly Plan<unknown>[];
  readonly leaves: number;
  /** The depth of the deepest leaf. */
  readonly depth: number;
}

const ropes: WeakMap<Plan<unknown>, Rope> = new WeakMap();

function leavesOf(rope: Rope): Plan<unknown>[] {
  const leaves: Plan<unknown>[] = [];
  const stack = rope.parts.toReversed();
  for (let plan = stack.pop(); plan; plan = stack.pop()) {
    const nested = ropes.get(plan);
    if (nested) for (const part of nested.parts.toReversed()) stack.push(part);
    else leaves.push(plan);
  }
  return leaves;
}

export function concat<T>(call: string, parts: readonly Plan<T>[]): Plan<T> {
  const rope: Rope = {
    parts,
    leaves: parts.reduce((count, part) => count + (ropes.get(part)?.leaves ?? 1), 0),
    depth: maxDepth(parts.map((part) => ropes.get(part) ?? part)),
  };
  checkInteger(call, "the number of parts", rope.leaves, 0, MAX_PARTS);
  let flat: Plan<T> | undefined;
  function flattened(): Plan<T> {
    if (flat) return flat;
    const leaves = leavesOf(rope) as Plan<T>[];
    rope.parts = leaves;
    flat = joinPlan(leaves, (inputs) => new ConcatCursor(inputs, leaves), {
      seekability: (ifIndexed) => seekabilityOf(leaves, ifIndexed),
    });
    return flat;
  }
  const plan: Plan<T> = {
    open: (pass) => flattened().open(pass),
    seekability: (ifIndexed) => flattened().seekability(ifIndexed),
    oneShots: () => flattened().oneShots(),
    depth: depthAbove(rope.depth),
    ...combinedTraits(parts),
    watch: () => flattened().watch(),
  };
  ropes.set(plan, rope);
  return plan;
}
