import fc from "fast-check";
import { len, ShoppingCart } from "lenkit";
import { expect, test } from "vitest";
import { isCollected } from "../../helpers/sources.js";

const options = { key: (item) => item.sku, price: (item) => item.cents };
const product = (sku) => ({ sku, cents: sku * 110 - 100 });
const stocked = () => new ShoppingCart(options).addItem(product(2), 3);

test("matches an array of units under random operations", () => {
  const names = fc.constantFrom("addItem", "addItem", "removeItem", "setQuantity", "merge", "reopen", "clear");
  const property = fc.property(
    fc.array(fc.tuple(names, fc.nat(4), fc.nat(4)), { maxLength: 30, size: "max" }),
    (list) => {
      let cart = new ShoppingCart(options);
      let units = [];
      for (const [name, sku, quantity] of list) {
        const held = units.filter((unit) => unit === sku).length;
        if (name === "reopen") cart = ShoppingCart.fromJSON(JSON.parse(JSON.stringify(cart)), options);
        else if (name === "merge") cart.merge(new ShoppingCart().addItem(product(sku), quantity));
        else cart[name](product(sku), quantity);
        const now =
          { removeItem: Math.max(0, held - quantity), setQuantity: quantity, reopen: held, clear: 0 }[name] ??
          held + quantity;
        units =
          name === "clear"
            ? []
            : units.toSpliced(held ? units.indexOf(sku) : units.length, held, ...Array(now).fill(sku));
        expect([len(cart), [...cart], cart.quantityOf({ sku }), cart.has({ sku })]).toEqual([
          units.length,
          units.map(product),
          now,
          now > 0,
        ]);
        expect(cart.totalPrice).toBe(units.reduce((sum, unit) => sum + product(unit).cents, 0));
        expect([
          len(cart.lines()),
          [...cart.lines()].flatMap((line) => Array(line.quantity).fill(line.item.sku)),
        ]).toEqual([new Set(units).size, units]);
      }
    },
  );
  fc.assert(property);
});

test.each(["2", NaN, 1.5, -1, 2 ** 53])("a quantity of %j is refused, and the cart is unchanged", (quantity) => {
  const cart = stocked();
  for (const call of ["addItem", "removeItem", "setQuantity"]) {
    expect(() => cart[call](product(2), quantity)).toThrow(`Cannot call ShoppingCart.${call}(): the quantity`);
  }
  expect(cart.toJSON()).toEqual(stocked().toJSON());
});

test("a bad price is refused, and the cart is unchanged", () => {
  const cart = stocked();
  expect(() => cart.addItem({ sku: 9, cents: 1.1 })).toThrow(/minor units.* not 1\.1/);
  expect(() => cart.addItem({ sku: 2, cents: 5 })).toThrow("the price of 2 must be 120, as the cart holds it, not 5");
  expect(() => cart.addItem({ sku: 9, cents: 2 ** 52 }, 2)).toThrow("the total of prices must be");
  expect(() => cart.merge(new ShoppingCart().addItem(product(1)).addItem({ sku: 2, cents: 5 }))).toThrow("must be 120");
  expect([cart.toJSON(), cart.totalPrice]).toEqual([stocked().toJSON(), 360]);
});

test("replaceLines gives what clear and merge would, as at most one change", () => {
  const lines = fc.array(fc.tuple(fc.nat(3), fc.nat(2)), { maxLength: 3 });
  const filled = (cart, list) => list.reduce((each, [item, quantity]) => each.addItem(item, quantity), cart);
  const property = fc.property(lines, lines, (held, wanted) => {
    const cart = filled(new ShoppingCart({ key: (item) => item % 3, price: (item) => 10 + (item % 3) }), held);
    const other = filled(new ShoppingCart({ price: () => 999 }), wanted);
    const [before, otherBefore, expected] = [JSON.stringify(cart), JSON.stringify(other), cart.clone()];
    expected.clear();
    expected.merge(other);
    const heard = [];
    cart.subscribe(() => heard.push(JSON.stringify(cart)));
    expect(cart.replaceLines(other)).toBe(cart);
    const after = JSON.stringify(expected);
    expect([JSON.stringify(cart), cart.totalPrice, heard]).toEqual([
      after,
      expected.totalPrice,
      after === before ? [] : [after],
    ]);
    expect(JSON.stringify(other)).toBe(otherBefore);
  });
  fc.assert(property);
});

