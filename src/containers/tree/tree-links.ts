import { rawOf } from "../common/raw.js";

/** What `offered` gives, for the moment that `adopt` needs it. */
let offer: unknown;

/** A node's place in its tree, and the size of its subtree. `N` is the node. */
export class Links<N> {
  parent: Links<N> | undefined = undefined;
  firstChild: Links<N> | undefined = undefined;
  nextSibling: Links<N> | undefined = undefined;
  /** A first child's is the last child. */
  private previousSibling: Links<N> | undefined = undefined;
  childCount: number = 0;

  // Sizes are settled lazily. `total` is 1 plus each child's `reported`. A child whose true size may differ from what
  // it reported is on its parent's stale list, as then are all its ancestors on theirs. So a change stops climbing at
  // the first stale node, and a query descends only through stale ones.
  private total: number = 1;
  private reported: number = 0;
  private firstStale: Links<N> | undefined = undefined;
  private nextStale: Links<N> | undefined = undefined;
  /** The parent, for the first on a list; `undefined` for a node that is not stale. */
  private previousStale: Links<N> | undefined = undefined;

  constructor(readonly node: N) {}

  get size(): number {
    // Settling changes nothing that can be seen, so a framework is not told of it, and a read-only proxy cannot refuse it.
    if (this.firstStale) rawOf(this).settle();
    return this.total;
  }

  private get offered(): Links<N> {
    return offer as Links<N>;
  }

  /** `other` as it would be reached from here: behind the same kind of proxy as this is, or behind none. */
  adopt(other: Links<N>): Links<N> {
    offer = rawOf(other);
    const adopted = this.offered;
    offer = undefined;
    return adopted;
  }

  /** Climbs from `other` for no more steps than this has nodes, so the cost is the lesser of depth and size. */
  contains(other: Links<N>): boolean {
    let above: Links<N> | undefined = other;
    let below: Links<N> | undefined = this;
    while (above && below) {
      if (above === this) return true;
      above = above.parent;
      below = below.afterInPreOrder(this);
    }
    return false;
  }

  /** The next in pre-order, staying within the subtree of `top`. */
  afterInPreOrder(top: Links<N>): Links<N> | undefined {
    let next = this.firstChild;
    for (let at: Links<N> | undefined = this; !next && at && at !== top; at = at.parent) next = at.nextSibling;
    return next;
  }

  /** `child` must have no parent. */
  append(child: Links<N>): void {
    const first = this.firstChild;
    const last = first?.previousSibling;
    child.parent = this;
    child.reported = child.total;
    child.previousSibling = last ?? child;
    if (first && last) last.nextSibling = first.previousSibling = child;
    else this.firstChild = child;
    this.total += child.reported;
    this.childCount++;
    (child.firstStale ? child : this).markStale();
  }

  detach(): void {
    const { parent, nextSibling } = this;
    if (!parent) return;
    const first = parent.firstChild as Links<N>;
    const previous = this.previousSibling as Links<N>;
    this.unmarkStale(parent);
    (nextSibling ?? first).previousSibling = previous;
    if (first === this) parent.firstChild = nextSibling;
    else previous.nextSibling = nextSibling;
    this.parent = this.nextSibling = this.previousSibling = undefined;
    parent.total -= this.reported;
    parent.childCount--;
    parent.markStale();
  }

  private settle(): void {
    let node: Links<N> = this;
    while (this.firstStale) {
      while (node.firstStale) node = node.firstStale;
      const parent = node.parent as Links<N>;
      parent.total += node.total - node.reported;
      node.reported = node.total;
      node.unmarkStale(parent);
      node = parent;
    }
  }

  private markStale(): void {
    for (let node: Links<N> = this; node.parent && !node.previousStale; node = node.parent) {
      const next = node.parent.firstStale;
      if (next) next.previousStale = node;
      node.nextStale = next;
      node.previousStale = node.parent;
      node.parent.firstStale = node;
    }
  }

  private unmarkStale(parent: Links<N>): void {
    const { previousStale: previous, nextStale: next } = this;
    if (!previous) return;
    this.previousStale = this.nextStale = undefined;
    if (next) next.previousStale = previous;
    if (previous === parent) parent.firstStale = next;
    else previous.nextStale = next;
  }
}
