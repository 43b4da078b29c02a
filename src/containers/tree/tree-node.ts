import { IteratorBase } from "../../protocol/iterator-base.js";
import { SEEKS_ONCE } from "../../protocol/private-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator } from "../../protocol/types.js";
import { checkFunction, checkSyncFunction, checkType, positionOf } from "../../support/check.js";
import { EQUALITY_VIEW } from "../../support/contents.js";
import { DISPOSE } from "../../support/dispose.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { show } from "../../support/show.js";
import { FORMAT_VERSION, type SavedItems } from "../common/saved.js";
import { saveItems } from "../common/saved-items.js";
import { WalkIterator } from "../common/walk-iterator.js";
import { addJestEquality, rowsOf } from "./jest-equality.js";
import { Links } from "./links.js";
import {
  announceChange,
  isReadonlyNode,
  LINKS,
  linksIfNode,
  nodeOf,
  nodesInPreOrder,
  rawLinks,
  readLinks,
  readSiblings,
} from "./node-links.js";
import { sizeTotals } from "./totals.js";
import { buildFromNested, buildFromRows, buildFromSaved, cycleError, linkNodes, parentIndices } from "./tree-build.js";
import { ChildrenView, type TreeChildren } from "./tree-children.js";
import { TreeIterator } from "./tree-iterator.js";
import { Measure, type TreeMeasure } from "./tree-measure.js";
import { Outline, type SliceableTreeOutline, type TreeOutlineOptions } from "./tree-outline.js";
import { BreadthFirstWalk, PostOrderWalk, PreOrderWalk, PrunedWalk } from "./tree-walks.js";

/**
 * A tree has many nodes, so each gets a shared getter as its equality view, which takes no memory. Defining it on each node
 * is a large part of why building a tree is slower than building one of plain objects.
 */
const EQUALITY_VIEW_GETTER: PropertyDescriptor = {
  enumerable: true,
  get(this: TreeNode<unknown>): unknown {
    return rowsOf(this);
  },
};

/** A saved tree, as `TreeNode.toJSON` returns it. `items` holds the values in pre-order. */
export interface TreeNodeJSON<T> extends SavedItems<T> {
  /** The class that saved the data. */
  type: "TreeNode";
  /** The version of the saved format. */
  version: number;
  /** The number of nodes. */
  count: number;
  /** For each value in `items`, the index of its parent. The root has -1. */
  parents: number[];
}

/**
 * A node of an ordered tree, such as a folder, a menu or a thread of comments. Its length is the number of nodes in its
 * subtree, itself included, and iterating yields those nodes in pre-order.
 *
 * A loop over a tree may detach or move the node that it has just been given, and may edit that node's descendants. After
 * any other edit, the loop still gets each node once, or else throws.
 *
 * @example
 * const root = new TreeNode("/");
 * root.addChild(new TreeNode("src")).addChild(new TreeNode("index.ts"));
 * len(root); // => 3
 */
export class TreeNode<T> {
  /** The data that this node holds. You may assign to it. */
  value: T;
  /** @internal */
  declare readonly [LINKS]: Links<TreeNode<T>>;

  /** Creates a node that has no parent and no children. */
  constructor(value: T) {
    Object.defineProperty(this, EQUALITY_VIEW, EQUALITY_VIEW_GETTER);
    this[LINKS] = new Links(this);
    this.value = value;
  }

