import { checkInteger } from "../../support/check.js";
import type { Listeners } from "../common/listeners.js";
import { rawOf } from "../common/reactivity.js";
import { CartLines, type Line } from "./cart-lines.js";

interface Callbacks<T> {
  readonly key?: ((item: T) => unknown) | undefined;
  readonly price?: ((item: T) => number) | undefined;
}

/** What a `ShoppingCart` holds: its lines, its options and its listeners. Each method here changes it at most once. */
export class Cart<T> extends CartLines<T> {
  version: number = 0;
  listeners: Listeners | undefined = undefined;

  constructor(readonly options: Callbacks<T>) {
    super();
  }

  keyOf(item: T): unknown {
    const { key } = this.options;
    return rawOf(key ? key(item) : item);
  }

  priceOf(item: T): number {
    const { price } = this.options;
    return price ? price(item) : 0;
  }

  addItem(call: string, item: T, quantity: number): void {
    checkInteger(call, "the quantity", quantity);
    this.add(call, this.keyOf(item), item, this.priceOf(item), quantity);
    if (quantity > 0) this.version++;
  }

  removeItem(item: T, quantity: number): number {
    const removed = this.remove(this.keyOf(item), quantity);
    if (removed > 0) this.version++;
    return removed;
  }

  replaceItem(item: T): boolean {
    const key = this.keyOf(item);
    const line = this.byKey.get(key);
    if (!line) return false;
    this.replace("ShoppingCart.replaceItem", key, line, item, this.priceOf(item));
    this.version++;
    return true;
  }

  merge(call: string, lines: Iterable<Omit<Line<T>, "price">>): void {
    const checked = this.priced(call, lines, this);
    this.addAll(checked);
    if (checked.units > 0) this.version++;
  }

  replaceLines(call: string, lines: Iterable<Omit<Line<T>, "price">>): void {
    if (this.takeOver(this.priced(call, lines))) this.version++;
  }

  override clear(): void {
    if (this.units > 0) this.version++;
    super.clear();
  }

  /** Gives `lines` this cart's keys and prices, without changing this cart. It throws if one of them fails. */
  private priced(call: string, lines: Iterable<Omit<Line<T>, "price">>, mergeTarget?: CartLines<T>): CartLines<T> {
    const checked = new CartLines<T>();
    for (const { item, quantity } of lines) {
      checked.add(call, this.keyOf(item), item, this.priceOf(item), quantity, mergeTarget);
    }
    return checked;
  }
}
