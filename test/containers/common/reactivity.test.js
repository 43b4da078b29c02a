// @vitest-environment happy-dom
import assert from "node:assert";
import { inspect } from "node:util";
import { produce } from "immer";
import * as lenkit from "lenkit";
import { act, createElement, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { describe, expect, test } from "vitest";
import { computed, effect, reactive, readonly, ref, toRaw, watch } from "vue";
import { containersOf } from "../../helpers/containers.js";

const { AsyncLargeDataset, asyncSeq, Bitmask, chain, count, GeneratorLen, LargeDataset } = lenkit;
const { len, lenAsync, range, ShoppingCart, seq, TreeNode } = lenkit;
const listOf = (container) => [...container].map((item) => item?.value ?? item);
const stateOf = (container) => [len(container), listOf(container), JSON.stringify(container), inspect(container)];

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

test("Vue follows a replaced item and the next free bit", () => {
  const cart = reactive(new ShoppingCart({ key: (item) => item.sku, price: (item) => item.cents }));
  const mask = reactive(new Bitmask(8));
  const readers = [
    () => cart.totalPrice,
    () => [...cart][0]?.cents,
    () => mask.nextClearBit(0),
    () => mask.nextSetBit(0),
  ];
  const all = readers.map((read) => computed(read));
  cart.addItem({ sku: "tea", cents: 450 }, 2);
  expect(all.map(({ value }) => value)).toEqual([900, 450, 0, undefined]);
  cart.replaceItem({ sku: "tea", cents: 400 });
  mask.setBit(0);
  expect(all.map(({ value }) => value)).toEqual([800, 400, 1, 0]);
});
