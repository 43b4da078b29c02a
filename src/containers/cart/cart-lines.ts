import { MAX_LENGTH } from "../../protocol/bounds.js";
import { checkInteger, mustBeMessage, numberError } from "../../support/check.js";
import { show } from "../../support/show.js";
import { rawOf } from "../common/reactivity.js";

export interface Line<T> {
  item: T;
  price: number;
  quantity: number;
}

/** The most entries that V8 allows in a Map. */
const MAX_LINES: number = 2 ** 24;

/** Names a line in an error message. A product that is its own key is named by its first three fields. */
export function nameOf(key: unknown): string {
  if (typeof key !== "object" || key === null) return show(key);
  const fields = Object.entries(key).slice(0, 3);
  return `{ ${fields.map(([name, value]) => `${show(name)}: ${show(value)}`).join(", ")} }`;
}

function checkPrice(call: string, key: unknown, price: number): void {
  if (Number.isSafeInteger(price)) return;
  throw numberError(call, `the price of ${nameOf(key)}`, "in whole minor units (110 cents for 1.10)", price);
}

/** A cart's lines by key, and the totals that follow from them. */
export class CartLines<T> {
  readonly byKey: Map<unknown, Line<T>> = new Map();
  units: number = 0;
  totalPrice: number = 0;
  /** The total with every price taken as positive. While this is a safe integer, so is any total after removals. */
  absoluteTotal: number = 0;

  /** Adds units, or throws and changes nothing. `mergeTarget` is a cart that these lines must also fit into. */
  add(call: string, key: unknown, item: T, price: number, quantity: number, mergeTarget?: CartLines<T>): void {
    const line = this.byKey.get(key);
    const absoluteTotal = this.absoluteTotal + Math.abs(line?.price ?? 0) * quantity;
    // Adding to an existing line at the same price is the common case, and is twice as fast without the full check.
    const isRoutine =
      line !== undefined &&
      line.price === price &&
      !mergeTarget &&
      Math.max(this.units + quantity, absoluteTotal) <= MAX_LENGTH;
    if (!isRoutine) this.check(call, key, price, quantity, mergeTarget);
    this.change(key, line ?? { item, price, quantity: 0 }, quantity);
  }

  /** Adds lines that are known to fit. */
  addAll({ byKey }: CartLines<T>): void {
    for (const [key, line] of byKey) this.change(key, this.byKey.get(key) ?? { ...line, quantity: 0 }, line.quantity);
  }

  /** Gives a line a new item and price, or throws and changes nothing. */
  replace(call: string, key: unknown, line: Line<T>, item: T, price: number): void {
    checkPrice(call, key, price);
    const { quantity } = line;
    const absoluteTotal = this.absoluteTotal - Math.abs(line.price) * quantity + Math.abs(price) * quantity;
    this.absoluteTotal = checkInteger(call, "the total of prices", absoluteTotal);
    this.totalPrice = this.totalPrice - line.price * quantity + price * quantity;
    line.price = price;
    line.item = item;
  }

  /** Returns how many units it removed. */
  remove(key: unknown, most: number): number {
    const line = this.byKey.get(key);
    const removed = Math.min(most, line?.quantity ?? 0);
    if (line) this.change(key, line, -removed);
    return removed;
  }

  /**
   * Takes over the lines of `other`, and returns whether that changed anything. A line that keeps its place is updated and not
   * added again, so that a loop over the lines does not meet it a second time.
   */
  takeOver(other: CartLines<T>): boolean {
    const wanted = [...other.byKey];
    let hasChanged = wanted.length !== this.byKey.size;
    let kept = 0;
    for (const [key, line] of this.byKey) {
      const next = wanted[kept];
      if (next && Object.is(key, next[0])) {
        const { item, price, quantity } = next[1];
        hasChanged ||= !Object.is(rawOf(item), rawOf(line.item)) || price !== line.price || quantity !== line.quantity;
        Object.assign(line, next[1]);
        kept++;
      } else {
        // A loop over the units stops at a line that has none.
        line.quantity = 0;
        this.byKey.delete(key);
        hasChanged = true;
      }
    }
    for (const [key, line] of wanted.slice(kept)) this.byKey.set(key, line);
    this.units = other.units;
    this.totalPrice = other.totalPrice;
    this.absoluteTotal = other.absoluteTotal;
    return hasChanged;
  }

  clear(): void {
    this.byKey.clear();
    this.units = this.totalPrice = this.absoluteTotal = 0;
  }

  /**
   * Yields each unit. It goes over the lines again until none has a unit left, because a visited line may gain units.
   */
  *walkUnits(): Iterator<T> {
    const yielded = new WeakMap<Line<T>, number>();
    for (let total = 0, before = -1; total < this.units && total > before; ) {
      before = total;
      for (const line of this.byKey.values()) {
        let units = yielded.get(line) ?? 0;
        for (; units < line.quantity; units++, total++) yield line.item;
        yielded.set(line, units);
      }
    }
  }

  private check(call: string, key: unknown, price: number, quantity: number, mergeTarget?: CartLines<T>): void {
    checkPrice(call, key, price);
    const held = this.byKey.get(key) ?? mergeTarget?.byKey.get(key);
    if (held && held.price !== price) {
      throw new RangeError(
        mustBeMessage(call, `the price of ${nameOf(key)}`, `${held.price}, as the cart holds it`, price),
      );
    }
    if (!held)
      checkInteger(call, "the number of lines", this.byKey.size + (mergeTarget?.byKey.size ?? 0) + 1, 1, MAX_LINES);
    checkInteger(call, "the total of units", this.units + (mergeTarget?.units ?? 0) + quantity);
    checkInteger(
      call,
      "the total of prices",
      this.absoluteTotal + (mergeTarget?.absoluteTotal ?? 0) + Math.abs(price) * quantity,
    );
  }

  private change(key: unknown, line: Line<T>, units: number): void {
    line.quantity += units;
    if (line.quantity === 0) this.byKey.delete(key);
    else if (line.quantity === units) this.byKey.set(key, line);
    this.units += units;
    this.totalPrice += units * line.price;
    this.absoluteTotal += units * Math.abs(line.price);
  }
}
