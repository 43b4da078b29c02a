import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { checkType } from "../../support/check.js";
import { CONTENTS, conceal } from "../../support/conceal.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { ContainerView } from "../common/container-view.js";
import { rawOf } from "../common/raw.js";
import { FORMAT_VERSION, type SavedItems } from "../common/saved.js";
import { saveItems } from "../common/saved-items.js";
import { buildFromNested, buildFromSaved, cycleError, parentIndices } from "./tree-build.js";
import { compareByRows, rowsOf } from "./tree-equality.js";
import { Links } from "./tree-links.js";
import { BreadthFirstWalk, ChildWalk, PostOrderWalk, PreOrderWalk } from "./tree-walks.js";

/** The values in pre-order, each with the index of its parent. */
export interface TreeNodeJSON<T> extends SavedItems<T> {
  type: "TreeNode";
  version: number;
  count: number;
  parents: number[];
}

function checkNode(call: string, node: unknown): void {
  checkType(call, "the child", "a TreeNode", node, node instanceof TreeNode);
}

function* valuesOf<T>(nodes: Iterable<TreeNode<T>>): Generator<T> {
  for (const node of nodes) yield node.value;
}

/**
 * A node of an ordered tree. Its length is the number of nodes in its subtree, itself included, and iterating
 * yields them in pre-order. An unchanged tree's length is O(1); after a change it costs the path to the change.
 *
 * @example
 * const root = new TreeNode("/");
 * root.addChild(new TreeNode("src")).addChild(new TreeNode("index.ts"));
 * len(root); // => 3
 */
export class TreeNode<T> {
  value: T;
  /** @internal */
  declare readonly _lenkit: Links<TreeNode<T>>;

  static {
    compareByRows(TreeNode.prototype);
  }

  constructor(value: T) {
    this.value = value;
    conceal(this, new Links(this));
  }

  /**
   * Builds a tree of up to 10 million nodes from nested data. Data that contains itself is refused.
   *
   * @example
   * len(TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []))); // => 7
   */
  static from<T>(data: T, childrenOf: (data: T) => Iterable<T> | null | undefined): TreeNode<T> {
    return buildFromNested(data, childrenOf, (value) => new TreeNode(value));
  }

  /** Restores what `toJSON` saved. Damaged data is a `TypeError` or `RangeError`. */
  static fromJSON<T = unknown>(data: unknown): TreeNode<T> {
    return buildFromSaved(data, (value: T) => new TreeNode(value));
  }

  get size(): number {
    return this._lenkit.size;
  }

  get parent(): TreeNode<T> | undefined {
    return this._lenkit.parent?.node;
  }

  get firstChild(): TreeNode<T> | undefined {
    return this._lenkit.firstChild?.node;
  }

  get nextSibling(): TreeNode<T> | undefined {
    return this._lenkit.nextSibling?.node;
  }

  /** O(depth). */
  get root(): TreeNode<T> {
    let links = this._lenkit;
    while (links.parent) links = links.parent;
    return links.node;
  }

  /** The number of ancestors: 0 for a root. O(depth). */
  get depth(): number {
    let depth = 0;
    for (let above = this._lenkit.parent; above; above = above.parent) depth++;
    return depth;
  }

  /** A live, read-only view. A loop over it may remove or move the child in hand. */
  get children(): SizedView<TreeNode<T>> {
    return new ContainerView<TreeNode<T>>(
      () => this._lenkit.childCount,
      () => new ChildWalk(this._lenkit),
    );
  }

  /** Makes `child` the last child, moving it from any former parent, and returns it. Refuses a cycle. */
  addChild(child: TreeNode<T>): TreeNode<T> {
    checkNode("TreeNode.addChild", child);
    const links = this._lenkit;
    const adopted = links.adopt(child._lenkit);
    if (adopted.contains(links)) throw cycleError("TreeNode.addChild", child.value);
    // Whichever of the two is behind a proxy, the former parent's watchers hear of the move.
    (adopted === rawOf(adopted) ? child._lenkit : adopted).detach();
    links.append(adopted);
    return child;
  }

  /** Detaches `child` if it is a child of this node, and returns whether it was. */
  removeChild(child: TreeNode<T>): boolean {
    checkNode("TreeNode.removeChild", child);
    const adopted = this._lenkit.adopt(child._lenkit);
    if (adopted.parent !== this._lenkit) return false;
    adopted.detach();
    return true;
  }

  /** Takes this node, with its subtree, from its parent. */
  detach(): this {
    this._lenkit.detach();
    return this;
  }

  /** A tree of new nodes with the shape and the values of this subtree. */
  clone(): TreeNode<T> {
    const nodes = [...this];
    const copies = nodes.map((node) => new TreeNode(node.value));
    for (const [index, parent] of parentIndices(nodes).entries())
      copies[parent]?.addChild(copies[index] as TreeNode<T>);
    return copies[0] as TreeNode<T>;
  }

  /** Parents before their children. */
  preOrder(): SizedIterator<TreeNode<T>> {
    return new PreOrderWalk(this._lenkit);
  }

  /** Children before their parents. */
  postOrder(): SizedIterator<TreeNode<T>> {
    return new PostOrderWalk(this._lenkit);
  }

  /** Level by level. */
  breadthFirst(): SizedIterator<TreeNode<T>> {
    return new BreadthFirstWalk(this._lenkit);
  }

  /** This node's subtree as flat lists, so that `JSON.stringify` copes with any depth. */
  toJSON(): TreeNodeJSON<T> {
    const nodes = [...this];
    const items = saveItems(nodes.map((node) => node.value));
    return { type: "TreeNode", version: FORMAT_VERSION, count: nodes.length, ...items, parents: parentIndices(nodes) };
  }

  [LEN](): number {
    return this.size;
  }

  [Symbol.iterator](): SizedIterator<TreeNode<T>> {
    return this.preOrder();
  }

  /** @internal */
  [CONTENTS](): unknown {
    return rowsOf(this);
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`TreeNode(${this.size})`, this.size, valuesOf(this), context);
  }
}
