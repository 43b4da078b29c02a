import { applyRule, type Bounds, MAX_LENGTH } from "../../protocol/bounds.js";
import { checkFitsArray } from "../../protocol/check-finite.js";
import { checkInteger } from "../../support/check.js";
import type { FiniteKind, ItemOf } from "../core/kinds.js";
import { planOf } from "../inputs/plan-of.js";
import { newSeq, type Seq } from "../seq.js";
import { arrangements } from "./arrangements.js";

/**
 * The number of ways to choose `k` of `n` items: `n! / (n - k)!`, divided by `k!` unless `ordered`. It stops once the
 * result is above 2^53, so it takes at most 53 rounds.
 */
function countSelections(n: number, k: number, ordered: boolean): number {
  if (k === 0) return 1;
  if (k > n || n === Infinity) return k > n ? 0 : Infinity;
  const rounds = ordered ? k : Math.min(k, n - k);
  let total = 1n;
  for (let round = 0; round < rounds && total <= MAX_LENGTH; round++) {
    total = (total * BigInt(n - round)) / BigInt(ordered ? 1 : round + 1);
  }
  return Number(total);
}

/**
 * Yields every list of `k` distinct indices below `n`, in lexicographic order. Unless `ordered`, each list is
 * increasing.
 *
 * This is backtracking without recursion. `next` is the index to try in the first empty place. If it fits, it is
 * appended. Otherwise the list is yielded if it is full, and its last index is removed and tried one higher.
 */
function* selectedIndices(call: string, n: number, k: number, ordered: boolean): Generator<number[], undefined> {
  checkFitsArray(call, { min: k, max: k });
  const indices: number[] = [];
  const used = new Set<number>();
  let next = 0;
  /** Whether the last index was just raised. In an ordered selection, the following place then starts again from 0. */
  let turned = false;
  for (;;) {
    while (used.has(next)) next++;
    if (indices.length < k && next < (ordered ? n : n - k + indices.length + 1)) {
      indices.push(next);
      used.add(next);
      next = turned ? 0 : next + 1;
      turned = false;
      continue;
    }
    if (indices.length === k) yield indices;
    const last = indices.pop();
    if (last === undefined) return;
    used.delete(last);
    next = last + 1;
    turned = ordered;
  }
}

function selections<S extends Seq<unknown>>(call: string, items: unknown, k: number | undefined, ordered: boolean): S {
  const plan = arrangements(
    {
      call,
      bounds: ([pool]) => applyRule(pool as Bounds, (n) => countSelections(n, k ?? n, ordered)),
      indices: ([n = 0]) => selectedIndices(call, n, k ?? n, ordered),
    },
    [planOf(call, "the items", items)],
  );
  return newSeq(plan) as S;
}

/**
 * Yields every choice of `k` items. Each choice keeps the order of `items`.
 *
 * Length: `n! / (k! (n - k)!)`.
 *
 * @throws `RangeError` if `k` is negative or not an integer; `TypeError` if `items` is infinite.
 * @example
 * combinations("abc", 2).toArray(); // => [["a", "b"], ["a", "c"], ["b", "c"]]
 */
export function combinations<S extends Iterable<unknown>>(items: S, k: number): Seq<ItemOf<S>[], FiniteKind<S>> {
  return selections("combinations", items, checkInteger("combinations", "k", k), false);
}

/**
 * Yields every ordering of `k` of the items.
 *
 * Length: `n! / (n - k)!`.
 *
 * @param k - Default: all the items.
 * @throws `RangeError` if `k` is negative or not an integer; `TypeError` if `items` is infinite.
 * @example
 * len(permutations(range(10), 3)); // => 720
 */
export function permutations<S extends Iterable<unknown>>(items: S, k?: number): Seq<ItemOf<S>[], FiniteKind<S>> {
  return selections("permutations", items, k === undefined ? k : checkInteger("permutations", "k", k), true);
}
