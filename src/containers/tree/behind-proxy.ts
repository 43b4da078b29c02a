import { CONTENTS, EQUALITY_VIEW, hideState } from "../../support/hide-state.js";
import { ignore } from "../../support/later.js";
import { contentKey } from "../common/content-key.js";

// The two property definitions of `conceal` take many times as long as the rest of building a node. So a node is
// concealed only when something looks at it: frameworks and test runners all ask for an object's tag first. Its links
// stay in private fields, which a proxy cannot watch, so reads and changes go through one accessor that it can.

const SEEN: unique symbol = Symbol("seen");

interface Concealable<N> {
  readonly _lenkit?: () => N;
  /** The node itself, until it is concealed. */
  [EQUALITY_VIEW]: N;
  [SEEN]: unknown;
  [CONTENTS](): unknown;
}

function partsOf<N extends object>(node: N): Concealable<N> {
  return node as unknown as Concealable<N>;
}

/** What the accessor gives, for the moment that `seenThrough` needs it. */
let offered: unknown;

export function concealLater(node: object): void {
  partsOf(node)[EQUALITY_VIEW] = node;
}

/** The node itself. Whatever is reading through `proxy` now depends on it. */
export function nodeBehind<N extends object>(proxy: N): N {
  const parts = partsOf(proxy);
  void parts[SEEN];
  return parts._lenkit?.() ?? parts[EQUALITY_VIEW];
}

/** `node` as it would be reached from `via`: behind the same kind of proxy, or behind none. */
export function seenThrough<N extends object>(via: N, node: N): N {
  offered = node;
  const seen = partsOf(via)[SEEN];
  offered = undefined;
  return seen as N;
}

/** Tells whatever depends on `nodes`, through proxies like `via`, that they have changed. */
export function announce<N extends object>(via: N, nodes: readonly N[]): void {
  for (const node of new Set(nodes)) partsOf(seenThrough(via, node))[SEEN] = {};
}

function tagOfNode(this: object): string | undefined {
  const parts = partsOf(this);
  const node = Object.hasOwn(this, EQUALITY_VIEW) && !parts._lenkit ? parts[EQUALITY_VIEW] : undefined;
  if (!node) return undefined;
  // A frozen node can take no property, so there the tag itself tells it from another.
  if (!Object.isExtensible(node)) return `Frozen ${contentKey(partsOf(node)[CONTENTS]())}`;
  hideState(partsOf(node), () => node);
  return undefined;
}

export function allowProxies(prototype: object): void {
  Object.defineProperties(prototype, {
    [SEEN]: { get: (): unknown => offered, set: ignore },
    [Symbol.toStringTag]: { get: tagOfNode, configurable: true },
  });
}
