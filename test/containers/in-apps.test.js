// @vitest-environment happy-dom
import assert from "node:assert";
import { inspect } from "node:util";
import { produce } from "immer";
import * as lenkit from "lenkit";
import { act, createElement, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { describe, expect, test } from "vitest";
import { computed, effect, reactive, readonly, ref, toRaw, watch } from "vue";
import { containersOf } from "../support/containers.js";
import { testEquality } from "../support/equality.js";

const { AsyncLargeDataset, asyncSeq, Bitmask, chain, count, FixedQueue, GeneratorLen, LargeDataset } = lenkit;
const { len, lenAsync, RingBuffer, range, ShoppingCart, seq, TreeNode } = lenkit;
const listOf = (container) => [...container].map((item) => item?.value ?? item);
const stateOf = (container) => [len(container), listOf(container), JSON.stringify(container), inspect(container)];

testEquality(lenkit, { test, expect });

describe.each(containersOf(lenkit))("$name", ({ make, add, remove }) => {
  test.each([
    ["a bare Proxy", (value) => new Proxy(value, {})],
    ["reactive", reactive],
    ["ref", (value) => ref(value).value],
    ["Object.freeze", Object.freeze],
  ])("works behind %s", (_, wrap) => {
    const [wrapped, twin] = [wrap(make([1])), make([1])];
    for (const container of [wrapped, twin]) {
      add(container, 2);
      remove(container, 1);
    }
    expect(stateOf(wrapped)).toEqual(stateOf(twin));
    expect(stateOf(wrapped.clone())).toEqual(stateOf(twin));
    expect(wrapped).toEqual(twin);
    assert.deepStrictEqual(wrap(make([1])), wrap(make([1])));
    assert.notDeepStrictEqual(wrap(make([1])), wrap(make([2])));
  });

  test("updates what Vue computes from it", () => {
    const [state, twin] = [ref(make([])), make([])];
    const size = computed(() => len(state.value));
    const list = computed(() => listOf(readonly(state.value)));
    const seen = { changes: 0 };
    effect(() => Object.assign(seen, { saved: JSON.stringify(state.value) }));
    watch(state, () => seen.changes++, { deep: true, flush: "sync" });
    for (const [change, n] of [1, 2, 3, -1, 4, -2, -3, -4, 5].map((n) => [n > 0 ? add : remove, Math.abs(n)])) {
      const before = seen.changes;
      change(state.value, n);
      change(twin, n);
      expect([size.value, list.value, seen.saved]).toEqual([len(twin), listOf(twin), JSON.stringify(twin)]);
      expect(seen.changes).toBeGreaterThan(before);
    }
  });

  test("keeps its internals out of keys, spreads and JSON", () => {
    const container = make([1, 2]);
    expect(Object.keys(container).filter((key) => key !== "value" && key !== "filled")).toEqual([]);
    const keys = [];
    for (const key in container) keys.push(key);
    expect(keys).toEqual(Object.keys(container));
    expect(inspect({ ...container }, { depth: 9 })).not.toMatch(/slots|words|byKey|Sibling|lenkit/);
  });

  test("shows node:assert the difference", () => {
    expect(() => assert.deepStrictEqual(make([1, 555]), make([1, 777]))).toThrow(/\+.*555.*-.*777/s);
  });

  test("has a clone that shares nothing", () => {
    const original = make([1, 2], [7, 8]);
    const copy = original.clone();
    expect(copy.toJSON()).toEqual(original.toJSON());
    add(copy, 3);
    remove(original, 1);
    expect([copy, original]).toEqual([make([1, 2, 3]), make([2])]);
  });
});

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

test("Vue follows every way of reading a Bitmask", () => {
  const [mask, other] = [reactive(new Bitmask(64).setBit(1)), new Bitmask(64).setBit(5)];
  const read = () => [mask.has(5), mask.rank(3), mask.select(0), other.isSubsetOf(mask), mask.toBigInt()];
  const all = read().map((_, index) => computed(() => read()[index]));
  const has = computed(() => mask.has(5));
  expect([all.map(({ value }) => value), has.value]).toEqual([[false, 1, 1, false, 2n], false]);
  mask.clearBit(1).setBit(5);
  expect([all.map(({ value }) => value), has.value]).toEqual([[true, 0, 5, true, 32n], true]);
});

test("an item is the same item through a proxy", () => {
  const tea = { cents: 450 };
  const cart = reactive(new ShoppingCart({ price: (item) => item.cents }));
  const total = computed(() => cart.totalPrice);
  expect(total.value).toBe(0);
  cart
    .addItem(reactive(tea))
    .addItem(tea)
    .addItem(readonly(reactive(tea)));
  expect([total.value, len(cart.lines()), toRaw(cart).has(tea), toRaw(cart).has(reactive(tea))]).toEqual([
    1350,
    1,
    true,
    true,
  ]);
  expect([cart.removeItem([...cart][0], Infinity), total.value]).toEqual([3, 0]);
});

test("a node is the same node through a proxy, and moves are heard at both ends", () => {
  for (const wrap of [reactive, toRaw]) {
    const root = reactive(new TreeNode("root"));
    const [a, b] = ["a", "b"].map((name) => root.addChild(reactive(new TreeNode(name))));
    const child = new TreeNode("child");
    const lists = [a, b].map((node) => computed(() => listOf(node.children)));
    const sizes = [root, a, b].map((node) => computed(() => len(readonly(node))));
    const seen = () => [...lists, ...sizes].map(({ value }) => value);
    expect(seen()).toEqual([[], [], 3, 1, 1]);
    a.addChild(wrap(child));
    expect(seen()).toEqual([["child"], [], 4, 2, 1]);
    expect(child.parent).toBe(toRaw(a));
    expect(() => wrap(child).addChild(root)).toThrow("cycle");
    expect(() => wrap(child).addChild(toRaw(root))).toThrow("cycle");
    b.addChild(wrap(child));
    expect(seen()).toEqual([[], ["child"], 4, 1, 2]);
    expect([a.removeChild(wrap(child)), b.removeChild(wrap(child))]).toEqual([false, true]);
    expect(seen()).toEqual([[], [], 3, 1, 1]);
    expect([toRaw(root).removeChild(a), listOf(toRaw(root))]).toEqual([true, ["root", "b"]]);
  }
});

test("sequences, datasets and views work in reactive state", async () => {
  const state = reactive({
    range: range(2, 9),
    ids: count(5),
    sized: new GeneratorLen([1, 2, 3].values(), 3),
    chain: chain([1], range(2)),
    rows: new LargeDataset(() => "abc"),
    later: new AsyncLargeDataset(() => asyncSeq([1, 2])),
    lines: new ShoppingCart().addItem("tea").lines(),
  });
  expect([state.range.indexOf(4), state.ids.next().value, state.ids.current, state.sized.next().value]).toEqual([
    2, 5, 5, 1,
  ]);
  expect([len(state.sized), len(state.chain.concat(state.range)), len(state.rows), state.rows.isCounted]).toEqual([
    2,
    10,
    3,
    true,
  ]);
  expect([await lenAsync(state.later), await state.later.toArray(), len(state.lines)]).toEqual([2, [1, 2], 1]);
  state.rows.invalidate();
  expect([state.rows.isCounted, seq(state.rows).toArray()]).toEqual([false, [..."abc"]]);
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

test("a React component follows a cart", async () => {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  const cart = new ShoppingCart({ price: () => 450 });
  let renders = 0;
  function Badge() {
    useSyncExternalStore(cart.subscribe, () => cart.revision);
    renders++;
    return `${len(cart)} for ${cart.totalPrice}`;
  }
  const element = document.createElement("div");
  const root = createRoot(element);
  await act(() => root.render(createElement(Badge)));
  await act(() => void cart.addItem("tea", 2));
  await act(() => void cart.removeItem("jam"));
  expect([element.textContent, renders]).toEqual(["2 for 900", 2]);
  await act(() => root.unmount());
});

test("Immer keeps a saved cart", () => {
  const before = produce({}, () => ({ cart: new ShoppingCart().addItem("tea").toJSON() }));
  const after = produce(before, (draft) => {
    draft.cart = ShoppingCart.fromJSON(draft.cart).addItem("tea").toJSON();
  });
  expect([before, after].map(({ cart }) => len(ShoppingCart.fromJSON(cart)))).toEqual([1, 2]);
});

describe("a cart's listeners", () => {
  const stocked = () => new ShoppingCart({ price: (item) => (item === "bad" ? 1.5 : 10) }).addItem("tea", 2);

  test("hear once of each change, and not of a call that is refused or changes nothing", () => {
    const cart = stocked();
    const heard = [];
    const { subscribe } = cart;
    subscribe(() => heard.push([cart.revision, len(cart), cart.totalPrice]));
    const others = (...items) => items.reduce((other, item) => other.addItem(item), new ShoppingCart());
    expect(() => cart.addItem("bad")).toThrow('the price of "bad"');
    expect(() => cart.merge(others("jam", "bad"))).toThrow(RangeError);
    cart.addItem("jam", 0).setQuantity("tea", 2).merge(others()).removeItem("jam", Infinity);
    expect([heard, cart.revision, cart.subscribe]).toEqual([[], 1, subscribe]);
    cart.merge(others("jam", "tea")).setQuantity("tea", 1).clear();
    cart.clear();
    expect(heard).toEqual([
      [2, 4, 40],
      [3, 2, 20],
      [4, 0, 0],
    ]);
    expect(() => subscribe("x")).toThrow('ShoppingCart.subscribe(): the listener must be a function, not "x"');
  });

  test("may throw, leave, join or change the cart", () => {
    const cart = stocked();
    const heard = [];
    const stopFirst = cart.subscribe(() => {
      stopFirst();
      stopSecond();
      cart.subscribe(() => heard.push("late"));
      throw new Error("listener");
    });
    const stopSecond = cart.subscribe(() => heard.push("second"));
    cart.subscribe(() => heard.push(len(cart)));
    expect(() => cart.addItem("tea")).toThrow("listener");
    expect([heard.splice(0), cart.totalPrice]).toEqual([[3], 30]);
    cart.subscribe(() => cart.setQuantity("gift", 1));
    cart.addItem("jam");
    expect([heard, cart.totalPrice]).toEqual([[4, "late", 5, "late"], 50]);
  });
});

test("fromJSON names a product that can no longer be priced", () => {
  const prices = { tea: { cents: 450 } };
  const saved = new ShoppingCart().addItem({ sku: "tea" }).addItem({ sku: "jam" }).toJSON();
  const price = ({ sku }) => prices[sku].cents;
  expect(() => ShoppingCart.fromJSON(saved, { price })).toThrow('{ "sku": "jam" } could not be priced');
  expect(() => ShoppingCart.fromJSON(saved, { price, key: ({ sku }) => sku })).toThrow(/fromJSON.*"jam"/);
  expect(() => ShoppingCart.fromJSON(saved, { price: ({ sku }) => prices[sku]?.cents })).toThrow(
    /"jam".* not undefined/,
  );
});

test.each([
  ["preOrder", (root) => root.preOrder(), "root a tmp1 b b1 tmp3 b2 tmp2 tmp4 c"],
  ["breadthFirst", (root) => root.breadthFirst(), "root a tmp1 b tmp2 tmp4 c b1 tmp3 b2"],
  ["postOrder", (root) => root.postOrder(), "a x tmp1 b1 tmp3 b2 b tmp2 tmp4 c root"],
  ["children", (root) => root.children[Symbol.iterator](), "a tmp1 b tmp2 tmp4 c"],
])("%s goes on, with a true length, when the node in hand is detached or moved away", (name, walkOf, order) => {
  const children = { root: ["a", "tmp1", "b", "tmp2", "tmp4", "c"], tmp1: ["x"], b: ["b1", "tmp3", "b2"] };
  for (const remove of [(node) => node.detach(), (node) => new TreeNode("bin").addChild(node)]) {
    const root = TreeNode.from("root", (value) => children[value]);
    const walk = walkOf(root);
    const seen = [];
    for (const node of walk) {
      if (node.value.startsWith("tmp")) remove(node);
      seen.push(node.value);
      const rest = order.split(" ").slice(seen.length);
      // Until its parent is detached, `x` is still to come.
      const hidden = !seen.includes("tmp1") && /pre|breadth/.test(name) ? 1 : 0;
      expect(len(walk)).toBe(rest.length + hidden);
    }
    expect([seen.join(" "), listOf(root.children)]).toEqual([order, ["a", "b", "c"]]);
  }
});