  /**
   * Builds a tree from nested data. Each node's value is its part of the data.
   *
   * @param childrenOf - Returns the children of a part of the data. `null` and `undefined` mean that there are none.
   * @throws `RangeError` if the data contains itself, or has more than 10 million nodes.
   * @example
   * len(TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []))); // => 7
   */
  static from<T>(data: T, childrenOf: (data: T) => Iterable<T> | null | undefined): TreeNode<T>;
  /**
   * Builds a tree from nested data, with `valueOf(data)` as each node's value. Use it so that a value does not hold a
   * second copy of its own subtree.
   *
   * @example
   * type Entry = { name: string; entries?: Entry[] };
   * const src: Entry = { name: "src", entries: [{ name: "index.ts" }] };
   * TreeNode.from(src, (entry) => entry.entries, (entry) => entry.name).lastChild?.value; // => "index.ts"
   */
  static from<D, T>(
    data: D,
    childrenOf: (data: D) => Iterable<D> | null | undefined,
    // biome-ignore lint/suspicious/noShadowRestrictedNames: it is named like `childrenOf`, and is only ever called
    valueOf: (data: D) => T,
  ): TreeNode<T>;
  static from<D>(
    data: D,
    childrenOf: (data: D) => Iterable<D> | null | undefined,
    // biome-ignore lint/suspicious/noShadowRestrictedNames: it is named like `childrenOf`, and is only ever called
    valueOf: (data: D) => unknown = (each: D): D => each,
  ): TreeNode<unknown> {
    checkFunction("TreeNode.from", valueOf, "valueOf");
    return buildFromNested(data, childrenOf, (each) => new TreeNode(valueOf(each)));
  }

  /**
   * Builds trees from flat rows in any order, as a database gives them, and returns the roots. Each node's value is its
   * row, and siblings keep the order of their rows. Ids are compared as the keys of a `Map` are.
   *
   * @param parentIdOf - Returns the id of a row's parent, or `null` or `undefined` for a root.
   * @throws `RangeError` that names the id, for a repeated id, a missing parent or a cycle.
   * @example
   * const rows = [{ id: 2, parent: 1 }, { id: 1, parent: null }];
   * TreeNode.fromRows(rows, (row) => row.id, (row) => row.parent).map(len); // => [2]
   */
  static fromRows<T>(rows: Iterable<T>, idOf: (row: T) => unknown, parentIdOf: (row: T) => unknown): TreeNode<T>[] {
    return buildFromRows(rows, idOf, parentIdOf, (row) => new TreeNode(row));
  }

  /**
   * Restores a tree from what `toJSON` returned.
   *
   * @throws `TypeError` or `RangeError` if the data is damaged.
   */
  static fromJSON<T = unknown>(data: unknown): TreeNode<T> {
    return buildFromSaved(data, (value: T) => new TreeNode(value));
  }

  /** The number of nodes in the subtree, this one included. O(1), or the path to any change since it was last read. */
  get size(): number {
    return readLinks(this).updatedSize();
  }

  /** The node that has this one as a child, or `undefined` for a root. */
  get parent(): TreeNode<T> | undefined {
    return nodeOf(readLinks(this).parent, this);
  }

  /** The first child, or `undefined` if there are no children. */
  get firstChild(): TreeNode<T> | undefined {
    return nodeOf(readLinks(this).firstChild, this);
  }

  /** The last child, or `undefined` if there are no children. O(1). */
  get lastChild(): TreeNode<T> | undefined {
    return nodeOf(readLinks(this).lastChild, this);
  }

  /** The parent's next child after this one, or `undefined` if there is none. */
  get nextSibling(): TreeNode<T> | undefined {
    return nodeOf(readSiblings(this).next, this);
  }

  /** The parent's child just before this one, or `undefined` if there is none. O(1). */
  get previousSibling(): TreeNode<T> | undefined {
    return nodeOf(readSiblings(this).previousSibling, this);
  }

  /** The topmost ancestor, or this node if it has no parent. O(depth). */
  get root(): TreeNode<T> {
    let node: TreeNode<T> = this;
    while (node.parent) node = node.parent;
    return node;
  }

  /** The number of ancestors, which is 0 for a root. O(depth). */
  get depth(): number {
    let depth = 0;
    for (let node = this.parent; node; node = node.parent) depth++;
    return depth;
  }

  /** A live, read-only view of the children. A loop over it may remove or move the child that it has just been given. */
  get children(): TreeChildren<TreeNode<T>> {
    return new ChildrenView<TreeNode<T>>(this);
  }

