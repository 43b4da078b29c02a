import { SEEK, SEEKS_ONCE } from "../../protocol/private-hooks.js";
import type { IndexedView } from "../../protocol/types.js";
import {
  checkBoolean,
  checkFunction,
  checkOptions,
  checkSyncFunction,
  checkType,
  positionOf,
} from "../../support/check.js";
import { EQUALITY_VIEW } from "../../support/contents.js";
import { unproxied } from "../common/container.js";
import { ContainerView } from "../common/container-view.js";
import { announce, type Channel, isReadonly, track, withoutReadonly, wrapLike } from "../common/reactivity.js";
import { Links } from "./links.js";
import { type HasLinks, LINKS, linksIfNode, nodeOf, rawLinks, readLinks } from "./node-links.js";
import { OutlineWalk } from "./outline-walk.js";
import { type RowSettings, Rows } from "./rows.js";
import { RowsWithDescendants } from "./rows-with-descendants.js";
import { TreeIterator } from "./tree-iterator.js";
import { Measure, type TreeMeasure } from "./tree-measure.js";

/**
 * The options of a `TreeNode`'s `outline`.
 *
 * @typeParam N - The type of the nodes that `filter` receives.
 */
export interface TreeOutlineOptions<N = unknown> {
  /** Whether every node starts collapsed, including nodes that are added later. Default: `false`. */
  readonly collapsed?: boolean | undefined;
  /**
   * Shows only the nodes that match, or have a descendant that matches. It must depend only on its own node, may be called at
   * any time, and must not edit the tree. After you change what it reads, call the node's `markChanged`. For new search text,
   * make a new outline. Default: every node is shown.
   */
  readonly filter?: ((node: N) => unknown) | undefined;
  /** With `true`, `filter` also shows the descendants of a node that matches, unless that node is collapsed. Default: `false`. */
  readonly showDescendants?: boolean | undefined;
  /** With `false`, the top node is not a row, and is always expanded. Use it for data with several roots. Default: `true`. */
  readonly showRoot?: boolean | undefined;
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
  /** Expands the ancestors of `node`, and returns its row. If no expanding could show the node, it only returns -1. */
  reveal(node: N): number;
  /**
   * Returns a new, live sum of a weight for each row, such as its height in pixels. `weightOf` follows the same rules as for a
   * `TreeNode`'s `measure`.
   */
  measure(weightOf: (node: N) => number): TreeMeasure<N>;
}

/**
 * What a `TreeNode`'s `outline` returns: a `TreeOutline` that also has `slice`.
 *
 * @typeParam N - The type of the nodes.
 */
export interface SliceableTreeOutline<N> extends TreeOutline<N> {
  /**
   * Returns the rows from `start` up to `end`, as an array's `slice` does. It finds the first row as `at` does, and walks from there.
   *
   * @throws `TypeError` if `start` or `end` is given and is not a number.
   */
  slice(start?: number, end?: number): N[];
}

/** The position that an array's `slice` would take `index` to mean. */
function slicePosition(what: string, index: number, size: number): number {
  checkType("TreeOutline.slice", what, "a number", index, typeof index === "number");
  const whole = Math.trunc(index) || 0;
  return whole < 0 ? Math.max(0, size + whole) : Math.min(whole, size);
}

function checkedLinks<N>(method: string, node: unknown): Links<N> {
  const links = linksIfNode<N>(node);
  checkType(`TreeOutline.${method}`, "the node", "a TreeNode", node, links !== undefined);
  return links as Links<N>;
}

function rowsOf<N>(top: Links<N>, options: TreeOutlineOptions<N>): Rows<N> {
  const call = "TreeNode.outline";
  checkOptions(call, options);
  const { collapsed = false, showRoot = true, showDescendants = false, filter } = options;
  if (filter !== undefined) checkSyncFunction(call, filter, "filter");
  const settings: RowSettings<N> = {
    top,
    startsCollapsed: checkBoolean(call, "collapsed", collapsed),
    showsTop: checkBoolean(call, "showRoot", showRoot),
    matches: filter && ((links) => filter(links.node)),
  };
  checkBoolean(call, "showDescendants", showDescendants);
  return filter && showDescendants ? new RowsWithDescendants(settings) : new Rows(settings);
}

