// Walks over a tree's links. None recurses, and only the breadth-first one needs memory.
import { TrackedIterator } from "../../protocol/iterator-base.js";
import { LEN } from "../../protocol/symbols.js";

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

/** Walks the subtree of `top`, parents before their children. */
export class PreOrderIterator<N extends Linked<N>> extends TrackedIterator<N> {
  #top: N | undefined;
  #last: N | undefined;
  #yielded: number = 0;

  constructor(top: N) {
    super();
    this.#top = top;
  }

  next(): IteratorResult<N, undefined> {
    const top = this.#top;
    const value = top && this.#last ? afterInPreOrder(this.#last, top) : top;
    if (!value) this.#top = undefined;
    this.#last = value;
    this.#yielded++;
    return { value, done: !value } as IteratorResult<N, undefined>;
  }

  return(): IteratorResult<N, undefined> {
    this.#top = undefined;
    return this.next();
  }

  [LEN](): number {
    return Math.max(0, (this.#top?.size ?? 0) - this.#yielded);
  }
}

function firstLeaf<N extends Linked<N>>(top: N): N {
  let node = top;
  while (node.firstChild) node = node.firstChild;
  return node;
}

// These walks find the next node before they yield one, so the loop may detach the node in hand.

export function* walkPostOrder<N extends Linked<N>>(top: N): Generator<N> {
  for (let next: N | undefined = firstLeaf(top); next; ) {
    const node: N = next;
    next = node === top ? undefined : node.nextSibling ? firstLeaf(node.nextSibling) : node.parent;
    yield node;
  }
}

export function* walkChildren<N extends Linked<N>>(parent: N): Generator<N> {
  for (let child = parent.firstChild; child; ) {
    const next: N | undefined = child.nextSibling;
    yield child;
    child = (child.parent === parent && child.nextSibling) || (next?.parent === parent ? next : undefined);
  }
}

export function* walkBreadthFirst<N extends Linked<N>>(top: N): Generator<N> {
  const queue = [top];
  for (const node of queue) {
    yield node;
    for (let child = node.firstChild; child; child = child.nextSibling) queue.push(child);
  }
}
