import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { Cursor } from "./cursor.js";
import type { Pass } from "./pass.js";
import { depthAbove, isFiniteOneShot, type Plan, RANDOM_ACCESS, type Seekability, type Traits } from "./plan.js";

/** The traits of a plan over several: it has a capability only if all of them do. */
export function combinedTraits(
  parts: readonly Plan<unknown>[],
): Omit<Plan<unknown>, "open" | "seekability" | "oneShots" | "depth"> {
  return {
    async: parts.some((part) => part.async),
    hasCallbacks: parts.some((part) => part.hasCallbacks),
    previewable: parts.every((part) => part.previewable),
    unordered: parts.some((part) => part.unordered),
    probeBufferSize: parts.reduce((most, part) => Math.max(most, part.probeBufferSize), 0),
    signals: parts.flatMap((part) => part.signals),
    watch(): void {
      for (const part of parts) part.watch();
    },
  };
}

export function maxDepth(parts: readonly { readonly depth: number }[]): number {
  return parts.reduce((depth, part) => Math.max(depth, part.depth), 0);
}

export function leastSeekability(parts: readonly Plan<unknown>[], ifIndexed?: boolean): Seekability {
  return parts.reduce<Seekability>(
    (least, part) => Math.min(least, part.seekability(ifIndexed)) as Seekability,
    RANDOM_ACCESS,
  );
}

/** A plan over several. Where one one-shot iterator feeds two of them they take each other's items: no length holds. */
export function joinPlan<In, Out>(
  parts: readonly Plan<In>[],
  open: (inputs: Cursor<In>[], pass: Pass) => Cursor<Out>,
  traits: Traits = {},
): Plan<Out> {
  const oneShots = new Set<object>();
  let sharesOneShot = false;
  for (const oneShot of parts.flatMap((part) => part.oneShots())) {
    sharesOneShot ||= oneShots.has(oneShot) && isFiniteOneShot(oneShot);
    oneShots.add(oneShot);
  }
  return {
    open: (pass) => {
      const inputs = parts.map((part) => part.open(pass));
      const cursor = open(inputs, pass);
      if (sharesOneShot) cursor.bounds = (): Bounds => UNKNOWN;
      return cursor;
    },
    seekability: (ifIndexed) => leastSeekability(parts, ifIndexed),
    oneShots: () => [...oneShots],
    depth: depthAbove(maxDepth(parts)),
    ...combinedTraits(parts),
    ...traits,
  };
}
