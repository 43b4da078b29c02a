import { SEEKS_ONCE } from "../../protocol/private-hooks.js";
import type { IndexedView, SizedIterator } from "../../protocol/types.js";
import { checkType, positionOf } from "../../support/check.js";
import { EQUALITY_VIEW } from "../../support/contents.js";
import { unproxied } from "../common/container.js";
import { ContainerView } from "../common/container-view.js";
import { announce, type Channel, isReadonly, track, withoutReadonly, wrapLike } from "../common/reactivity.js";
import { Links } from "./links.js";
import { type HasLinks, LINKS, linksIfNode, nodeOf, rawLinks, readLinks } from "./node-links.js";
import type { Positions } from "./positions.js";
import { RowCounts } from "./row-counts.js";
import { TreeIterator } from "./tree-iterator.js";
import { PrunedWalk } from "./tree-walks.js";

/** The options of a `TreeNode`'s `outline`. */
export interface TreeOutlineOptions {
  /** Whether every node starts collapsed, including nodes that are added later. Default: `false`. */
  readonly collapsed?: boolean | undefined;
}

/**
 * The rows that a file explorer or a comment thread shows: the nodes of a subtree that have no collapsed ancestor within
 * it, in pre-order. A `TreeNode`'s `outline` returns one. It is a live, sized view, so a virtual list can draw a large tree
 * without flattening it. `at` and `indexOf` take O(depth × log width).
 *
 * A node keeps its state while it is hidden or moved. The state belongs to the outline, and not to the tree.
 *
 * @typeParam N - The type of the nodes.
 */
export interface TreeOutline<N> extends IndexedView<N> {
  /** Returns the row of `node`, or -1 if the node is hidden or is not in the subtree. */
  indexOf(node: N): number;
  /** Tests whether `node` hides its descendants. */
  isCollapsed(node: N): boolean;
  /** Hides the descendants of `node`. O(depth). */
  collapse(node: N): void;
  /** Shows the children of `node`, each in the state that it had. O(depth). */
  expand(node: N): void;
  /** Expands `node` if it is collapsed, and otherwise collapses it. O(depth). */
  toggle(node: N): void;
  /** Expands the ancestors of `node`, and returns its row. For a node outside the subtree, it only returns -1. */
  reveal(node: N): number;
}

class OutlineWalk<N> extends PrunedWalk<N> {
  constructor(
    top: Links<N>,
    private readonly rows: RowCounts<N>,
  ) {
    super(top, (links) => !rows.isCollapsed(links));
  }

  protected override positions(): Positions<N> {
    return this.rows.positions;
  }

  protected override totalLength(): number {
    return this.rows.rowsOf(this.top);
  }
}

function checkedLinks<N>(method: string, node: unknown): Links<N> {
  const links = linksIfNode<N>(node);
  checkType(`TreeOutline.${method}`, "the node", "a TreeNode", node, links !== undefined);
  return links as Links<N>;
}

export class Outline<N extends HasLinks<N>> extends ContainerView<N, N> implements TreeOutline<N> {
  readonly #rows: RowCounts<N>;

  constructor(top: N, collapsed: boolean) {
    super(top);
    this.#rows = new RowCounts(collapsed);
  }

  get size(): number {
    return this.trackedRows().rowsOf(readLinks(this.owner));
  }

  at(index: number): N | undefined {
    const position = positionOf("TreeOutline.at", index, this.size);
    if (position === undefined) return undefined;
    return nodeOf(this.trackedRows().positions.nodeAt(rawLinks(this.owner), position), this.owner);
  }

  indexOf(node: N): number {
    const links = linksIfNode<N>(node);
    const rows = this.trackedRows();
    const top = readLinks(this.owner);
    return links ? rows.rowOf(top, links) : -1;
  }

  isCollapsed(node: N): boolean {
    return this.trackedRows().isCollapsed(checkedLinks("isCollapsed", node));
  }

  collapse(node: N): void {
    const links = checkedLinks<N>("collapse", node);
    if (!this.untrackedRows().isCollapsed(links)) this.toggleAll([links]);
  }

  expand(node: N): void {
    const links = checkedLinks<N>("expand", node);
    if (this.untrackedRows().isCollapsed(links)) this.toggleAll([links]);
  }

  toggle(node: N): void {
    this.toggleAll([checkedLinks("toggle", node)]);
  }

  reveal(node: N): number {
    const links = checkedLinks<N>("reveal", node);
    const top = rawLinks(this.owner);
    if (top.contains(links)) this.toggleAll(this.untrackedRows().collapsedAncestors(top, links));
    return this.untrackedRows().rowOf(top, links);
  }

  [Symbol.iterator](): SizedIterator<N> {
    return new TreeIterator(this.owner, new OutlineWalk(rawLinks(this.owner), this.trackedRows()));
  }

  [SEEKS_ONCE](): void {}

  /** The counts of rows, for a change. Vue does not record that they were read. */
  private untrackedRows(): RowCounts<N> {
    return #rows in this ? this.#rows : unproxied(this as this).#rows;
  }

  /** The outline follows Vue if either it or its tree is reactive, so its channel is seen as its top node would show it. */
  private channel(): Channel {
    return wrapLike(this.owner[LINKS], this[EQUALITY_VIEW]);
  }

  /** The counts of rows, for a question. Whatever Vue is now computing comes to depend on the outline. */
  private trackedRows(): RowCounts<N> {
    if (!Links.isRaw(this.owner[LINKS])) track(this.channel());
    return this.untrackedRows();
  }

  private toggleAll(nodes: readonly Links<N>[]): void {
    if (nodes.length === 0 || isReadonly(this)) return;
    for (const links of nodes) this.untrackedRows().toggle(links);
    // The state belongs to the outline, so it may change even if the tree is read-only.
    announce(withoutReadonly(this.channel()));
  }
}
