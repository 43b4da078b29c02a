// How a tree works under Vue's `reactive`, which wraps each node and its links in a Proxy.
//
// One change rewrites several links. If it were made through the proxies, an effect could run on a half-linked tree. So
// a change is made on the links themselves, and Vue learns of it afterwards from one property, `revision`. Every read
// touches the revision of its node, and a change sets that of each node whose parent, children or size it affected.

import { Links } from "./links.js";

interface HasLinks<N> {
  readonly _lenkit: Links<N>;
}

let latestRevision: number = 0;

/** Returns `links`, and makes whatever Vue is now computing depend on them. */
export function tracked<L extends Links<unknown> | undefined>(links: L): L {
  void links?.revision;
  return links;
}

/** The links of a node themselves. A Proxy wraps what is read from a property, but not what its descriptor holds. */
export function rawLinks<N>(node: HasLinks<N>): Links<N> {
  const links = node._lenkit;
  return Links.isBehindProxy(links) ? Object.getOwnPropertyDescriptor(node, "_lenkit")?.value : links;
}

function withAncestors<N>(links: Links<N> | undefined): Links<N>[] {
  const path: Links<N>[] = [];
  for (let each = links; each; each = each.parent) path.push(each);
  return path;
}

/**
 * Tells Vue about a change to `changed`, if the node that was called or its argument is behind one of Vue's proxies.
 *
 * The new revisions must be set through proxies, and the way to get the Proxy of an object is to read that object from
 * another Proxy. So the affected links are stored on one node for a moment, and read back through its Proxy.
 */
export function announceChange<N>(
  changed: Links<N>,
  oldParent: Links<N> | undefined,
  called: HasLinks<N>,
  argument: HasLinks<N> = called,
): void {
  const node = Links.isBehindProxy(called._lenkit) ? called : argument;
  if (!Links.isBehindProxy(node._lenkit)) return;
  const holder = rawLinks(node);
  holder.affected = [...new Set([...withAncestors(changed), ...withAncestors(oldParent)])];
  const affected = node._lenkit.affected as Links<N>[];
  holder.affected = undefined;
  for (const links of affected) links.revision = ++latestRevision;
}
