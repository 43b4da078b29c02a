import { checkArrayLength } from "../../protocol/check-finite.js";
import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { checkInteger, checkOptions, checkType } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { reasonOf } from "../../support/show.js";
import { Container, change, readBehindProxy, unproxied } from "../common/container.js";
import { ContainerView } from "../common/container-view.js";
import { Listeners } from "../common/listeners.js";
import { rawOf } from "../common/reactivity.js";
import { checkArray, checkMatches, FORMAT_VERSION, openSaved, type SavedItems } from "../common/saved.js";
import { restoreItems, saveItems } from "../common/saved-items.js";
import { WalkIterator } from "../common/walk-iterator.js";
import { Cart } from "./cart.js";
import { type CartLines, nameOf } from "./cart-lines.js";

/** The options of a `ShoppingCart`. */
export interface ShoppingCartOptions<T> {
  /**
   * Identifies a product. Items with the same key share a line, and keys are compared as in a `Map`. Default: the item
   * itself.
   */
  readonly key?: ((item: T) => unknown) | undefined;
  /** Returns the price of one unit in whole minor units, such as cents. A discount may be negative. Default: 0. */
  readonly price?: ((item: T) => number) | undefined;
}

/** One line of a cart. */
export interface CartLine<T> {
  /** The item that was added first for this line, or that `replaceItem` was last given. */
  readonly item: T;
  /** The number of units, which is at least 1. */
  readonly quantity: number;
}

/** A saved cart, as `ShoppingCart.toJSON` returns it. `items` holds one item for each line. */
export interface ShoppingCartJSON<T> extends SavedItems<T> {
  /** The class that saved the data. */
  type: "ShoppingCart";
  /** The version of the saved format. */
  version: number;
  /** The number of units. */
  count: number;
  /** The quantity of each line. */
  quantities: number[];
}

function* linesOf<T>({ byKey }: CartLines<T>): Iterator<CartLine<T>> {
  for (const { item, quantity } of byKey.values()) yield { item, quantity };
}

class LinesView<T> extends ContainerView<CartLine<T>, ShoppingCart<T>> {
  get size(): number {
    return this.owner._lenkit.byKey.size;
  }

  [Symbol.iterator](): SizedIterator<CartLine<T>> {
    return new WalkIterator(linesOf(this.owner._lenkit), () => this.size);
  }
}

/** Runs `edit`, and then calls the listeners if it changed the cart. By then, Vue has heard of the change too. */
function notifying<T, R>(cart: ShoppingCart<T>, edit: () => R): R {
  const state = unproxied(cart)._lenkit;
  const { version } = state;
  const result = edit();
  if (state.version !== version) state.listeners?.notify();
  return result;
}

/**
 * Returns the key and price of a saved item. The item may have left the catalogue since it was saved, and the error
 * that a callback then throws seldom names the item, so this adds the name.
 */
function identify<T>(call: string, cart: Cart<T>, item: T): [key: unknown, price: number] {
  let key: unknown = item;
  try {
    key = cart.keyOf(item);
    return [key, cart.priceOf(item)];
  } catch (cause) {
    const Failure = cause instanceof RangeError ? RangeError : cause instanceof TypeError ? TypeError : Error;
    throw new Failure(`Cannot call ${call}(): ${nameOf(key)} could not be priced (${reasonOf(cause)})`, { cause });
  }
}

/**
 * A collection of items with quantities and prices. Its length is the number of units, and iterating yields each unit.
 *
 * @example
 * const cart = new ShoppingCart<{ sku: string; cents: number }>({ key: (p) => p.sku, price: (p) => p.cents });
 * cart.addItem({ sku: "tea", cents: 450 }, 2).addItem({ sku: "jam", cents: 300 });
 * len(cart); // => 3
 * cart.totalPrice; // => 1200
 */
export class ShoppingCart<T> extends Container {
  readonly #cart: Cart<T>;

  /** Creates an empty cart. */
  constructor(options: ShoppingCartOptions<T> = {}) {
    checkOptions("new ShoppingCart", options, "key", "price");
    super();
    this.#cart = new Cart({ key: options.key, price: options.price });
  }

