import { watchItemsOf } from "../../interop/async-reader.js";
import { KeyedIterator, openIterator } from "../../interop/keyed-iterator.js";
import { oneShotsOf } from "../../interop/one-shots.js";
import { TrackedIterator } from "../../protocol/iterator-base.js";
import { isIndexable } from "../../protocol/predicates.js";
import { HAS_RANDOM_ACCESS, type PrivateHooks, SEEK, SEEKS_ONCE } from "../../protocol/private-hooks.js";
import { tryLen } from "../../protocol/read-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { hasMethod, overridesArrayMethod } from "../../support/shape.js";
import { type Cursor, EMPTY_FOR_NOW, type Pulled } from "../core/cursor.js";
import { NO_SEEK, type Plan, RANDOM_ACCESS, SEEK_ONCE, type Seekability } from "../core/plan.js";
import { ForeignCursor, foreignPlan } from "./foreign.js";

interface At<T> {
  at(index: number): T;
}

class IterableCursor<T> extends ForeignCursor<Iterable<T>> implements Cursor<T> {
  #iterator: Iterator<T> | undefined;
  /** The iterator's `next` method. It is looked up once, as `for…of` does. */
  #next: Iterator<T>["next"] | undefined;
  /** The same iterator, if it is over a `Set` or a `Map`. V8 inlines a direct call of its `next`, but not one through `call`. */
  #keyed: KeyedIterator<T> | undefined;
  #readsByIndex: boolean = false;

  pull(): Pulled<T> {
    if (this.#readsByIndex) return this.#pullByIndex();
    try {
      if (!this.#next) this.#start();
      if (this.pass.isReadingAhead && this.remainder.isEmptyForNow()) return EMPTY_FOR_NOW;
      const keyed = this.#keyed;
      return this.unwrap(keyed === undefined ? (this.#next as Iterator<T>["next"]).call(this.#iterator) : keyed.next());
    } catch (error) {
      this.markFinished();
      throw error;
    }
  }

  /** One of lenkit's containers seeks with its own iterator, and then goes on iterating. Any other is read by index. */
  seek(position: number): void {
    // `reversed` and `shuffle` seek for every item, so the iterator of their first seek is tried first.
    const open = this.done ? undefined : (this.#iterator as PrivateHooks | undefined);
    if (open?.[SEEK]) return void open[SEEK](position);
    if (!this.#readsByIndex && this.#seekWithIterator(position)) return;
    this.close();
    this.#iterator = undefined;
    this.done = false;
    this.#readsByIndex = true;
    this.remainder.restartAt(position);
  }

  protected open(): object {
    this.#iterator = openIterator(this.source);
    return this.#iterator;
  }

  protected closeIterator(): void {
    this.#iterator?.return?.();
  }

  protected override hasCertainLength(): boolean {
    return this.#readsByIndex || this.#iterator instanceof TrackedIterator || isBuiltinCollection(this.source);
  }

  #seekWithIterator(position: number): boolean {
    const seeksOnce = hasMethod(this.source, SEEKS_ONCE);
    if (!seeksOnce && !hasMethod(this.source, HAS_RANDOM_ACCESS)) return false;
    if (!this.#next || this.done) this.#start();
    const iterator = this.#iterator as Iterator<T> & PrivateHooks;
    if (iterator[SEEK]) iterator[SEEK](position);
    // A subclass may have an iterator of its own, whose order only iterating can show.
    else if (seeksOnce) while (this.remainder.taken < position && !iterator.next().done) this.remainder.taken++;
    return seeksOnce || SEEK in iterator;
  }

  #start(): void {
    this.done = false;
    this.begin();
    this.#next = (this.#iterator as Iterator<T>).next;
    this.#keyed = this.#iterator instanceof KeyedIterator ? this.#iterator : undefined;
  }

  #pullByIndex(): Pulled<T> {
    return this.remainder.taken < (tryLen(this.source) ?? 0)
      ? (this.source as unknown as At<T>).at(this.remainder.taken++)
      : this.pass.noItem;
  }
}

function hasItemAt(source: At<unknown>, index: number): boolean {
  try {
    return source.at(index) !== undefined;
  } catch {
    return false;
  }
}

function startsWith(source: Iterable<unknown>, item: unknown): boolean {
  for (const first of source) return Object.is(first, item);
  return false;
}

/** Whether `source` is a kind of array that has an iterator of its own, but only the standard `at`. */
function hasIteratorUnknownToAt(source: object): boolean {
  if (!Array.isArray(source) && !ArrayBuffer.isView(source)) return false;
  return overridesArrayMethod(source, Symbol.iterator) && !overridesArrayMethod(source, "at");
}

/**
 * Whether `source.at` can replace iterating. Seeking relies on the length, so the length of another library's
 * collection is first checked against its `at`: there must be a last item, and no item after it (unless `at` answers
 * for any index at all). Without `Symbol.len`, its `at` may mean something else, such as the values of a `Map`, so
 * `at(0)` must also be the first item. A collection that fails a check is iterated.
 */
function hasReliableAt(source: object): boolean {
  if (!isIndexable(source)) return false;
  if (hasMethod(source, HAS_RANDOM_ACCESS)) return true;
  if (hasIteratorUnknownToAt(source)) return false;
  const length = tryLen(source) as number;
  if (length > 0 && !hasItemAt(source, length - 1)) return false;
  if (length > 0 && !hasMethod(source, LEN) && !startsWith(source as Iterable<unknown> & typeof source, source.at(0)))
    return false;
  return !hasItemAt(source, length) || hasItemAt(source, Number.MAX_SAFE_INTEGER);
}

function seekabilityOf(source: object): Seekability {
  if (hasMethod(source, SEEKS_ONCE)) return SEEK_ONCE;
  return hasReliableAt(source) ? RANDOM_ACCESS : NO_SEEK;
}

function isBuiltinCollection(source: unknown): boolean {
  return (typeof source === "string" || source instanceof Set || source instanceof Map) && !hasMethod(source, LEN);
}

export function iterablePlan<T>(source: Iterable<T>): Plan<T> {
  const oneShots = oneShotsOf(source);
  const plan = foreignPlan(source, oneShots, (pass) => new IterableCursor(source, oneShots, pass));
  plan.watch = (): void => watchItemsOf(source);
  if (oneShots.length > 0) return plan;
  plan.seekability = (): Seekability => seekabilityOf(source);
  plan.previewable = isBuiltinCollection(source);
  return plan;
}
