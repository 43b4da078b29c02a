import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { checkFunction, checkType } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { show } from "../../support/show.js";
import { Container } from "../common/container.js";
import { ContainerView } from "../common/container-view.js";
import { FORMAT_VERSION, type SavedItems } from "../common/saved.js";
import { saveItems } from "../common/saved-items.js";
import { WalkIterator } from "../common/walk-iterator.js";
import { addJestEquality, rowsOf } from "./jest-equality.js";
import { Links } from "./links.js";
import { announceChange, rawLinks, tracked } from "./reactivity.js";
import { buildFromNested, buildFromSaved, cycleError, linkNodes, parentIndices } from "./tree-build.js";
import { BreadthFirstWalk, ChildWalk, PostOrderWalk, PreOrderWalk } from "./tree-walks.js";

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
 * A loop over a tree may detach or move the node that it has just been given. A detached node takes its subtree out of
 * the loop. A node that is moved within the tree is not yielded again.
 *
 * @example
 * const root = new TreeNode("/");
 * root.addChild(new TreeNode("src")).addChild(new TreeNode("index.ts"));
 * len(root); // => 3
 */
export class TreeNode<T> extends Container {
  /** The data that this node holds. You may assign to it. */
  value: T;
  /** @internal */
  declare readonly _lenkit: Links<TreeNode<T>>;

  /** Creates a node that has no parent and no children. */
  constructor(value: T) {
    super(new Links());
    this._lenkit.node = this;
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
   * Builds a tree from nested data, with `valueFor(data)` as each node's value. Use it so that a value does not hold a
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
    valueFor: (data: D) => T,
  ): TreeNode<T>;
  static from<D>(
    data: D,
    childrenOf: (data: D) => Iterable<D> | null | undefined,
    valueFor: (data: D) => unknown = (each: D): D => each,
  ): TreeNode<unknown> {
    checkFunction("TreeNode.from", valueFor, "valueOf");
    return buildFromNested(data, childrenOf, (each) => new TreeNode(valueFor(each)));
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
    tracked(this._lenkit);
    return rawLinks(this).updatedSize();
  }

  /** The node that has this one as a child, or `undefined` for a root. */
  get parent(): TreeNode<T> | undefined {
    return tracked(this._lenkit).parent?.node;
  }

  /** The first child, or `undefined` if there are no children. */
  get firstChild(): TreeNode<T> | undefined {
    return tracked(this._lenkit).firstChild?.node;
  }

  /** The last child, or `undefined` if there are no children. O(1). */
  get lastChild(): TreeNode<T> | undefined {
    return tracked(this._lenkit).firstChild?.previous?.node;
  }

  /** The parent's next child after this one, or `undefined` if there is none. */
  get nextSibling(): TreeNode<T> | undefined {
    return trackedWithParent(this._lenkit).next?.node;
  }

  /** The parent's child just before this one, or `undefined` if there is none. O(1). */
  get previousSibling(): TreeNode<T> | undefined {
    return trackedWithParent(this._lenkit).previousSibling?.node;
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
  get children(): SizedView<TreeNode<T>> {
    const links = this._lenkit;
    return new ContainerView(
      () => tracked(links).childCount,
      () => new ChildWalk(links),
    );
  }

  /**
   * Makes `child` the last child, and returns it. If `child` has a parent, it is moved, with its subtree.
   *
   * @throws `RangeError` if `child` is this node or one of its ancestors.
   */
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
  insertBefore(child: TreeNode<T>, reference: TreeNode<T> | undefined): TreeNode<T> {
    return insert("TreeNode.insertBefore", this, child, reference);
  }

  /** Detaches `child` if it is a child of this node, and returns whether it was. */
  removeChild(child: TreeNode<T>): boolean {
    const links = checkedLinks("TreeNode.removeChild", "the child", child);
    const parent = rawLinks(this);
    if (links.parent !== parent) return false;
    links.unlink();
    announceChange(links, parent, this, child);
    return true;
  }

  /** Takes this node, with its subtree, from its parent. It returns this node. */
  detach(): this {
    const links = rawLinks(this);
    const { parent } = links;
    links.unlink();
    if (parent) announceChange(links, parent, this);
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
    const sorted = [...new ChildWalk(this._lenkit)].sort(compare).map(rawLinks);
    if (sorted.length !== links.childCount || sorted.some((child) => child.parent !== links)) {
      throw new Error(`Cannot call TreeNode.sortChildren(): compare changed the children of ${show(this.value)}`);
    }
    if (links.reorderChildren(sorted)) announceChange(links, undefined, this);
    return this;
  }

  /** Returns a tree of new nodes, with the shape and the values of this subtree. The values are not copied. */
  clone(): TreeNode<T> {
    const nodes = [...this];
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
    return new PreOrderWalk(this._lenkit);
  }

  /** Yields the nodes of the subtree, each parent after its children. */
  postOrder(): SizedIterator<TreeNode<T>> {
    return new PostOrderWalk(this._lenkit);
  }

  /** Yields the nodes of the subtree, level by level. */
  breadthFirst(): SizedIterator<TreeNode<T>> {
    return new BreadthFirstWalk(this._lenkit);
  }

  /** Returns the subtree as plain data for `fromJSON`. The lists are flat, so `JSON.stringify` copes with any depth. */
  toJSON(): TreeNodeJSON<T> {
    const nodes = [...this];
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
  override [CONTENTS](): unknown {
    return rowsOf(this);
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`TreeNode(${this.size})`, this.size, valuesOf(this), context);
  }
}

addJestEquality(TreeNode.prototype);

function* valuesOf<T>(nodes: Iterable<TreeNode<T>>): Generator<T> {
  for (const node of nodes) yield node.value;
}

/** A node's siblings change when its parent's children do. */
function trackedWithParent<N>(links: Links<N>): Links<N> {
  tracked(links.parent);
  return tracked(links);
}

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
  if (next === links) return child;
  const oldParent = links.parent;
  links.unlink();
  links.link(parentLinks, next);
  announceChange(links, oldParent, parent, child);
  return child;
}
