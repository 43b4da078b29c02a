import { doneResult, TrackedIterator } from "../../protocol/iterator-base.js";
import { SEEK } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { Links } from "./links.js";
import type { HasLinks } from "./node-links.js";
import { type ChildLoop, HAND_OVER } from "./summary.js";
import { TreeIterator } from "./tree-iterator.js";
import { ChildWalk } from "./tree-walks.js";

/**
 * The iterator over the children of a node that is not behind a Proxy. It only follows links, because a walk and its log would be
 * most of the cost of a short loop. Just before the list of children is first edited, it hands over to a `ChildWalk`.
 */
export class ChildIterator<N extends HasLinks<N>> extends TrackedIterator<N> implements ChildLoop {
  /** This is dropped when the iterator ends or hands over. */
  #parent: Links<N> | undefined;
  #current: Links<N> | undefined;
  #position: number = 0;
  #walker: TreeIterator<N> | undefined;

  constructor(parent: Links<N>) {
    super();
    this.#parent = parent;
  }

  next(): IteratorResult<N, undefined> {
    const parent = this.#parent;
    const current = this.#current;
    let value: N | undefined;
    if (parent === undefined) value = this.#walker?.next().value;
    else {
      const child = current === undefined ? parent.firstChild : current.next;
      if (child === undefined) this.#leaveParent();
      else {
        if (current === undefined) parent.beginChildLoop(this);
        this.#current = child;
        this.#position++;
        value = child.node;
      }
    }
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done: value === undefined } as IteratorResult<N, undefined>;
  }

  return(): IteratorResult<N, undefined> {
    this.#leaveParent();
    return this.#walker?.return() ?? doneResult();
  }

  [LEN](): number {
    return this.#parent ? this.#parent.childCount - this.#position : (this.#walker?.[LEN]() ?? 0);
  }

  [SEEK](position: number): void {
    this[HAND_OVER]();
    this.#walker?.[SEEK](position);
  }

  [HAND_OVER](): void {
    const parent = this.#parent;
    if (!parent) return;
    const walk = new ChildWalk(parent);
    if (this.#current) walk.resumeAt(this.#current, this.#position);
    this.#walker = new TreeIterator(parent.node, walk);
    this.#leaveParent();
  }

  #leaveParent(): void {
    if (this.#current !== undefined) this.#parent?.endChildLoop();
    this.#parent = this.#current = undefined;
  }
}