  /**
   * Returns the node at `index` in the pre-order of the subtree, or `undefined`. This node is at 0, and a negative index
   * counts from the end. O(depth × log width).
   *
   * @example
   * TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : [])).at(4)?.value; // => 3
   */
  at(index: number): TreeNode<T> | undefined {
    const top = readLinks(this);
    const position = positionOf("TreeNode.at", index, top.updatedSize());
    return position === undefined ? undefined : nodeOf(sizeTotals<TreeNode<T>>().nodeAt(top, position), this);
  }

  /** Returns the index at which `at` gives `other`, or -1 if it is not in the subtree. O(depth × log width). */
  indexOf(other: TreeNode<T>): number {
    const top = readLinks(this);
    const links = linksIfNode<TreeNode<T>>(other);
    return links && top.contains(links) ? sizeTotals<TreeNode<T>>().offsetOf(top, links) : -1;
  }

  /** Tests whether `other` is this node or one of its descendants. O(depth). */
  contains(other: TreeNode<T>): boolean {
    const links = linksIfNode<TreeNode<T>>(other);
    return links !== undefined && readLinks(this).contains(links);
  }

  /**
   * Returns a new, live view of the subtree in which nodes can be collapsed, as in a file explorer. O(1).
   *
   * @example
   * const root = TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));
   * const rows = root.outline({ collapsed: true });
   * rows.expand(root);
   * rows.toArray().map((node) => node.value); // => [1, 2, 3]
   */
  outline(options: TreeOutlineOptions<TreeNode<T>> = {}): SliceableTreeOutline<TreeNode<T>> {
    return new Outline<TreeNode<T>>(this, options);
  }

  /**
   * Returns a new, live sum of a weight for each node of the subtree, such as the bytes of each file. O(1).
   *
   * @param weightOf - Returns a finite number, 0 or more. It must depend only on its own node, may be called at any time,
   * and must not edit the tree. After you change what it reads, call the node's `markChanged`.
   * @example
   * const root = TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));
   * const sum = root.measure((node) => node.value);
   * sum.total; // => 28
   * root.lastChild?.detach();
   * sum.total; // => 12
   */
  measure(weightOf: (node: TreeNode<T>) => number): TreeMeasure<TreeNode<T>> {
    checkFunction("TreeNode.measure", weightOf, "weightOf");
    return new Measure<TreeNode<T>>("TreeNode.measure", this, weightOf);
  }

  /**
   * Says that this node's value has changed, so that every measure and filter asks about the node again. It returns this
   * node. An edit to the shape of the tree needs no such call. O(1), amortised.
   */
  markChanged(): this {
    if (isReadonlyNode(this)) return this;
    const links = rawLinks(this);
    links.markChanged();
    announceChange(links, undefined, this);
    return this;
  }

  /**
   * Makes `child` the last child, and returns it. If `child` has a parent, it is moved, with its subtree.
   *
   * @throws `RangeError` if `child` is this node or one of its ancestors.
   */
  addChild<C extends TreeNode<T>>(child: C): TreeNode<C["value"]> extends C ? TreeNode<T> : C;
  /** Adds a child whose class is not known to be a subclass. */
  addChild(child: TreeNode<T>): TreeNode<T>;
  addChild(child: TreeNode<T>): TreeNode<T> {
    return insert("TreeNode.addChild", this, child, undefined);
  }

  /**
   * Works like `addChild`, but puts `child` just before the child `reference`, or last if that is `undefined`.
   *
   * @throws `RangeError` if `reference` is not a child of this node, or if `child` is this node or one of its ancestors.
   * @example
   * const list = new TreeNode("list");
   * list.insertBefore(new TreeNode("a"), list.addChild(new TreeNode("b")));
   * [...list.children].map((node) => node.value); // => ["a", "b"]
   */
  insertBefore<C extends TreeNode<T>>(
    child: C,
    reference: TreeNode<T> | undefined,
  ): TreeNode<C["value"]> extends C ? TreeNode<T> : C;
  /** Inserts a child whose class is not known to be a subclass. */
  insertBefore(child: TreeNode<T>, reference: TreeNode<T> | undefined): TreeNode<T>;
  insertBefore(child: TreeNode<T>, reference: TreeNode<T> | undefined): TreeNode<T> {
    return insert("TreeNode.insertBefore", this, child, reference);
  }

