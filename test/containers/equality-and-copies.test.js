import assert from "node:assert";
import { inspect } from "node:util";
import * as lenkit from "lenkit";
import { expect, test } from "vitest";
import { testEquality } from "../support/equality.js";

const { asyncSeq, count, FixedQueue } = lenkit;
const { len, RingBuffer, range, ShoppingCart, seq, TreeNode } = lenkit;
const listOf = (container) => [...container].map((item) => item?.value ?? item);

testEquality(lenkit, { test, expect });

test("a clone keeps the options", () => {
  expect(() => RingBuffer.from([1], 1, { overflow: "throw" }).clone().push(2)).toThrow("is full");
  expect([...new FixedQueue(2, { fill: "-" }).clone()]).toEqual(["-", "-"]);
  const cart = new ShoppingCart({ key: (item) => item.sku, price: (item) => item.cents }).addItem({ sku: 1, cents: 5 });
  let calls = 0;
  cart.subscribe(() => calls++);
  const copy = cart.clone().addItem({ sku: 1, cents: 5 });
  expect([copy.totalPrice, len(copy.lines()), cart.totalPrice, calls]).toEqual([10, 1, 5, 0]);
  const branch = TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : [])).firstChild.clone();
  expect([listOf(branch), branch.parent]).toEqual([[2, 4, 5], undefined]);
});

test("JSON shows a view as an array, and a sequence as the console does", () => {
  const sequences = [range(3), range(1e15), seq(["a", { b: [1] }]), range(3).map(String), asyncSeq([1]), count()];
  expect(JSON.parse(JSON.stringify(sequences))).toEqual(sequences.map((sequence) => inspect(sequence)));
  expect(JSON.stringify(new ShoppingCart().addItem("tea", 2).lines())).toBe('[{"item":"tea","quantity":2}]');
  expect({ pages: range(3) }).toMatchInlineSnapshot(`
    {
      "pages": "Range(3) [ 0, 1, 2 ]",
    }
  `);
});

test("a sequence works and compares behind a Proxy, and after a deep freeze", () => {
  function deepFreeze(value) {
    for (const key of Reflect.ownKeys(value)) if (typeof value[key] === "object") deepFreeze(value[key]);
    return Object.freeze(value);
  }
  for (const wrap of [(value) => new Proxy(value, {}), deepFreeze]) {
    expect([wrap(range(3)).indexOf(2), wrap(range(3)).map(String).toArray()]).toEqual([2, ["0", "1", "2"]]);
    assert.deepStrictEqual(wrap(range(3)), wrap(range(0, 3)));
    assert.notDeepStrictEqual(wrap(range(3)), wrap(range(4)));
  }
});

test("node:assert shows how two sequences differ", () => {
  expect(() => assert.deepStrictEqual(seq([1, 555]), seq([1, 777]))).toThrow(/\+.*555.*-.*777/s);
});
