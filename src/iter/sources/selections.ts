import { type Bounds, MAX_LENGTH, through } from "../../protocol/bounds.js";
import { checkInteger } from "../../protocol/check.js";
import type { FiniteKind, ItemOf } from "../kinds.js";
import { newSeq, type Seq } from "../seq.js";
import { checkFitsArray } from "../steps/collect.js";
import { arrangements } from "./arrangements.js";
import { viewOf } from "./view-of.js";

/** `n! / (n - k)!`, over `k!` unless `ordered`. It stops once past 2^53, so it takes at most 53 rounds. */
function ways(n: number, k: number, ordered: boolean): number {
  if (k === 0) return 1;
  if (k > n || n === Infinity) return k > n ? 0 : Infinity;
  const rounds = ordered ? k : Math.min(k, n - k);
  let total = 1n;
  for (let round = 0; round < rounds && total <= MAX_LENGTH; round++) {
    total = (total * BigInt(n - round)) / BigInt(ordered ? 1 : round + 1);
  }
  return Number(total);
}

function firstIndices(call: string, k: number): number[] {
  checkFitsArray(call, { min: k, max: k });
  return Array.from({ length: k }, (_, index) => index);
}

function* risingIndices(n: number, k: number): Generator<number[], undefined> {
  const indices = firstIndices("combinations", k);
  for (;;) {
    yield indices;
    const place = indices.findLastIndex((index, at) => index < n - k + at);
    if (place < 0) return;
    const next = (indices[place] as number) + 1;
    for (let at = place; at < k; at++) indices[at] = next + at - place;
  }
}

function* distinctIndices(n: number, k: number): Generator<number[], undefined> {
  const indices = firstIndices("permutations", k);
  const used = new Set(indices);
  function freeFrom(start: number): number {
    let index = start;
    while (used.has(index)) index++;
    return index;
  }
  for (;;) {
    yield indices;
    let next = n;
    while (next >= n) {
      const last = indices.pop();
      if (last === undefined) return;
      used.delete(last);
      next = freeFrom(last + 1);
    }
    for (let lowest = 0; indices.length < k; next = lowest) {
      indices.push(next);
      used.add(next);
      lowest = freeFrom(lowest);
    }
  }
}

function selections<S extends Seq<unknown>>(call: string, items: unknown, k: number | undefined, ordered: boolean): S {
  const view = arrangements(
    {
      call,
      bounds: ([pool]) => through(pool as Bounds, (n) => ways(n, k ?? n, ordered)),
      indices: ([n = 0]) => (ordered ? distinctIndices : risingIndices)(n, k ?? n),
    },
    [viewOf(call, "the items", items)],
  );
  return newSeq(view) as S;
}

/**
 * Every choice of `k` items, each in the order of `items`.
 *
 * Length: `n! / (k! (n - k)!)`.
 *
 * @example
 * combinations("abc", 2).toArray(); // => [["a", "b"], ["a", "c"], ["b", "c"]]
 */
export function combinations<S extends Iterable<unknown>>(items: S, k: number): Seq<ItemOf<S>[], FiniteKind<S>> {
  return selections("combinations", items, checkInteger("combinations", "k", k), false);
}

/**
 * Every ordering of `k` of the items, or of all of them.
 *
 * Length: `n! / (n - k)!`.
 *
 * @example
 * len(permutations(range(10), 3)); // => 720
 */
export function permutations<S extends Iterable<unknown>>(items: S, k?: number): Seq<ItemOf<S>[], FiniteKind<S>> {
  return selections("permutations", items, k === undefined ? k : checkInteger("permutations", "k", k), true);
}
