import assert from "node:assert";
import { inspect } from "node:util";
import * as lenkit from "lenkit";
import cloneDeep from "lodash/cloneDeep.js";
import { expect, test } from "vitest";
import { containersOf } from "../../helpers/containers.js";
import { testEquality } from "../../helpers/equality.js";

const { asyncSeq, count, FixedQueue } = lenkit;
const { len, RingBuffer, range, ShoppingCart, seq, TreeNode } = lenkit;
const listOf = (container) => [...container].map((item) => item?.value ?? item);

testEquality(lenkit, { test, expect });

test.each(containersOf(lenkit))("a subclass of $name that has another iterator is saved whole", ({ make }) => {
  const Base = make([]).constructor;
  class Reversed extends Base {
    [Symbol.iterator]() {
      return [...super[Symbol.iterator]()].reverse().values();
    }
  }
  const reversed = Object.setPrototypeOf(make([1, 2]), Reversed.prototype);
  expect(Base.fromJSON(reversed.toJSON()).toJSON()).toEqual(make([1, 2]).toJSON());
  expect(reversed.clone().toJSON()).toEqual(make([1, 2]).toJSON());
});

test("two trees that iterate in post-order are compared by their shapes", () => {
  class PostOrderNode extends TreeNode {
    [Symbol.iterator]() {
      return this.postOrder();
    }
  }
  const [wide, deep] = [new PostOrderNode(0), new PostOrderNode(0)];
  wide.addChild(new PostOrderNode(0)).parent.addChild(new PostOrderNode(0));
  deep.addChild(new PostOrderNode(0)).addChild(new PostOrderNode(0));
  assert.notDeepStrictEqual(wide, deep);
  expect([wide.toJSON().parents, deep.clone().toJSON().parents]).toEqual([
    [-1, 0, 0],
    [-1, 0, 1],
  ]);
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

test.each(containersOf(lenkit))("reading a $name does not change it, frozen or not", ({ name, make }) => {
  for (const container of [make([1, 2]), Object.freeze(make([1, 2]))]) {
    const keys = Reflect.ownKeys(container);
    expect([String(container), Object.prototype.toString.call(container)]).toEqual(Array(2).fill("[object Object]"));
    expect(inspect(container)).toContain(name);
    expect(Reflect.ownKeys(container)).toEqual(keys);
  }
});

test.each(containersOf(lenkit))(
  "a $name from lodash's cloneDeep throws an error that names clone()",
  ({ name, make }) => {
    const copy = cloneDeep({ held: make([1, 2]) }).held;
    for (const use of [len, listOf, JSON.stringify])
      expect(() => use(copy)).toThrow(new RegExp(`${name}.* clone\\(\\)`));
  },
);

test("a tree has its length after a deep freeze", () => {
  function deepFreeze(value) {
    Object.freeze(value);
    for (const name of Object.getOwnPropertyNames(value)) if (!Object.isFrozen(value[name])) deepFreeze(value[name]);
    return value;
  }
  const root = deepFreeze(TreeNode.from(1, (n) => (n < 4 ? [2 * n, 2 * n + 1] : [])));
  expect([len(root), listOf(root)]).toEqual([7, [1, 2, 4, 5, 3, 6, 7]]);
});

test("node:assert tells apart trees of a subclass that has its own tag", () => {
  class Tagged extends TreeNode {
    get [Symbol.toStringTag]() {
      return "Tagged";
    }
  }
  const over = (value) => new Tagged("/").addChild(new Tagged(value)).root;
  assert.deepStrictEqual(over("a"), over("a"));
  assert.notDeepStrictEqual(over("a"), over("b"));
});

test.each(["x", 0, 1, undefined, { size: 1 }])("a node does not claim to have the key %j", (key) => {
  expect([new TreeNode("x").has(key), new TreeNode("x").get(key)]).toEqual([false, undefined]);
});
