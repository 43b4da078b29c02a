import * as lenkit from "lenkit";
import { describe, expect, test } from "vitest";

const { len, ShoppingCart } = lenkit;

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
