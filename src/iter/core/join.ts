import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { Cursor } from "./cursor.js";
import type { Pass } from "./pass.js";
import { ANYWHERE, above, type Reach, runsOut, type Traits, type View } from "./plan.js";

/** The traits of a view over several: it has a capability only if all of them do. */
export function jointTraits(
  parts: readonly View<unknown>[],
): Omit<View<unknown>, "open" | "reach" | "oneShots" | "depth"> {
  return {
    async: parts.some((part) => part.async),
    calls: parts.some((part) => part.calls),
    plain: parts.every((part) => part.plain),
    unordered: parts.some((part) => part.unordered),
    doubt: parts.reduce((most, part) => Math.max(most, part.doubt), 0),
    signals: parts.flatMap((part) => part.signals),
    watch(): void {
      for (const part of parts) part.watch();
    },
  };
}

export function deepest(parts: readonly { readonly depth: number }[]): number {
  return parts.reduce((depth, part) => Math.max(depth, part.depth), 0);
}

export function leastReach(parts: readonly View<unknown>[], hopeful?: boolean): Reach {
  return parts.reduce<Reach>((least, part) => Math.min(least, part.reach(hopeful)) as Reach, ANYWHERE);
}

/** A view over several. Where one one-shot iterator feeds two of them they take each other's items: no length holds. */
export function joinView<In, Out>(
  parts: readonly View<In>[],
  open: (inputs: Cursor<In>[], pass: Pass) => Cursor<Out>,
  traits: Traits = {},
): View<Out> {
  const oneShots = new Set<object>();
  let contested = false;
  for (const oneShot of parts.flatMap((part) => part.oneShots())) {
    contested ||= oneShots.has(oneShot) && runsOut(oneShot);
    oneShots.add(oneShot);
  }
  return {
    open: (pass) => {
      const inputs = parts.map((part) => part.open(pass));
      const cursor = open(inputs, pass);
      if (contested) cursor.bounds = (): Bounds => UNKNOWN;
      return cursor;
    },
    reach: (hopeful) => leastReach(parts, hopeful),
    oneShots: () => [...oneShots],
    depth: above(deepest(parts)),
    ...jointTraits(parts),
    ...traits,
  };
}
