// What every in-memory container promises.
import { inspect } from "node:util";
import { Bitmask, FixedQueue, len, RingBuffer, ShoppingCart, TreeNode } from "lenkit";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../../helpers/sources.js";

function fixedQueue(items) {
  const queue = new FixedQueue(3, { fill: 0 });
  for (const item of items) queue.enqueue(item);
  return queue;
}

const CONTAINERS = [
  ["RingBuffer(2) [ 1, 2 ]", (items) => RingBuffer.from(items, 3)],
  ["FixedQueue(3) [ 1, 2, 0 ]", fixedQueue],
  ["Bitmask(2) [ 1, 2 ]", (items) => Bitmask.from(items, 8)],
  ["TreeNode(3) [ 'root', 1, 2 ]", (items) => TreeNode.from("root", (value) => (value === "root" ? items : []))],
  [
    "ShoppingCart(2) [ { item: 1, quantity: 1 }, { item: 2, quantity: 1 } ]",
    (items) => items.reduce((cart, item) => cart.addItem(item), new ShoppingCart()),
  ],
];

describe.each(CONTAINERS)("%s", (shown, make) => {
  const Container = make([]).constructor;
  const saved = JSON.parse(JSON.stringify(make([1, 2])));

  test("is shown by console.log", () => {
    expect(inspect(make([1, 2]), { breakLength: 100 })).toBe(shown);
  });

  test("is equal only to one with the same contents", () => {
    expect(make([1, 2])).toEqual(make([1, 2]));
    for (const other of [[1, 3], [1], [1, 2, 0]]) expect(make([1, 2])).not.toEqual(make(other));
  });

  test("has a size that cannot be set", () => {
    const container = make([1, 2]);
    expect(Reflect.set(container, "size", 9)).toBe(false);
    expect(container.size).toBe(len(container));
  });

  test("refuses saved data that is cut or edited", () => {
    const damaged = [
      null,
      undefined,
      [],
      JSON.stringify(saved),
      { ...saved, version: 2 },
      { ...saved, count: saved.count + 1 },
    ];
    for (const [key, value] of Object.entries(saved)) {
      if (key === "fill") continue;
      for (const bad of [undefined, null, -1, "?", {}]) damaged.push({ ...saved, [key]: bad });
      if (Array.isArray(value)) damaged.push({ ...saved, [key]: value.slice(0, -1) });
    }
    for (const data of damaged) {
      const error = thrownBy(() => Container.fromJSON(data));
      expect(`${error}`).toMatch(new RegExp(`^(Type|Range)Error: Cannot call ${Container.name}.fromJSON\\(\\)`));
    }
  });
});

test.each([RingBuffer, FixedQueue, Bitmask])("%o refuses a bad capacity", (Container) => {
  for (const capacity of [NaN, 1e15, -1, 1.5, "3", undefined]) {
    expect(() => new Container(capacity)).toThrow(new RegExp(`new ${Container.name}.* not "?${capacity}`));
  }
});

test("a saved tree with a cycle is refused", () => {
  const saved = TreeNode.from(0, (n) => (n < 2 ? [n + 1] : [])).toJSON();
  expect(() => TreeNode.fromJSON({ ...saved, parents: [-1, 2, 1] })).toThrow("a node's parent");
});

test("console.log shows only the first items", () => {
  expect(inspect(new Bitmask(1e6).complement())).toBe(
    "Bitmask(1000000) [ 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, ... 999990 more ]",
  );
});