  /**
   * Restores a cart from what `toJSON` returned. Functions are not saved, so give the same `options` again.
   *
   * @throws `TypeError` or `RangeError` if the data is damaged.
   */
  static fromJSON<T = unknown>(data: unknown, options?: ShoppingCartOptions<T>): ShoppingCart<T> {
    const call = "ShoppingCart.fromJSON";
    const fields = openSaved("ShoppingCart", data);
    const items = restoreItems<T>(call, fields);
    const quantities = checkArray(call, "quantities", fields.quantities);
    checkMatches(call, "the number of quantities", quantities.length, items.length);
    const cart = new ShoppingCart<T>(options);
    const state = cart._lenkit;
    for (const [index, item] of items.entries()) {
      const quantity = checkInteger(call, "a quantity", quantities[index], 1);
      const [key, price] = identify(call, state, item);
      state.add(call, key, item, price, quantity);
    }
    checkMatches(call, "count", fields.count, state.units);
    return cart;
  }

  /** @internal */
  get _lenkit(): Cart<T> {
    return #cart in this ? this.#cart : readBehindProxy(this as this).#cart;
  }

  /** The number of units. */
  get size(): number {
    return this._lenkit.units;
  }

  /** The price of all the units, in whole minor units. O(1). */
  get totalPrice(): number {
    return this._lenkit.totalPrice;
  }

  /** A number that rises with each call that changes the cart. */
  get revision(): number {
    return this._lenkit.version;
  }

  /**
   * Calls `listener` after each change, and returns a function that unsubscribes it. `subscribe` is bound to the cart
   * and keeps its identity, so it can be given to React's `useSyncExternalStore`.
   *
   * @example
   * const cart = new ShoppingCart<string>();
   * const sizes: number[] = [];
   * const stop = cart.subscribe(() => sizes.push(len(cart)));
   * cart.addItem("tea", 2).addItem("jam");
   * stop();
   * sizes; // => [2, 3]
   */
  get subscribe(): (listener: () => void) => () => void {
    const cart = unproxied(this).#cart;
    cart.listeners ??= new Listeners("ShoppingCart.subscribe");
    return cart.listeners.subscribe;
  }

