import { parentIndices } from "./tree-build.js";

// Jest and vitest compare two iterables item by item, and a tree's first item is the tree itself. Jest follows that for
// ever, and vitest for 2^depth rounds. Their one other way is for maps: each `[key, value]` that one yields is looked up
// in the other. So to them a node is an entry whose key is its size, and whose value is the rows of its subtree.

interface Tree extends Iterable<Tree> {
  readonly size: number;
  readonly parent: Tree | undefined;
}

/** Each node's own fields, in pre-order, with the index of its parent. */
export function rowsOf(top: Tree): object[] {
  const nodes = [...top];
  const fieldsOf = (index: number): object => Object.fromEntries(Object.entries(nodes[index] as Tree));
  return parentIndices(nodes).map((parent, index) => ({ parent, ...fieldsOf(index) }));
}

/** Every node is asked for its value, and only the top's is looked into. */
function lazyRowsOf(top: Tree): object {
  return {
    get rows(): object[] {
      return rowsOf(top);
    },
  };
}

const ANYTHING: object = { asymmetricMatch: (): boolean => true };

const AS_MAP: ThisType<Tree & Record<"has" | "get", unknown>> &
  Record<"has" | "get", unknown> &
  Record<string, unknown> = {
  /** A subclass that has a use of its own for these names is compared as an iterable. */
  get "@@__IMMUTABLE_KEYED__@@"(): boolean {
    return this.has === AS_MAP.has && this.get === AS_MAP.get;
  },
  get 0(): number {
    return this.size;
  },
  get 1(): object {
    return lazyRowsOf(this);
  },
  has: (): boolean => true,
  /** The sizes are known to agree, so only the other tree's top is as large as this. Its rows cover the rest. */
  get(size: number): object {
    return size === this.size ? lazyRowsOf(this) : ANYTHING;
  },
};

export function compareByRows(prototype: object): void {
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(AS_MAP))) {
    Object.defineProperty(prototype, key, { ...descriptor, enumerable: false });
  }
}
