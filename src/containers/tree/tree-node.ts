import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { checkType } from "../../support/check.js";
import { CONTENTS } from "../../support/hide-state.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { ContainerView } from "../common/container-view.js";
import { FORMAT_VERSION, type SavedItems } from "../common/saved.js";
import { saveItems } from "../common/saved-items.js";
import { allowProxies, announce, concealLater, nodeBehind, seenThrough } from "./behind-proxy.js";
import { buildFromNested, buildFromSaved, cycleError, linkNodes, parentIndices } from "./tree-build.js";
import { compareByRows, rowsOf } from "./tree-equality.js";
import { afterInPreOrder, BreadthFirstWalk, ChildWalk, PostOrderWalk, PreOrderWalk } from "./tree-walks.js";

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
  #parent: TreeNode<T> | undefined;
  #firstChild: TreeNode<T> | undefined;
  #nextSibling: TreeNode<T> | undefined;
  /** A first child's is the last child. */
  #previousSibling: TreeNode<T> | undefined;
  #childCount: number = 0;

  // Sizes are settled lazily. `#size` is 1 plus each child's `#reported`. A child whose true size may differ from what
  // it reported is on its parent's stale list, as then are all its ancestors on theirs. So a change stops climbing at
  // the first stale node, and a query descends only through stale ones.
  #size: number = 1;
  #reported: number = 0;
  #firstStale: TreeNode<T> | undefined;
  #nextStale: TreeNode<T> | undefined;
  /** The parent, for the first on a list; `undefined` for a node that is not stale. */
  #previousStale: TreeNode<T> | undefined;

  constructor(value: T) {
    this.value = value;
    concealLater(this);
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
    const top = TreeNode.#raw(this);
    let node = top;
    while (top.#firstStale) {
      while (node.#firstStale) node = node.#firstStale;
      const parent = node.#parent as TreeNode<T>;
      parent.#size += node.#size - node.#reported;
      node.#reported = node.#size;
      TreeNode.#unmarkStale(node, parent);
      node = parent;
    }
    return top.#size;
  }

  // A walk calls these three for every node, and is faster with `#raw` spelled out.
  get parent(): TreeNode<T> | undefined {
    return #parent in this ? this.#parent : nodeBehind<TreeNode<T>>(this).#parent;
  }

  get firstChild(): TreeNode<T> | undefined {
    return #parent in this ? this.#firstChild : nodeBehind<TreeNode<T>>(this).#firstChild;
  }

  get nextSibling(): TreeNode<T> | undefined {
    return #parent in this ? this.#nextSibling : nodeBehind<TreeNode<T>>(this).#nextSibling;
  }

  /** O(depth). */
  get root(): TreeNode<T> {
    let node: TreeNode<T> = this;
    while (node.parent) node = node.parent;
    return node;
  }

  /** The number of ancestors: 0 for a root. O(depth). */
  get depth(): number {
    let depth = 0;
    for (let node = this.parent; node; node = node.parent) depth++;
    return depth;
  }

  /** A live, read-only view. A loop over it may remove or move the child in hand. */
  get children(): SizedView<TreeNode<T>> {
    const size = (): number => TreeNode.#raw(this).#childCount;
    return new ContainerView(size, () => new ChildWalk(TreeNode.#seen(this), size));
  }

  /** Makes `child` the last child, moving it from any former parent, and returns it. Refuses a cycle. */
  addChild(child: TreeNode<T>): TreeNode<T> {
    checkNode("TreeNode.addChild", child);
    const parent = TreeNode.#raw(this);
    const node = TreeNode.#raw(child);
    if (TreeNode.#contains(node, parent)) throw cycleError("TreeNode.addChild", child.value);
    TreeNode.#move(node, parent, parent === this ? child : this);
    return child;
  }

  /** Detaches `child` if it is a child of this node, and returns whether it was. */
  removeChild(child: TreeNode<T>): boolean {
    checkNode("TreeNode.removeChild", child);
    const parent = TreeNode.#raw(this);
    const node = TreeNode.#raw(child);
    if (node.#parent !== parent) return false;
    TreeNode.#move(node, undefined, parent === this ? child : this);
    return true;
  }

  /** Takes this node, with its subtree, from its parent. */
  detach(): this {
    TreeNode.#move(TreeNode.#raw(this), undefined, this);
    return this;
  }

  /** A tree of new nodes with the shape and the values of this subtree. */
  clone(): TreeNode<T> {
    const nodes = [...this];
    const copies = nodes.map((node) => new TreeNode(node.value));
    const parents = parentIndices(nodes);
    return linkNodes(copies, (index) => parents[index] as number);
  }

  /** Parents before their children. */
  preOrder(): SizedIterator<TreeNode<T>> {
    return new PreOrderWalk(TreeNode.#seen(this));
  }

  /** Children before their parents. */
  postOrder(): SizedIterator<TreeNode<T>> {
    return new PostOrderWalk(TreeNode.#seen(this));
  }

  /** Level by level. */
  breadthFirst(): SizedIterator<TreeNode<T>> {
    return new BreadthFirstWalk(TreeNode.#seen(this));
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

  // The helpers are static because a private instance method would add a slot to every node.

  static #raw<T>(node: TreeNode<T>): TreeNode<T> {
    return #parent in node ? node : nodeBehind(node);
  }

  /** The node as its children's `parent` would give it. */
  static #seen<T>(node: TreeNode<T>): TreeNode<T> {
    return #parent in node ? node : seenThrough(node, nodeBehind(node));
  }

  /** Moves `node` to the end of `parent`, or out of its tree. If `via` is a proxy, it is told once all is in order. */
  static #move<T>(node: TreeNode<T>, parent: TreeNode<T> | undefined, via: TreeNode<T>): void {
    const before = #parent in via ? undefined : TreeNode.#around(node);
    if (node.#parent) TreeNode.#unlink(node, node.#parent);
    if (parent) TreeNode.#link(node, parent);
    if (before) announce(via, [...before, ...TreeNode.#around(node)]);
  }

  /** The nodes whose links or size depend on where `node` is. */
  static #around<T>(node: TreeNode<T>): TreeNode<T>[] {
    const nodes = [node.#previousSibling ?? node];
    for (let at: TreeNode<T> | undefined = node; at; at = at.#parent) nodes.push(at);
    return nodes;
  }

  static #link<T>(child: TreeNode<T>, parent: TreeNode<T>): void {
    const first = parent.#firstChild;
    if (first) {
      const last = first.#previousSibling as TreeNode<T>;
      last.#nextSibling = child;
      child.#previousSibling = last;
    } else parent.#firstChild = child;
    (first ?? child).#previousSibling = child;
    child.#parent = parent;
    child.#reported = child.#size;
    parent.#size += child.#size;
    parent.#childCount++;
    TreeNode.#markStale(child.#firstStale ? child : parent);
  }

  static #unlink<T>(child: TreeNode<T>, parent: TreeNode<T>): void {
    const first = parent.#firstChild as TreeNode<T>;
    const previous = child.#previousSibling as TreeNode<T>;
    (child.#nextSibling ?? first).#previousSibling = previous;
    if (first === child) parent.#firstChild = child.#nextSibling;
    else previous.#nextSibling = child.#nextSibling;
    TreeNode.#unmarkStale(child, parent);
    child.#parent = child.#nextSibling = child.#previousSibling = undefined;
    parent.#size -= child.#reported;
    parent.#childCount--;
    TreeNode.#markStale(parent);
  }

  /** Climbs from `node` for no more steps than `top` has nodes, so the cost is the lesser of depth and size. */
  static #contains<T>(top: TreeNode<T>, node: TreeNode<T>): boolean {
    let above: TreeNode<T> | undefined = node;
    let below: TreeNode<T> | undefined = top;
    while (above && below) {
      if (above === top) return true;
      above = above.#parent;
      below = afterInPreOrder(below, top);
    }
    return false;
  }

  static #markStale<T>(changed: TreeNode<T>): void {
    for (let node = changed; node.#parent && !node.#previousStale; node = node.#parent) {
      const next = node.#parent.#firstStale;
      if (next) next.#previousStale = node;
      node.#nextStale = next;
      node.#previousStale = node.#parent;
      node.#parent.#firstStale = node;
    }
  }

  static #unmarkStale<T>(node: TreeNode<T>, parent: TreeNode<T>): void {
    const previous = node.#previousStale;
    if (!previous) return;
    if (previous === parent) parent.#firstStale = node.#nextStale;
    else previous.#nextStale = node.#nextStale;
    if (node.#nextStale) node.#nextStale.#previousStale = previous;
    node.#previousStale = node.#nextStale = undefined;
  }
}

// In a static block, these would have Vite turn every private field of the class into a WeakMap.
allowProxies(TreeNode.prototype);
compareByRows(TreeNode.prototype);
