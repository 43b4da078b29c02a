import { TrackedIterator } from "../../protocol/iterator-base.js";
import { LEN } from "../../protocol/symbols.js";
import type { Links } from "./tree-links.js";

// Walks over a tree's links. None recurses, and only the breadth-first one needs memory.

/** A loop may take the node in hand from its parent. Its subtree leaves with it, and the walk goes on with the rest. */
abstract class Walk<N> extends TrackedIterator<N> {
  #top: Links<N> | undefined;
  #last: Links<N> | undefined;
  /** The parent that `#last` had when it was yielded. */
  #parent: Links<N> | undefined;
  /** How many of the nodes that are still in the tree have been yielded. */
  #yielded: number = 0;

  constructor(top: Links<N>) {
    super();
    this.#top = top;
  }

  /** The node to yield after `last`, which `isGone` if it has lost its parent. */
  protected abstract after(last: Links<N> | undefined, isGone: boolean, top: Links<N>): Links<N> | undefined;

  /** How many nodes a walk yields in all. */
  protected lengthOf(top: Links<N>): number {
    return top.size;
  }

  /** How many of the nodes that left with `last` had been yielded. */
  protected yieldedOf(_last: Links<N>): number {
    return 1;
  }

  next(): IteratorResult<N, undefined> {
    const top = this.#top;
    const gone = this.#gone();
    const next = top && this.after(this.#last, gone > 0, top);
    if (!next) this.#top = undefined;
    this.#last = next;
    this.#parent = next?.parent;
    this.#yielded += 1 - gone;
    return { value: next?.node, done: !next } as IteratorResult<N, undefined>;
  }

  return(): IteratorResult<N, undefined> {
    this.#top = undefined;
    return this.next();
  }

  [LEN](): number {
    return this.#top ? Math.max(0, this.lengthOf(this.#top) - this.#yielded + this.#gone()) : 0;
  }

  #gone(): number {
    const last = this.#last;
    return !last || last.parent === this.#parent || last === this.#top ? 0 : this.yieldedOf(last);
  }
}

export class PreOrderWalk<N> extends Walk<N> {
  /** The latest node that was left in its place. */
  #kept: Links<N> | undefined;

  protected after(last: Links<N> | undefined, isGone: boolean, top: Links<N>): Links<N> | undefined {
    if (!isGone) this.#kept = last;
    return this.#kept ? this.#kept.afterInPreOrder(top) : top;
  }
}

function firstLeaf<N>(top: Links<N>): Links<N> {
  let node = top;
  while (node.firstChild) node = node.firstChild;
  return node;
}

export class PostOrderWalk<N> extends Walk<N> {
  /** It is found before the node in hand is yielded. */
  #ahead: Links<N> | undefined;

  protected after(last: Links<N> | undefined, _: boolean, top: Links<N>): Links<N> | undefined {
    const node = last ? this.#ahead : firstLeaf(top);
    this.#ahead = !node || node === top ? undefined : node.nextSibling ? firstLeaf(node.nextSibling) : node.parent;
    return node;
  }

  protected override yieldedOf(last: Links<N>): number {
    return last.size;
  }
}

export class BreadthFirstWalk<N> extends Walk<N> {
  readonly #queue: Links<N>[] = [];
  #index: number = 0;

  protected after(last: Links<N> | undefined, isGone: boolean, top: Links<N>): Links<N> | undefined {
    if (!last) return top;
    for (let child = isGone ? undefined : last.firstChild; child; child = child.nextSibling) this.#queue.push(child);
    return this.#queue[this.#index++];
  }
}

export class ChildWalk<N> extends Walk<N> {
  /** The sibling that followed the child in hand when it was yielded. */
  #ahead: Links<N> | undefined;

  protected after(last: Links<N> | undefined, isGone: boolean, top: Links<N>): Links<N> | undefined {
    const ahead = this.#ahead?.parent === top ? this.#ahead : undefined;
    const child = last ? (!isGone && last.nextSibling) || ahead : top.firstChild;
    this.#ahead = child?.nextSibling;
    return child;
  }

  protected override lengthOf(top: Links<N>): number {
    return top.childCount;
  }
}
