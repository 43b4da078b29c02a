import { LEN } from "../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../protocol/types.js";
import { badNumber, checkInteger, checkOptions, checkType, refusal } from "../support/check.js";
import { INSPECT, type InspectArguments, preview } from "../support/inspect.js";
import { show } from "../support/show.js";
import { ContainerView } from "./common/container-view.js";
import { checkAgrees, checkArray, FORMAT_VERSION, openSaved, type SavedItems } from "./common/saved.js";
import { restoreItems, saveItems } from "./common/saved-items.js";
import { WalkIterator } from "./common/walk-iterator.js";

export interface ShoppingCartOptions<T> {
  /** Items with one key share a line. The default is the item itself, compared as a `Map` would. */
  readonly key?: ((item: T) => unknown) | undefined;
  /** The price of one unit in whole minor units, such as cents. A discount may be negative. The default is 0. */
  readonly price?: ((item: T) => number) | undefined;
}

export interface CartLine<T> {
  readonly item: T;
  readonly quantity: number;
}

export interface ShoppingCartJSON<T> extends SavedItems<T> {
  type: "ShoppingCart";
  version: number;
  count: number;
  quantities: number[];
}

interface Line<T> {
  readonly item: T;
  readonly price: number;
  quantity: number;
}

/** The most entries that V8 allows in a Map. */
const MAX_LINES: number = 2 ** 24;

/**
 * Items with quantities. Its length is the number of units, and iterating yields each unit.
 *
 * @example
 * const cart = new ShoppingCart<{ sku: string; cents: number }>({ key: (p) => p.sku, price: (p) => p.cents });
 * cart.addItem({ sku: "tea", cents: 450 }, 2).addItem({ sku: "jam", cents: 300 });
 * len(cart); // => 3
 * cart.totalPrice; // => 1200
 */
export class ShoppingCart<T> {
  readonly #lines: Map<unknown, Line<T>> = new Map();
  readonly #key: (item: T) => unknown;
  readonly #price: (item: T) => number;
  #size: number = 0;
  #totalPrice: number = 0;
  /** The total with every price taken as positive. While that is exact, so is any total that removals leave. */
  #worth: number = 0;

  constructor(options: ShoppingCartOptions<T> = {}) {
    checkOptions("new ShoppingCart", options, "key", "price");
    this.#key = options.key ?? ((item): unknown => item);
    this.#price = options.price ?? ((): number => 0);
  }

