// What a release has stored must open in every later one. A sample is never edited: a new format adds a folder.
import { readFileSync } from "node:fs";
import { Bitmask, FixedQueue, RingBuffer, ShoppingCart, TreeNode } from "lenkit";
import { describe, expect, test } from "vitest";

describe("format 1", () => {
  const read = (name) => readFileSync(new URL(`samples/1/${name}`, import.meta.url));
  const open = (Container, options) => Container.fromJSON(JSON.parse(read(`${Container.name}.json`)), options);

  test("RingBuffer", () => {
    const ring = open(RingBuffer);
    expect([ring.capacity, ...ring]).toEqual([4, "a", undefined, null, { b: 1 }]);
    expect(() => ring.push(0)).toThrow("full");
  });

  test("FixedQueue", () => {
    const queue = open(FixedQueue);
    expect([queue.filled, ...queue]).toEqual([2, 7, undefined, 0, 0]);
  });

  test("Bitmask, as JSON and as bytes", () => {
    for (const mask of [open(Bitmask), Bitmask.fromBytes(read("Bitmask.bin"), 70)]) {
      expect([mask.capacity, ...mask]).toEqual([70, 0, 9, 31, 32, 69]);
    }
  });

  test("TreeNode", () => {
    const pairs = [...open(TreeNode)].map((node) => [node.value, node.depth]);
    expect(pairs).toEqual([
      ["/", 0],
      ["src", 1],
      [undefined, 2],
      ["docs", 1],
    ]);
  });

  test("ShoppingCart", () => {
    const cart = open(ShoppingCart, { key: (item) => item.sku, price: (item) => item.cents });
    expect([cart.totalPrice, ...[...cart].map((item) => item.sku)]).toEqual([1200, "tea", "tea", "jam"]);
  });
});
