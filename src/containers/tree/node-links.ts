// Getting from a public node, which may be behind a Proxy, to its links, and back. A node's links are also its channel to
// Vue (see common/reactivity.ts). A change announces itself on each node whose parent, children or size it affected.

import { copiedError } from "../common/container.js";
import { announce, type Channel, isReadonly, track, wrapLike } from "../common/reactivity.js";
import { Links } from "./links.js";

/** The key of a node's links. */
export const LINKS: unique symbol = Symbol("links");

export interface HasLinks<N> {
  readonly [LINKS]: Links<N>;
}

/** The links themselves. A Proxy wraps what is read from a property, but not what the property's descriptor holds. */
export function rawLinks<N>(node: HasLinks<N>): Links<N> {
  const links = node[LINKS];
  if (links && Links.isRaw(links)) return links;
  const described = Object.getOwnPropertyDescriptor(node, LINKS)?.value;
  if (!described || !Links.isRaw(described)) throw copiedError(node);
  return described;
}

/** Works like `rawLinks`, but returns `undefined` for a value that is not a node. */
export function linksIfNode<N>(value: unknown): Links<N> | undefined {
  return LINKS in Object(value) ? rawLinks(value as HasLinks<N>) : undefined;
}

/** Works like `rawLinks`, and makes whatever Vue is now computing depend on the node. */
export function readLinks<N>(node: HasLinks<N>): Links<N> {
  const links = node[LINKS];
  if (links && Links.isRaw(links)) return links;
  const raw = rawLinks(node);
  track(links);
  return raw;
}

/** Works like `readLinks`, and also depends on the node's siblings, which change when its parent's children do. */
export function readSiblings<N>(node: HasLinks<N>): Links<N> {
  const links = readLinks(node);
  if (links !== node[LINKS] && links.parent) track(wrapLike(node[LINKS], links.parent));
  return links;
}

/** The node that has `links`. It is behind a Proxy if `from`, the node by which it was reached, is. */
export function nodeOf<N>(links: Links<N> | undefined, from: HasLinks<N>): N | undefined {
  if (!links) return undefined;
  const channel = from[LINKS];
  return Links.isRaw(channel) ? links.node : wrapLike(channel, links.node);
}

/** The nodes of the subtree of `top`, in pre-order. It does not iterate `top`, whose class may have another order. */
export function nodesInPreOrder<N>(top: HasLinks<N>): N[] {
  const topLinks = readLinks(top);
  const nodes = new Array<N>(topLinks.updatedSize());
  let index = 0;
  for (let links: Links<N> | undefined = topLinks; links; links = links.nextWithin(topLinks)) {
    nodes[index++] = nodeOf(links, top) as N;
  }
  return nodes;
}

/** Whether `node` is behind Vue's `readonly`, so that a call must not change it. */
export function isReadonlyNode(node: HasLinks<unknown>): boolean {
  return !Links.isRaw(node[LINKS]) && isReadonly(node);
}

/** The key under which the links of a plain node keep their own Proxy. */
const OWN_PROXY: unique symbol = Symbol("own proxy");

/** The channel through which a call on `node` can reach Vue, if there is one. */
function channelOf<N>(node: HasLinks<N>): Links<N> | undefined {
  const links: Links<N> & { readonly [OWN_PROXY]?: () => Links<N> } = node[LINKS];
  if (!Links.isRaw(links)) return links;
  const proxy = links[OWN_PROXY]?.();
  return proxy && !isRevoked(proxy) ? proxy : undefined;
}

/** A Proxy that has been revoked throws at every read. A plain node must go on working without it. */
function isRevoked(channel: Channel): boolean {
  try {
    void channel.carried;
    return false;
  } catch {
    return true;
  }
}

function keepOwnProxy<N>(links: Links<N>, proxy: Links<N>): void {
  // Few nodes need this, so it is not a field of them all. It is a function, so that no Proxy wraps it again.
  Reflect.defineProperty(links, OWN_PROXY, { value: () => proxy, configurable: true });
}

/** Tells Vue about a change to `changed`, if the node that was called or its argument has a channel. */
export function announceChange<N>(
  changed: Links<N>,
  oldParent: Links<N> | undefined,
  called: HasLinks<N>,
  argument: HasLinks<N> = called,
): void {
  const channel = channelOf(called) ?? channelOf(argument);
  if (!channel) return;
  // `addChild` returns the very child that it was given, which may be a plain node. Vue must still hear of calls on that
  // result, as in `root.addChild(a).addChild(b)`.
  if (changed.parent && !channelOf(argument)) keepOwnProxy(changed, wrapLike(channel, changed));
  const affected = new Set<Links<N>>();
  for (const start of [changed, oldParent]) for (let links = start; links; links = links.parent) affected.add(links);
  for (const links of affected) announce(wrapLike(channel, links));
}
