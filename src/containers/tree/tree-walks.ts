// Walks over a tree. None of them recurses. The breadth-first walk keeps a queue of nodes. The other walks need
// constant memory, except that every walk remembers the nodes that the caller's loop moves.

import { TrackedIterator } from "../../protocol/iterator-base.js";
import { LEN } from "../../protocol/symbols.js";
import type { Links } from "./links.js";
import { tracked } from "./reactivity.js";

interface HasSize {
  readonly size: number;
}

/**
 * What the body of a loop did with the node that was yielded last:
 * - "stayed": nothing.
 * - "moved": it put the node elsewhere in the part of the tree that is being walked. Each node is still yielded once,
 *   in the order that the tree had before.
 * - "removed": it took the node out of that part of the tree. The walk yields no more of the node's subtree.
 */
type Change = "stayed" | "moved" | "removed";

abstract class Walk<N extends HasSize> extends TrackedIterator<N> {
  /** The node whose subtree is walked. It is `undefined` once the walk has ended. */
  #top: Links<N> | undefined;
  #current: Links<N> | undefined;
  /** The `timesMoved` of the current node when it was yielded. */
  #timesMoved: number | undefined;
  /** How many of the nodes that are still in the walk have been yielded. */
  #yielded: number = 0;
  /** The nodes that were moved, which must be skipped if the walk reaches their new place. */
  #moved: Set<Links<N>> | undefined;

  constructor(top: Links<N>) {
    super();
    this.#top = top;
  }

  /** The node to yield after `current`, or the first node if there is no `current` yet. */
  protected abstract after(current: Links<N> | undefined, change: Change, top: Links<N>): Links<N> | undefined;

  /** How many nodes the walk yields in all. */
  protected totalLength(top: Links<N>): number {
    return top.node.size;
  }

  /** How many nodes of the current node's subtree have been yielded. */
  protected yieldedUnder(_current: Links<N>): number {
    return 1;
  }

  /** Whether `links` is now among the nodes that a walk from `top` yields. */
  protected isInWalk(top: Links<N>, links: Links<N>): boolean {
    return top.contains(links);
  }