export class Outline<N extends HasLinks<N> & { value: unknown }>
  extends ContainerView<N, N>
  implements SliceableTreeOutline<N>
{
  readonly #rows: Rows<N>;

  constructor(top: N, options: TreeOutlineOptions<N>) {
    super(top);
    this.#rows = rowsOf(rawLinks(top), options);
  }

  get size(): number {
    return this.trackedRows().count;
  }

  at(index: number): N | undefined {
    const position = positionOf("TreeOutline.at", index, this.size);
    if (position === undefined) return undefined;
    return nodeOf(this.untrackedRows().totals.nodeAt(rawLinks(this.owner), position), this.owner);
  }

  slice(start: number = 0, end: number = Infinity): N[] {
    const { size } = this;
    const first = slicePosition("start", start, size);
    const length = slicePosition("end", end, size) - first;
    const nodes: N[] = [];
    if (length <= 0) return nodes;
    const iterator = this[Symbol.iterator]();
    iterator[SEEK](first);
    for (const node of iterator) if (nodes.push(node) === length) break;
    return nodes;
  }

  indexOf(node: N): number {
    const links = linksIfNode<N>(node);
    const rows = this.trackedRows();
    return links ? rows.rowOf(links) : -1;
  }

  isCollapsed(node: N): boolean {
    this.trackState();
    return !this.untrackedRows().isOpen(checkedLinks("isCollapsed", node));
  }

  collapse(node: N): void {
    const links = checkedLinks<N>("collapse", node);
    if (this.untrackedRows().isOpen(links)) this.toggleAll([links]);
  }

  expand(node: N): void {
    const links = checkedLinks<N>("expand", node);
    if (!this.untrackedRows().isOpen(links)) this.toggleAll([links]);
  }

  toggle(node: N): void {
    this.toggleAll([checkedLinks("toggle", node)]);
  }

  reveal(node: N): number {
    const links = checkedLinks<N>("reveal", node);
    const rows = this.untrackedRows();
    if (rows.canBeRow(links)) this.toggleAll(rows.collapsedAncestors(links));
    return rows.rowOf(links);
  }

  measure(weightOf: (node: N) => number): TreeMeasure<N> {
    checkFunction("TreeOutline.measure", weightOf, "weightOf");
    return new Measure("TreeOutline.measure", this.owner, weightOf, this, this.untrackedRows());
  }

  [Symbol.iterator](): TreeIterator<N> {
    return new TreeIterator(this.owner, new OutlineWalk(this.trackedRows()));
  }

  [SEEKS_ONCE](): void {}

  /** The rows, for a change. Vue does not record that they were read. */
  private untrackedRows(): Rows<N> {
    return #rows in this ? this.#rows : unproxied(this as this).#rows;
  }

  /** The outline follows Vue if either it or its tree is reactive, so its channel is seen as its top node would show it. */
  private channel(): Channel {
    return wrapLike(this.owner[LINKS], this[EQUALITY_VIEW]);
  }

  private trackState(): void {
    if (!Links.isRaw(this.owner[LINKS])) track(this.channel());
  }

  /** The rows, for a question. Whatever Vue is now computing comes to depend on the outline, and on its tree. */
  trackedRows(): Rows<N> {
    this.trackState();
    readLinks(this.owner);
    return this.untrackedRows();
  }

  private toggleAll(nodes: readonly Links<N>[]): void {
    if (nodes.length === 0 || isReadonly(this)) return;
    for (const links of nodes) this.untrackedRows().toggle(links);
    // The state belongs to the outline, so it may change even if the tree is read-only.
    announce(withoutReadonly(this.channel()));
  }
}