  /**
   * Restores what `toJSON` saved. Functions are not saved, so give the same `options` again.
   * Damaged data is a `TypeError` or `RangeError`.
   */
  static fromJSON<T = unknown>(data: unknown, options?: ShoppingCartOptions<T>): ShoppingCart<T> {
    const call = "ShoppingCart.fromJSON";
    const fields = openSaved("ShoppingCart", data);
    const items = restoreItems<T>(call, fields);
    const quantities = checkArray(call, "quantities", fields.quantities);
    checkAgrees(call, "the number of quantities", quantities.length, items.length);
    const cart = new ShoppingCart<T>(options);
    for (const [index, item] of items.entries()) {
      cart.#add(call, item, checkInteger(call, "a quantity", quantities[index], 1));
    }
    checkAgrees(call, "count", fields.count, cart.#size);
    return cart;
  }

  /** The number of units. */
  get size(): number {
    return this.#size;
  }

  /** In whole minor units. It is tracked, so O(1). */
  get totalPrice(): number {
    return this.#totalPrice;
  }

  /** Adds units. Refuses a key that the cart holds at another price. */
  addItem(item: T, quantity: number = 1): this {
    return this.#add("ShoppingCart.addItem", item, quantity);
  }

  /** Removes up to `quantity` units, and returns how many it did remove. */
  removeItem(item: T, quantity: number = 1): number {
    checkInteger("ShoppingCart.removeItem", "the quantity", quantity);
    const key = this.#key(item);
    const line = this.#lines.get(key);
    const removed = Math.min(quantity, line?.quantity ?? 0);
    if (line) this.#change(key, line, -removed);
    return removed;
  }

  /** A quantity of 0 removes the line. */
  setQuantity(item: T, quantity: number): this {
    const call = "ShoppingCart.setQuantity";
    const extra = checkInteger(call, "the quantity", quantity) - this.quantityOf(item);
    if (extra > 0) this.#add(call, item, extra);
    else this.removeItem(item, -extra);
    return this;
  }

  quantityOf(item: T): number {
    return this.#lines.get(this.#key(item))?.quantity ?? 0;
  }

  has(item: T): boolean {
    return this.#lines.has(this.#key(item));
  }

  /** Adds all of `other`, by this cart's `key` and `price`. If any line is refused, none is added. */
  merge(other: ShoppingCart<T>): this {
    const call = "ShoppingCart.merge";
    checkType(call, "the argument", "a ShoppingCart", other, other instanceof ShoppingCart);
    const lines = [...other.lines()];
    let added = 0;
    try {
      for (const { item, quantity } of lines) {
        this.#add(call, item, quantity);
        added++;
      }
    } catch (error) {
      for (const { item, quantity } of lines.slice(0, added)) this.removeItem(item, quantity);
      throw error;
    }
    return this;
  }

  clear(): void {
    this.#lines.clear();
    this.#size = this.#totalPrice = this.#worth = 0;
  }

  /** A live view of the lines, in the order in which they were first added. */
  lines(): SizedView<CartLine<T>> {
    return new ContainerView(
      () => this.#lines.size,
      () => this.#walkLines(),
    );
  }

  toJSON(): ShoppingCartJSON<T> {
    const lines = [...this.#lines.values()];
    const items = saveItems(lines.map((line) => line.item));
    const quantities = lines.map((line) => line.quantity);
    return { type: "ShoppingCart", version: FORMAT_VERSION, count: this.#size, ...items, quantities };
  }

  [LEN](): number {
    return this.#size;
  }

  [Symbol.iterator](): SizedIterator<T> {
    return new WalkIterator(this.#walkUnits(), () => this.#size);
  }

  /** @internal */
  [INSPECT](...context: InspectArguments): string {
    return preview(`ShoppingCart(${this.#size})`, this.#lines.size, this.lines(), context);
  }

  *#walkLines(): Iterator<CartLine<T>> {
    for (const { item, quantity } of this.#lines.values()) yield { item, quantity };
  }

  /** Sweeps the lines until none has a unit left, since one that was passed may have gained more. */
  *#walkUnits(): Iterator<T> {
    const yielded = new WeakMap<Line<T>, number>();
    for (let total = 0, before = -1; total < this.#size && total > before; ) {
      before = total;
      for (const line of this.#lines.values()) {
        let units = yielded.get(line) ?? 0;
        for (; units < line.quantity; units++, total++) yield line.item;
        yielded.set(line, units);
      }
    }
  }

  #add(call: string, item: T, quantity: number): this {
    checkInteger(call, "the quantity", quantity);
    const key = this.#key(item);
    const price = this.#price(item);
    if (!Number.isSafeInteger(price)) {
      throw badNumber(call, "the price", "in whole minor units (110 cents for 1.10)", price);
    }
    const line = this.#lines.get(key) ?? { item, price, quantity: 0 };
    if (line.price !== price) {
      throw new RangeError(refusal(call, `the price of ${show(key)}`, `${line.price}, as the cart holds it`, price));
    }
    if (line.quantity === 0) checkInteger(call, "the number of lines", this.#lines.size + 1, 1, MAX_LINES);
    checkInteger(call, "the total of units", this.#size + quantity);
    checkInteger(call, "the total of prices", this.#worth + Math.abs(price) * quantity);
    this.#change(key, line, quantity);
    return this;
  }

  #change(key: unknown, line: Line<T>, units: number): void {
    if (line.quantity === 0) this.#lines.set(key, line);
    line.quantity += units;
    if (line.quantity === 0) this.#lines.delete(key);
    this.#size += units;
    this.#totalPrice += units * line.price;
    this.#worth += units * Math.abs(line.price);
  }
}