  /** The first of `sibling` and the siblings after it that was not moved during this walk. */
  protected skipMoved(sibling: Links<N> | undefined): Links<N> | undefined {
    let links = sibling;
    while (links && this.#moved?.has(links)) links = links.next;
    return links;
  }

  next(): IteratorResult<N, undefined> {
    const top = tracked(this.#top);
    const current = this.#current;
    const change = this.#changeToCurrent();
    if (change !== "stayed") this.#recordChange(current as Links<N>, change);
    const next = top && this.after(current, change, top);
    if (!next) this.#top = this.#moved = undefined;
    this.#current = next;
    this.#timesMoved = next?.timesMoved;
    this.#yielded++;
    return { value: next?.node, done: !next } as IteratorResult<N, undefined>;
  }

  return(): IteratorResult<N, undefined> {
    this.#top = this.#current = undefined;
    return this.next();
  }

  [LEN](): number {
    if (!this.#top) return 0;
    const removed = this.#changeToCurrent() === "removed" ? this.yieldedUnder(this.#current as Links<N>) : 0;
    return Math.max(0, this.totalLength(this.#top) - this.#yielded + removed);
  }

  #recordChange(current: Links<N>, change: Change): void {
    if (change === "removed") this.#yielded -= this.yieldedUnder(current);
    else this.#moved = (this.#moved ?? new Set<Links<N>>()).add(current);
  }

  #changeToCurrent(): Change {
    const current = this.#current;
    if (!current || current.timesMoved === this.#timesMoved || current === this.#top) return "stayed";
    return this.isInWalk(this.#top as Links<N>, current) ? "moved" : "removed";
  }
}

/** A place in a pre-order walk of the subtree of `top`: among the children of `parent`, just after `previous`. */
interface Place<N> {
  readonly top: Links<N>;
  readonly parent: Links<N> | undefined;
  readonly previous: Links<N> | undefined;
}

/**
 * If the current node is moved, its descendants are still to come. The walk then makes a detour through the node's
 * subtree, and afterwards goes back to the place where the node was.
 */
export class PreOrderWalk<N extends HasSize> extends Walk<N> {
  /** The top of the detour that is under way, if there is one. */
  #detourTop: Links<N> | undefined;
  readonly #placesToResume: Place<N>[] = [];
  // Where the current node was when it was yielded.
  #parent: Links<N> | undefined;
  #previous: Links<N> | undefined;

  protected after(current: Links<N> | undefined, change: Change, walkTop: Links<N>): Links<N> | undefined {
    if (!current) return walkTop;
    if (change === "moved") this.#startDetour(current, walkTop);
    const top = this.#detourTop ?? walkTop;
    const isRemoved = change === "removed";
    let next = this.#continueAt(top, isRemoved ? this.#parent : current, isRemoved ? this.#previous : undefined);
    if (!next) next = this.#endDetours();
    this.#parent = next?.parent;
    this.#previous = next?.previousSibling;
    return next;
  }

  #startDetour(moved: Links<N>, walkTop: Links<N>): void {
    this.#placesToResume.push({ top: this.#detourTop ?? walkTop, parent: this.#parent, previous: this.#previous });
    this.#detourTop = moved;
  }

  /** Returns from finished detours, innermost first, until one of the places to resume has a next node. */
  #endDetours(): Links<N> | undefined {
    for (let place = this.#placesToResume.pop(); place; place = this.#placesToResume.pop()) {
      this.#detourTop = place.top;
      const next = this.#continueAt(place.top, place.parent, place.previous);
      if (next) return next;
    }
    return undefined;
  }

  /** The next node to yield among the children of `parent` after `previous`, or else after the subtree of `parent`. */
  #continueAt(top: Links<N>, parent: Links<N> | undefined, previous: Links<N> | undefined): Links<N> | undefined {
    let next = this.skipMoved(previous ? previous.next : parent?.firstChild);
    for (let links = parent; !next && links && links !== top; links = links.parent) next = this.skipMoved(links.next);
    return next;
  }
}

export class PostOrderWalk<N extends HasSize> extends Walk<N> {
  /** The next node is found before the current one is yielded, so it does not matter what becomes of that one. */
  #upcoming: Links<N> | undefined;

  protected after(current: Links<N> | undefined, _: Change, top: Links<N>): Links<N> | undefined {
    const next = current ? this.#upcoming : this.#firstLeaf(top);
    if (!next || next === top) this.#upcoming = undefined;
    else this.#upcoming = this.#firstLeaf(this.skipMoved(next.next)) ?? next.parent;
    return next;
  }

  protected override yieldedUnder(current: Links<N>): number {
    return current.node.size;
  }

  #firstLeaf(top: Links<N> | undefined): Links<N> | undefined {
    let leaf = top;
    for (let links = top; links; links = this.skipMoved(links.firstChild)) leaf = links;
    return leaf;
  }
}

export class BreadthFirstWalk<N extends HasSize> extends Walk<N> {
  readonly #queue: Links<N>[] = [];
  #index: number = 0;

  protected after(current: Links<N> | undefined, change: Change, top: Links<N>): Links<N> | undefined {
    if (!current) return top;
    const firstChild = change === "removed" ? undefined : current.firstChild;
    for (let child = this.skipMoved(firstChild); child; child = this.skipMoved(child.next)) this.#queue.push(child);
    return this.#queue[this.#index++];
  }
}

export class ChildWalk<N extends HasSize> extends Walk<N> {
  /** The sibling that followed the current child when that child was yielded. */
  #following: Links<N> | undefined;

  protected after(current: Links<N> | undefined, change: Change, top: Links<N>): Links<N> | undefined {
    let child = top.firstChild;
    if (current && change === "stayed") child = current.next;
    else if (current) child = this.#following?.parent === top ? this.#following : undefined;
    child = this.skipMoved(child);
    this.#following = child?.next;
    return child;
  }

  protected override totalLength(top: Links<N>): number {
    return tracked(top).childCount;
  }

  protected override isInWalk(top: Links<N>, links: Links<N>): boolean {
    return links.parent === top;
  }
}
