// Makes `toEqual` in Jest and vitest compare two trees correctly, and in linear time.
//
// Both runners compare two iterables item by item, and the first item of a tree is the tree itself. Jest follows that
// cycle for ever, and vitest for 2^depth rounds. They treat only sets and maps in another way, and take any object with
// Immutable.js's "keyed" marker for a map. For two maps `a` and `b` they check that the sizes agree, and then run:
//
//     for (const entry of a) b.has(entry[0]) && equals(entry[1], b.get(entry[0]))
//
// So a tree carries that marker, and each of its nodes acts as a map entry. `node[0]` is a key that holds the node's
// size, and `node[1]` is a flat list of the node's subtree. The first entry is the whole tree, and comparing its list
// decides the result. For every other entry, `get` returns a matcher that accepts anything.
//
// This relies on the runners' internals. .ci/runners.test.js checks it in each supported version.

import { type HasLinks, nodesInPreOrder } from "./node-links.js";
import { parentIndices } from "./tree-build.js";

interface Tree extends HasLinks<Tree> {
  readonly size: number;
  readonly parent: Tree | undefined;
}

/** Only `node[0]` makes one of these, so `has` and `get` can tell a runner's call from any other. */
class EntryKey {
  constructor(readonly size: number) {}
}

/** The own fields of each node in pre-order, with the index of its parent. */
export function rowsOf(top: Tree): object[] {
  const nodes = nodesInPreOrder(top);
  const fieldsOf = (index: number): object => Object.fromEntries(Object.entries(nodes[index] as Tree));
  return parentIndices(nodes).map((parent, index) => ({ parent, ...fieldsOf(index) }));
}

/** The rows are built on demand, because a runner reads `entry[1]` of every node and looks inside only the first. */
function lazyRowsOf(top: Tree): object {
  return {
    get rows(): object[] {
      return rowsOf(top);
    },
  };
}

const MATCHES_ANYTHING: object = { asymmetricMatch: (): boolean => true };

type MapMembers = Record<"has" | "get", unknown>;

const MAP_MEMBERS: ThisType<Tree & MapMembers> & MapMembers & Record<string, unknown> = {
  /** A subclass that has its own `has` or `get` cannot act as a map. */
  get "@@__IMMUTABLE_KEYED__@@"(): boolean {
    return this.has === MAP_MEMBERS.has && this.get === MAP_MEMBERS.get;
  },
  get 0(): EntryKey {
    return new EntryKey(this.size);
  },
  get 1(): object {
    return lazyRowsOf(this);
  },
  has: (key: unknown): boolean => key instanceof EntryKey,
  get(key: unknown): object | undefined {
    if (!(key instanceof EntryKey)) return undefined;
    // The two trees have the same size, so only the other tree's top node is as large as this tree.
    return key.size === this.size ? lazyRowsOf(this) : MATCHES_ANYTHING;
  },
};

export function addJestEquality(prototype: object): void {
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(MAP_MEMBERS))) {
    Object.defineProperty(prototype, key, { ...descriptor, enumerable: false });
  }
}
