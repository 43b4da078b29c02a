import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { Cursor } from "./cursor.js";
import type { Pass } from "./pass.js";
import {
  DEFAULT_TRAITS,
  type Draft,
  depthAbove,
  derivePlan,
  isFiniteOneShot,
  type Plan,
  RANDOM_ACCESS,
  type Seekability,
} from "./plan.js";

export function leastSeekability(parts: readonly Plan<unknown>[], ifIndexed?: boolean): Seekability {
  let least: Seekability = RANDOM_ACCESS;
  for (const part of parts) least = Math.min(least, part.seekability(ifIndexed)) as Seekability;
  return least;
}

/**
 * Whether two of `parts` read from the same one-shot iterator, as in `zip(it, it)`. Each part then takes items that the
 * other has counted, so no length rule holds. An infinite iterator is exempt, because taking its items leaves it infinite.
 */
function sharesOneShot(parts: readonly Plan<unknown>[]): boolean {
  // Most parts have no one-shot iterator, so the set is created only when one is found.
  let seen: Set<object> | undefined;
  for (const part of parts) {
    for (const oneShot of part.oneShots()) {
      seen ??= new Set();
      if (seen.has(oneShot) && isFiniteOneShot(oneShot)) return true;
      seen.add(oneShot);
    }
  }
  return false;
}

/**
 * A function that returns `parts`. It is not written inside `joinPlan`, where every closure would then keep `parts` alive,
 * and so a chain would keep each shorter chain that it was built from.
 */
function returning<T>(parts: T): () => T {
  return () => parts;
}

/**
 * The plan of a step over several sources, such as a zip or a chain.
 *
 * @param flatten - For a chain, returns its parts with nested chains flattened. Those are the plans that are opened.
 */
export function joinPlan<In, Out>(
  parts: readonly Plan<In>[],
  open: (inputs: Cursor<In>[], pass: Pass) => Cursor<Out>,
  flatten?: () => readonly Plan<In>[],
): Draft<Out> {
  const leaves = flatten ?? returning(parts);
  let isShared: boolean | undefined;
  const plan = derivePlan(DEFAULT_TRAITS, (pass) => {
    const inputs = leaves().map((leaf) => leaf.open(pass));
    const cursor = open(inputs, pass);
    isShared ??= sharesOneShot(leaves());
    if (isShared) cursor.bounds = (): Bounds => UNKNOWN;
    return cursor;
  });
  plan.seekability = (ifIndexed): Seekability => leastSeekability(leaves(), ifIndexed);
  plan.oneShots = (): object[] => [...new Set(leaves().flatMap((leaf) => leaf.oneShots()))];
  plan.probeBufferSize = (): number => leaves().reduce((most, leaf) => Math.max(most, leaf.probeBufferSize()), 0);
  plan.watch = (): void => {
    for (const leaf of leaves()) leaf.watch();
  };
  plan.previewable = true;
  let depth = 0;
  for (const part of parts) {
    plan.async ??= part.async;
    plan.hasCallbacks ||= part.hasCallbacks;
    plan.previewable &&= part.previewable;
    plan.unordered ||= part.unordered;
    if (part.signals.length > 0) plan.signals = [...plan.signals, ...part.signals];
    // A chain that is flattened into this plan adds no step of its own.
    depth = Math.max(depth, part.rope && flatten ? part.depth - 1 : part.depth);
  }
  plan.depth = depthAbove(depth);
  return plan;
}