test("replaceLines takes new prices and the cart itself, and changes nothing if a line fails", () => {
  const cart = stocked();
  expect(cart.replaceLines(new ShoppingCart().addItem({ sku: 2, cents: 5 }, 2)).totalPrice).toBe(10);
  const { revision } = cart;
  const bad = new ShoppingCart().addItem(product(1)).addItem({ sku: 3, cents: 0.5 });
  expect(() => cart.replaceLines(bad)).toThrow("ShoppingCart.replaceLines(): the price of 3");
  expect(() => cart.replaceLines(bad.toJSON())).toThrow(
    "ShoppingCart.replaceLines(): the argument must be a ShoppingCart",
  );
  expect([cart.replaceLines(cart).totalPrice, len(cart), cart.revision]).toEqual([10, 2, revision]);
});

test("a loop over the lines may replace them, and meets each line that keeps its place once", () => {
  const cart = new ShoppingCart().addItem("a").addItem("b").addItem("c");
  const seen = [];
  for (const { item } of cart.lines()) {
    if (seen.push(item) > 9) break;
    cart.replaceLines(cart.clone().setQuantity(item, item === "a" ? 0 : 2));
  }
  expect([seen.join(""), [...cart].join("")]).toEqual(["abc", "bbcc"]);
});

test("a cart can be merged into itself", () => {
  const cart = stocked();
  expect(len(cart.merge(cart))).toBe(6);
});

test("a removed item is let go", async () => {
  const cart = stocked();
  const reference = new WeakRef(product(1));
  cart.addItem(reference.deref()).removeItem(product(1));
  expect([await isCollected(reference), len(cart)]).toEqual([true, 3]);
});

test("replaceItem matches a list of lines, and notifies only if there is such a line", () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(3), fc.integer({ min: -500, max: 500 })), { maxLength: 20 });
  const property = fc.property(steps, (list) => {
    const cart = new ShoppingCart(options);
    const lines = [];
    let [heard, changes] = [0, 0];
    cart.subscribe(() => heard++);
    for (const [isReplacing, sku, cents] of list) {
      const line = lines.find(({ item }) => item.sku === sku);
      if (isReplacing) expect(cart.replaceItem({ sku, cents })).toBe(line !== undefined);
      else cart.addItem(line?.item ?? { sku, cents }, 2);
      if (line) Object.assign(line, isReplacing ? { item: { sku, cents } } : { quantity: line.quantity + 2 });
      else if (!isReplacing) lines.push({ item: { sku, cents }, quantity: 2 });
      if (line || !isReplacing) changes++;
      const units = lines.flatMap(({ item, quantity }) => Array(quantity).fill(item));
      expect([[...cart.lines()], len(cart), heard, cart.revision]).toEqual([lines, units.length, changes, changes]);
      expect(cart.totalPrice).toBe(units.reduce((sum, item) => sum + item.cents, 0));
    }
  });
  fc.assert(property);
});

test("replaceItem throws for a bad price, and changes neither the cart nor a clone", () => {
  const cart = stocked();
  expect(() => cart.replaceItem({ sku: 2, cents: 1.1 })).toThrow(/replaceItem.*minor units.* not 1\.1/);
  expect(() => cart.replaceItem({ sku: 2, cents: 2 ** 52 })).toThrow("the total of prices must be");
  cart.clone().replaceItem({ sku: 2, cents: 1 });
  expect([cart.toJSON(), cart.totalPrice, cart.revision]).toEqual([stocked().toJSON(), 360, 1]);
});
