import { SEEKS_ONCE } from "../../protocol/private-hooks.js";
import type { IndexedView, SizedIterator } from "../../protocol/types.js";
import { positionOf } from "../../support/check.js";
import { ContainerView } from "../common/container-view.js";
import { ChildIterator } from "./child-iterator.js";
import { type HasLinks, LINKS, linksIfNode, nodeOf, rawLinks, readLinks } from "./node-links.js";
import { childTotals } from "./totals.js";
import { TreeIterator } from "./tree-iterator.js";
import { ChildWalk } from "./tree-walks.js";

/**
 * A live, read-only view of the children of a `TreeNode`. `at` and `indexOf` take O(log width).
 *
 * @typeParam N - The type of the nodes.
 */
export interface TreeChildren<N> extends IndexedView<N> {
  /** Returns the index of `child`, or -1 if it is not one of the children. */
  indexOf(child: N): number;
}

export class ChildrenView<N extends HasLinks<N>> extends ContainerView<N, N> implements TreeChildren<N> {
  get size(): number {
    return readLinks(this.owner).childCount;
  }

  at(index: number): N | undefined {
    const parent = readLinks(this.owner);
    const position = positionOf("at", index, parent.childCount);
    return position === undefined ? undefined : nodeOf(childTotals<N>().childAt(parent, position), this.owner);
  }

  indexOf(child: N): number {
    const parent = readLinks(this.owner);
    const links = linksIfNode<N>(child);
    return links?.parent === parent ? childTotals<N>().startOf(links) : -1;
  }

  [Symbol.iterator](): SizedIterator<N> {
    const { owner } = this;
    const parent = rawLinks(owner);
    return parent === owner[LINKS] ? new ChildIterator(parent) : new TreeIterator(owner, new ChildWalk(parent));
  }

  [SEEKS_ONCE](): void {}
}
