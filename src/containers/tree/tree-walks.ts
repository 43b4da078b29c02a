import { TrackedIterator } from "../../protocol/iterator-base.js";
import { LEN } from "../../protocol/symbols.js";

// Walks over a tree's links. None recurses, and only the breadth-first one needs memory.

export interface Linked<N> {
  readonly size: number;
  readonly parent: N | undefined;
  readonly firstChild: N | undefined;
  readonly nextSibling: N | undefined;
}

/** The node after `node` in pre-order, staying within the subtree of `top`. */
export function afterInPreOrder<N extends Linked<N>>(node: N, top: N): N | undefined {
  let next = node.firstChild;
  for (let at: N | undefined = node; !next && at && at !== top; at = at.parent) next = at.nextSibling;
  return next;
}

/** A loop may take the node in hand from its parent. Its subtree leaves with it, and the walk goes on with the rest. */
abstract class Walk<N extends Linked<N>> extends TrackedIterator<N> {
  #top: N | undefined;
  #last: N | undefined;
  /** The parent that `#last` had when it was yielded. */
  #parent: N | undefined;
  /** How many of the nodes that are still in the tree have been yielded. */
  #yielded: number = 0;

  constructor(top: N) {
    super();
    this.#top = top;
  }

  /** The node to yield after `last`, which `isGone` if it has lost its parent. */
  protected abstract after(last: N | undefined, isGone: boolean, top: N): N | undefined;

  /** How many nodes a walk yields in all. */
  protected lengthOf(top: N): number {
    return top.size;
  }

  /** How many of the nodes that left with `last` had been yielded. */
  protected yieldedOf(_last: N): number {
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
    return { value: next, done: !next } as IteratorResult<N, undefined>;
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

export class PreOrderWalk<N extends Linked<N>> extends Walk<N> {
  /** The latest node that was left in its place. */
  #kept: N | undefined;

  protected after(last: N | undefined, isGone: boolean, top: N): N | undefined {
    if (!isGone) this.#kept = last;
    return this.#kept ? afterInPreOrder(this.#kept, top) : top;
  }
}

function firstLeaf<N extends Linked<N>>(top: N): N {
  let node = top;
  while (node.firstChild) node = node.firstChild;
  return node;
}

export class PostOrderWalk<N extends Linked<N>> extends Walk<N> {
  /** It is found before the node in hand is yielded. */
  #ahead: N | undefined;

  protected after(last: N | undefined, _: boolean, top: N): N | undefined {
    const node = last ? this.#ahead : firstLeaf(top);
    this.#ahead = !node || node === top ? undefined : node.nextSibling ? firstLeaf(node.nextSibling) : node.parent;
    return node;
  }

  protected override yieldedOf(last: N): number {
    return last.size;
  }
}

export class BreadthFirstWalk<N extends Linked<N>> extends Walk<N> {
  readonly #queue: N[] = [];
  #index: number = 0;

  protected after(last: N | undefined, isGone: boolean, top: N): N | undefined {
    if (!last) return top;
    for (let child = isGone ? undefined : last.firstChild; child; child = child.nextSibling) this.#queue.push(child);
    return this.#queue[this.#index++];
  }
}

export class ChildWalk<N extends Linked<N>> extends Walk<N> {
  /** The sibling that followed the child in hand when it was yielded. */
  #ahead: N | undefined;

  constructor(
    parent: N,
    private readonly childCount: () => number,
  ) {
    super(parent);
  }

  protected after(last: N | undefined, isGone: boolean, top: N): N | undefined {
    const ahead = this.#ahead?.parent === top ? this.#ahead : undefined;
    const child = last ? (!isGone && last.nextSibling) || ahead : top.firstChild;
    this.#ahead = child?.nextSibling;
    return child;
  }

  protected override lengthOf(): number {
    return this.childCount();
  }
}
