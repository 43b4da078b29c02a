// Building a tree from nested data, from flat rows or from its saved form, without recursion.

import { MAX_LENGTH } from "../../protocol/bounds.js";
import { checkFiniteIterable } from "../../protocol/check-finite.js";
import { noIoQuery } from "../../protocol/query.js";
import { LEN } from "../../protocol/symbols.js";
import { checkFunction, checkInteger, checkIterable } from "../../support/check.js";
import { hasMethod } from "../../support/shape.js";
import { show } from "../../support/show.js";
import { checkArray, checkMatches, openSaved } from "../common/saved.js";
import { restoreItems } from "../common/saved-items.js";

interface Parent<N> {
  addChild(child: N): N;
}

/** A node whose children are being read. */
interface OpenParent<T, N> {
  readonly value: T;
  readonly node: N;
  readonly source: Iterable<T>;
  readonly children: Iterator<T>;
  /** The known length of `source`, until the first child has been read. It is then 0. */
  uncounted: number;
}

const MAX_NODES: number = 10_000_000;

/**
 * The fewest items that an iterable has, so that too many nodes can be refused before they fill the memory. A `size` or
 * `length` of the user's own is not trusted, because it may count something else, such as bytes.
 */
function knownLength(items: Iterable<unknown>): number {
  if (Array.isArray(items)) return items.length;
  const isTrusted = hasMethod(items, LEN) || items instanceof Set || items instanceof Map || ArrayBuffer.isView(items);
  return isTrusted ? noIoQuery.ask(items).min : 0;
}

export function cycleError(call: string, value: unknown): RangeError {
  return new RangeError(`Cannot call ${call}(): ${show(value)} would be its own descendant, in a cycle`);
}

export function buildFromNested<T, N extends Parent<N>>(
  data: T,
  childrenOf: (data: T) => Iterable<T> | null | undefined,
  create: (value: T) => N,
): N {
  const call = "TreeNode.from";
  checkFunction(call, childrenOf, "childrenOf");
  const path: OpenParent<T, N>[] = [];
  // An entry is never deleted. In V8, adding and deleting one key again and again takes quadratic time in a large map.
  const isAncestor = new Map<T, boolean>();
  let nodes = 0;
  /** The root, and the children of each node so far, whether or not they have been reached. */
  let knownNodes = 1;

  function enter(value: T): N {
    if (isAncestor.get(value)) throw cycleError(call, value);
    const children = childrenOf(value) ?? [];
    checkIterable(call, "what childrenOf returns", children);
    const childCount = knownLength(children);
    const fewestNodes = Math.min(Math.max(++nodes + childCount, knownNodes), MAX_LENGTH);
    checkInteger(call, "the number of nodes", fewestNodes, 1, MAX_NODES);
    const node = create(value);
    path.at(-1)?.node.addChild(node);
    path.push({ value, node, source: children, children: children[Symbol.iterator](), uncounted: childCount });
    return node;
  }

  try {
    const root = enter(data);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const child = top.children.next();
      // Several nodes may take their children from one source that reading uses up. Its items must not count for each of them.
      if (top.uncounted > 0 && knownLength(top.source) === top.uncounted) knownNodes += top.uncounted;
      top.uncounted = 0;
      // A leaf gets no entry.
      if (!child.done || isAncestor.has(top.value)) isAncestor.set(top.value, !child.done);
      if (child.done) path.pop();
      else enter(child.value);
    }
    return root;
  } finally {
    for (const { children } of path.reverse()) children.return?.();
  }
}

/** Tables often mark a root by an empty parent id, by 0, or by the row's own id. */
function parentError(problem: string): RangeError {
  return new RangeError(`Cannot call TreeNode.fromRows(): ${problem}. For a root, parentIdOf must return null`);
}

export function buildFromRows<T, N extends Parent<N> & { contains(other: N): boolean }>(
  rows: Iterable<T>,
  idOf: (row: T) => unknown,
  parentIdOf: (row: T) => unknown,
  create: (row: T) => N,
): N[] {
  const call = "TreeNode.fromRows";
  checkFiniteIterable(call, "the rows", rows);
  checkFunction(call, idOf, "idOf");
  checkFunction(call, parentIdOf, "parentIdOf");
  checkInteger(call, "the number of rows", knownLength(rows), 0, MAX_NODES);
  const entries = new Map<unknown, { node: N; parentId: unknown }>();
  for (const row of rows) {
    const id = idOf(row);
    if (entries.has(id)) throw new RangeError(`Cannot call ${call}(): more than one row has the id ${show(id)}`);
    checkInteger(call, "the number of rows", entries.size + 1, 1, MAX_NODES);
    entries.set(id, { node: create(row), parentId: parentIdOf(row) });
  }
  const roots: N[] = [];
  for (const [id, { node, parentId }] of entries) {
    const parent = entries.get(parentId)?.node;
    if (parentId === null || parentId === undefined) roots.push(node);
    else if (!parent) throw parentError(`no row has the id ${show(parentId)}, the parent of ${show(id)}`);
    else if (parent === node) throw parentError(`${show(id)} would be its own descendant, since it is its own parent`);
    else if (node.contains(parent)) throw cycleError(call, id);
    else parent.addChild(node);
  }
  return roots;
}

export function buildFromSaved<T, N extends Parent<N>>(data: unknown, create: (value: T) => N): N {
  const call = "TreeNode.fromJSON";
  const fields = openSaved("TreeNode", data);
  const values = restoreItems<T>(call, fields);
  const parents = checkArray(call, "parents", fields.parents);
  checkMatches(call, "the number of items", values.length, checkInteger(call, "count", fields.count, 1));
  checkMatches(call, "the number of parents", parents.length, values.length);
  checkMatches(call, "the root's parent", parents[0], -1);
  const nodes = values.map((value) => create(value));
  return linkNodes(nodes, (index) => checkInteger(call, "a node's parent", parents[index], 0, index - 1));
}

/** Adds each node after the first to the earlier node whose index `parentOf` returns. The first node is the root. */
export function linkNodes<N extends Parent<N>>(nodes: readonly N[], parentOf: (index: number) => number): N {
  for (let index = 1; index < nodes.length; index++) (nodes[parentOf(index)] as N).addChild(nodes[index] as N);
  return nodes[0] as N;
}

/** Returns the index of each node's parent, or -1 for the first node. The nodes must be in pre-order. */
export function parentIndices<N extends { readonly parent: N | undefined }>(nodes: readonly N[]): number[] {
  const path: number[] = [];
  return nodes.map((node, index) => {
    while (path.length > 0 && nodes[path.at(-1) as number] !== node.parent) path.pop();
    const parent = path.at(-1) ?? -1;
    path.push(index);
    return parent;
  });
}