  /**
   * Adds units of `item`, and returns this cart.
   *
   * @param quantity - Default: 1.
   * @throws `RangeError` if the quantity or the price is not a whole number, or if the cart holds this key at another
   * price. Use `replaceItem` to change a price.
   */
  addItem(item: T, quantity: number = 1): this {
    const call = "ShoppingCart.addItem";
    // With no Proxy and no listener, there is nobody to tell, and the direct call is several times faster.
    if (#cart in this && !this.#cart.listeners) this.#cart.addItem(call, item, quantity);
    else notifying(this, () => change(this, "addItem", call, item, quantity));
    return this;
  }

  /**
   * Removes up to `quantity` units of `item`, and returns how many it removed.
   *
   * @param quantity - `Infinity` removes the line. Default: 1.
   */
  removeItem(item: T, quantity: number = 1): number {
    if (quantity !== Infinity) checkInteger("ShoppingCart.removeItem", "the quantity", quantity);
    if (#cart in this && !this.#cart.listeners) return this.#cart.removeItem(item, quantity);
    return notifying(this, () => change(this, "removeItem", item, quantity));
  }

  /**
   * Sets the number of units of `item`, and returns this cart. A quantity of 0 removes the line.
   *
   * @throws `RangeError` if `quantity` is negative or not an integer.
   */
  setQuantity(item: T, quantity: number): this {
    const call = "ShoppingCart.setQuantity";
    const extra = checkInteger(call, "the quantity", quantity) - unproxied(this).quantityOf(item);
    if (extra > 0) notifying(this, () => change(this, "addItem", call, item, extra));
    else this.removeItem(item, -extra);
    return this;
  }

  /**
   * Gives the line that has the key of `item` this item's data and price, for example after a price has changed. The
   * line keeps its quantity and its position. It returns whether there was such a line.
   *
   * @throws `RangeError` if the new price is not a whole number.
   */
  replaceItem(item: T): boolean {
    return notifying(this, () => change(this, "replaceItem", item));
  }

  /** Returns the number of units that have the key of `item`. */
  quantityOf(item: T): number {
    return this._lenkit.byKey.get(this._lenkit.keyOf(item))?.quantity ?? 0;
  }

  /** Returns the line whose key is `key`, or `undefined`. Use it where you know only a product's id. O(1). */
  lineFor(key: unknown): CartLine<T> | undefined {
    const line = this._lenkit.byKey.get(rawOf(key));
    return line && { item: line.item, quantity: line.quantity };
  }

  /** Tests whether the cart has a line with the key of `item`. */
  has(item: T): boolean {
    return this._lenkit.byKey.has(this._lenkit.keyOf(item));
  }

  /**
   * Adds every line of `other`, using this cart's `key` and `price`. It returns this cart.
   *
   * @throws `RangeError` where `addItem` would. No line is added then.
   */
  merge(other: ShoppingCart<T>): this {
    const call = "ShoppingCart.merge";
    checkType(call, "the argument", "a ShoppingCart", other, other instanceof ShoppingCart);
    notifying(this, () => change(this, "merge", call, other.lines().toArray()));
    return this;
  }

  /**
   * Makes this cart hold the lines of `other`, in their order, using this cart's `key` and `price`. It is one change, so
   * listeners are called once, or not at all if the lines are the same already. It returns this cart.
   *
   * @throws `RangeError` where `addItem` would for an empty cart. Nothing changes then.
   * @example
   * const cart = new ShoppingCart<string>({ price: () => 450 }).addItem("tea");
   * const saved = new ShoppingCart<string>().addItem("jam", 2).toJSON();
   * cart.replaceLines(ShoppingCart.fromJSON(saved)).totalPrice; // => 900
   */
  replaceLines(other: ShoppingCart<T>): this {
    const call = "ShoppingCart.replaceLines";
    checkType(call, "the argument", "a ShoppingCart", other, other instanceof ShoppingCart);
    notifying(this, () => change(this, "replaceLines", call, other.lines().toArray()));
    return this;
  }

  /** Removes every line. */
  clear(): void {
    notifying(this, () => change(this, "clear"));
  }

  /** Returns a new cart with the same lines and options, and no listeners. */
  clone(): ShoppingCart<T> {
    const copy = new ShoppingCart(this._lenkit.options);
    copy._lenkit.addAll(this._lenkit);
    return copy;
  }

  /** Returns a live view of the lines, in the order in which they were first added. */
  lines(): SizedView<CartLine<T>> & { toArray(): CartLine<T>[] } {
    return new LinesView(this);
  }

  /**
   * Returns an array that has each line's item once for each unit.
   *
   * @throws `RangeError` if there are more than 100 million units.
   */
  toArray(): T[] {
    const { units, byKey } = this._lenkit;
    checkArrayLength("ShoppingCart.toArray", units);
    const items = new Array<T>(units);
    let index = 0;
    for (const { item, quantity } of byKey.values()) for (let unit = 0; unit < quantity; unit++) items[index++] = item;
    return items;
  }

  /** Returns the items and quantities as plain data for `fromJSON`. */
  toJSON(): ShoppingCartJSON<T> {
    const lines = [...this._lenkit.byKey.values()];
    const items = saveItems(lines.map((line) => line.item));
    const quantities = lines.map((line) => line.quantity);
    return { type: "ShoppingCart", version: FORMAT_VERSION, count: this._lenkit.units, ...items, quantities };
  }

  /** Returns `size`. `len` calls this. */
  [LEN](): number {
    return this._lenkit.units;
  }

  /** Yields each line's item once for each unit. */
  [Symbol.iterator](): SizedIterator<T> {
    return new WalkIterator(this._lenkit.walkUnits(), () => this._lenkit.units);
  }

  /** @internal */
  override [CONTENTS](): unknown {
    return [...this.lines()];
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`ShoppingCart(${this._lenkit.units})`, this._lenkit.byKey.size, this.lines(), context);
  }
}