  /** Detaches `child` if it is a child of this node, and returns whether it was. */
  removeChild(child: TreeNode<T>): boolean {
    const links = checkedLinks("TreeNode.removeChild", "the child", child);
    const parent = rawLinks(this);
    if (links.parent !== parent || isReadonlyNode(this)) return false;
    links.unlink();
    announceChange(links, parent, this, child);
    return true;
  }

  /** Takes this node, with its subtree, from its parent. It returns this node. */
  detach(): this {
    const links = rawLinks(this);
    const { parent } = links;
    if (!parent || isReadonlyNode(this)) return this;
    links.unlink();
    announceChange(links, parent, this);
    return this;
  }

  /**
   * Sorts the children, and returns this node. The sort is stable. If `compare` throws, nothing changes.
   *
   * @param compare - Receives two child nodes, and returns a number as for `Array.prototype.sort`.
   * @throws `Error` if `compare` adds or removes a child.
   */
  sortChildren(compare: (a: TreeNode<T>, b: TreeNode<T>) => number): this {
    checkFunction("TreeNode.sortChildren", compare, "compare");
    const links = rawLinks(this);
    const sorted = links
      .children()
      .map((child) => nodeOf(child, this) as TreeNode<T>)
      .sort(compare)
      .map(rawLinks);
    if (sorted.length !== links.childCount || sorted.some((child) => child.parent !== links)) {
      throw new Error(`Cannot call TreeNode.sortChildren(): compare changed the children of ${show(this.value)}`);
    }
    if (!isReadonlyNode(this) && links.reorderChildren(sorted)) announceChange(links, undefined, this);
    return this;
  }

  /** Returns a tree of new nodes, with the shape and the values of this subtree. The values are not copied. */
  clone(): TreeNode<T> {
    const nodes = nodesInPreOrder<TreeNode<T>>(this);
    const copies = nodes.map((node) => new TreeNode(node.value));
    const parents = parentIndices(nodes);
    return linkNodes(copies, (index) => parents[index] as number);
  }

  /** Yields the ancestors that the node has now, from its parent up to the root. O(depth). */
  ancestors(): SizedIterator<TreeNode<T>> {
    const ancestors: TreeNode<T>[] = [];
    for (let node = this.parent; node; node = node.parent) ancestors.push(node);
    return new WalkIterator(ancestors.values(), () => ancestors.length);
  }

  /** Yields the nodes of the subtree, each parent before its children. */
  preOrder(): SizedIterator<TreeNode<T>> {
    return new TreeIterator(this, new PreOrderWalk(rawLinks(this)));
  }

  /** Yields the nodes of the subtree, each parent after its children. */
  postOrder(): SizedIterator<TreeNode<T>> {
    return new TreeIterator(this, new PostOrderWalk(rawLinks(this)));
  }

  /** Yields the nodes of the subtree, level by level. */
  breadthFirst(): SizedIterator<TreeNode<T>> {
    return new TreeIterator(this, new BreadthFirstWalk(rawLinks(this)));
  }

  /**
   * Yields nodes in pre-order, but skips the descendants of each node for which `shouldEnter` returns a falsy value. That
   * node itself is yielded. `shouldEnter` is called after the loop's body has run for the node.
   *
   * Length: unknown.
   *
   * @throws `TypeError` if `shouldEnter` is an async function.
   * @example
   * const tree = TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));
   * Array.from(tree.walk((node) => node.value !== 2), (node) => node.value); // => [1, 2, 3, 6, 7]
   */
  walk(shouldEnter: (node: TreeNode<T>) => unknown): IteratorObject<TreeNode<T>, undefined, unknown> {
    checkSyncFunction("TreeNode.walk", shouldEnter, "shouldEnter");
    const walk = new PrunedWalk(rawLinks(this), (links) => shouldEnter(nodeOf(links, this) as TreeNode<T>));
    return withoutLength(new TreeIterator(this, walk));
  }

