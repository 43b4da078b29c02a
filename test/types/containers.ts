// Containers, their subclasses and pooled work. It needs neither Node's types nor the DOM's.
import {
  Bitmask,
  FixedQueue,
  isIndexable,
  len,
  PageCache,
  paginate,
  ShoppingCart,
  type SizedView,
  seq,
  TreeNode,
  type TreeOutline,
} from "lenkit";
import { progress } from "lenkit/progress";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function typeOf<Expected>(): <Actual>(
  value: Actual,
  ...same: Same<Actual, Expected> extends true ? [] : [never]
) => void;

class Folder extends TreeNode<string> {
  isOpen = false;
}
const folder = new Folder("/");
typeOf<Folder>()(folder.addChild(new Folder("src")));
typeOf<Folder>()(new TreeNode("/").insertBefore(new Folder("src"), undefined));
typeOf<TreeNode<string>>()(folder.addChild(new TreeNode("a.txt")));

// What compiled before `addChild` kept the type of its child still compiles.
new TreeNode<string | number>(0).addChild(new TreeNode("a")).addChild(new TreeNode(1)).value = "b";
export function adopt<T>(parent: TreeNode<T>, value: T): TreeNode<T> {
  return parent.addChild(new TreeNode(value));
}
export class Counting extends TreeNode<string> {
  override addChild(child: TreeNode<string>): TreeNode<string> {
    return super.addChild(child);
  }
}
export const ownView: SizedView<number> = {
  size: 0,
  [Symbol.len]: () => 0,
  [Symbol.iterator]: () => new Bitmask(0).keys(),
};

const rows: TreeOutline<TreeNode<string>> = folder.outline({ collapsed: true });
typeOf<string[]>()(
  seq(rows)
    .slice(0, 40)
    .map((node) => node.value)
    .toArray(),
);
typeOf<number>()(len(rows) + folder.children.indexOf(folder) + folder.fold<number>((_, sizes) => sizes.length));
typeOf<number | undefined>()(new FixedQueue<number>(2).items().at(0));
typeOf<number[]>()(
  new ShoppingCart<string>()
    .lines()
    .toArray()
    .map((line) => line.quantity),
);
// @ts-expect-error
len(folder.walk(Boolean));

export function first<T>(items: Iterable<T>): T | undefined {
  return isIndexable(items) ? items.at(0) : [...items][0];
}
export const bytes: Uint8Array<ArrayBuffer> = new Bitmask(8).toBytes();

declare function fetchPage(after: string | undefined): Promise<{ ids: number[]; next: string | null }>;
export const ids = paginate({
  async page(after) {
    typeOf<string | undefined>()(after);
    const body = await fetchPage(after);
    return { items: body.ids, next: body.next };
  },
});
typeOf<Promise<number[]>>()(ids.toArray());
paginate({ page: (at) => ({ items: [at], next: Number(at ?? 0) + 1 }) });
paginate({ page: (at: number = 0) => ({ items: [at], next: at + 1 }) });

typeOf<Promise<string[]>>()(progress.map([1, 2], async (n, index, bar) => bar.suspend(() => n.toFixed(index))));
typeOf<Promise<number[]>>()(
  progress.map([Promise.resolve("a")], (text) => text.length, { weight: (text) => text.length }),
);
typeOf<Promise<PromiseSettledResult<number>[]>>()(progress.mapSettled(ids, (id) => id + 1, { concurrency: 8 }));
typeOf<Promise<void>>()(
  progress.forEach(
    () => new Set("a"),
    (letter) => letter.trim(),
  ),
);

const cachedRows = new PageCache({
  count: async () => "2",
  page: async (offset, _, { signal }) => [`${offset} ${signal.aborted}`],
});
typeOf<string | undefined>()(cachedRows.peek(len(cachedRows) - 1));
typeOf<Promise<string[]>>()(cachedRows.load(0, 2));
// @ts-expect-error: count is required
new PageCache({ page: () => [1] });
typeOf<TreeNode<number>[]>()(new TreeNode<number>(1).outline({ showDescendants: true }).slice(0, 2));