  /**
   * Combines the subtree from the leaves up, without recursion, and returns the result for this node.
   *
   * @param combine - Receives each node after its descendants, with a new array of its children's results.
   * @example
   * const tree = TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : []));
   * tree.fold<number>((node, sums) => sums.reduce((a, b) => a + b, node.value)); // => 28
   */
  fold<R>(combine: (node: TreeNode<T>, results: R[]) => R): R {
    checkFunction("TreeNode.fold", combine);
    // The shape is read first, so that an edit by `combine` cannot give a result to the wrong parent.
    const nodes = [...new TreeIterator(this, new PostOrderWalk(rawLinks(this)))];
    const childCounts = nodes.map((node) => rawLinks(node).childCount);
    const results: R[] = [];
    for (const [index, node] of nodes.entries()) {
      results.push(combine(node, results.splice(results.length - (childCounts[index] as number))));
    }
    return results[0] as R;
  }

  /** Returns the nodes of the subtree as an array, in pre-order. */
  toArray(): TreeNode<T>[] {
    return nodesInPreOrder<TreeNode<T>>(this);
  }

  /** Returns the subtree as plain data for `fromJSON`. The lists are flat, so `JSON.stringify` copes with any depth. */
  toJSON(): TreeNodeJSON<T> {
    const nodes = nodesInPreOrder<TreeNode<T>>(this);
    const items = saveItems(nodes.map((node) => node.value));
    return { type: "TreeNode", version: FORMAT_VERSION, count: nodes.length, ...items, parents: parentIndices(nodes) };
  }

  /** Returns `size`. `len` calls this. */
  [LEN](): number {
    return this.size;
  }

  /** Yields the nodes of the subtree in pre-order. */
  [Symbol.iterator](): SizedIterator<TreeNode<T>> {
    return this.preOrder();
  }

  /** @internal */
  [SEEKS_ONCE](): void {}

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`TreeNode(${this.size})`, this.size, valuesOf(this), context);
  }
}

addJestEquality(TreeNode.prototype);

function* valuesOf<T>(nodes: Iterable<TreeNode<T>>): Generator<T> {
  for (const node of nodes) yield node.value;
}

function* withoutLength<N>(nodes: Iterable<N>): Generator<N, undefined, unknown> {
  yield* nodes;
}
// The generators of this function inherit from its `prototype`. Not every runtime makes a generator disposable.
withoutLength.prototype[DISPOSE] ??= IteratorBase.prototype[DISPOSE];

function checkedLinks<T>(call: string, what: string, node: TreeNode<T>): Links<TreeNode<T>> {
  checkType(call, what, "a TreeNode", node, node instanceof TreeNode);
  return rawLinks(node);
}

function insert<T>(
  call: string,
  parent: TreeNode<T>,
  child: TreeNode<T>,
  reference: TreeNode<T> | undefined,
): TreeNode<T> {
  const parentLinks = rawLinks(parent);
  const links = checkedLinks(call, "the child", child);
  const next = reference === undefined ? undefined : checkedLinks(call, "the reference", reference);
  if (next && next.parent !== parentLinks) {
    const problem = `the reference ${show(next.node.value)} is not a child of ${show(parent.value)}`;
    throw new RangeError(`Cannot call ${call}(): ${problem}`);
  }
  if (links.contains(parentLinks)) throw cycleError(call, child.value);
  if (next === links || isReadonlyNode(parent)) return child;
  const oldParent = links.parent;
  links.unlink();
  // A child is replaced by inserting a node beside it, or by moving its own children up a level.
  const extendsList = call === "TreeNode.addChild" && oldParent?.parent !== parentLinks;
  links.link(parentLinks, next, extendsList);
  announceChange(links, oldParent, parent, child);
  return child;
}
