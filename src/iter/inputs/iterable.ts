import { watchItemsOf } from "../../interop/async-reader.js";
import { oneShotsOf } from "../../interop/one-shots.js";
import { isIndexable } from "../../protocol/predicates.js";
import { HAS_RANDOM_ACCESS } from "../../protocol/private-hooks.js";
import { tryLen } from "../../protocol/read-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { hasMethod } from "../../support/shape.js";
import { type Cursor, END, type Pulled } from "../core/cursor.js";
import { NO_SEEK, type Plan, RANDOM_ACCESS, type Seekability } from "../core/plan.js";
import { ForeignCursor, foreignPlan } from "./foreign.js";

interface At<T> {
  at(index: number): T;
}

class IterableCursor<T> extends ForeignCursor<Iterable<T>> implements Cursor<T> {
  #iterator: Iterator<T> | undefined;
  /** The iterator's `next` method. It is looked up once, as `for…of` does. */
  #next: Iterator<T>["next"] | undefined;
  #readsByIndex: boolean = false;

  pull(): Pulled<T> {
    if (this.#readsByIndex) return this.#pullByIndex();
    try {
      if (!this.#next) {
        this.begin();
        this.#next = (this.#iterator as Iterator<T>).next;
      }
      return this.unwrap(this.#next.call(this.#iterator));
    } catch (error) {
      this.markFinished();
      throw error;
    }
  }

  seek(position: number): void {
    this.close();
    this.#iterator = undefined;
    this.done = false;
    this.#readsByIndex = true;
    this.remainder.restartAt(position);
  }

  protected open(): object {
    this.#iterator = this.source[Symbol.iterator]();
    return this.#iterator;
  }

  protected closeIterator(): void {
    this.#iterator?.return?.();
  }

  #pullByIndex(): Pulled<T> {
    return this.remainder.taken < (tryLen(this.source) ?? 0)
      ? (this.source as unknown as At<T>).at(this.remainder.taken++)
      : END;
  }
}

function hasItemAt(source: At<unknown>, index: number): boolean {
  try {
    return source.at(index) !== undefined;
  } catch {
    return false;
  }
}

/**
 * Whether `source.at` can replace iterating. Seeking relies on the length, so the length of another library's
 * collection is first checked against its `at`: there must be a last item, and no item after it (unless `at` answers
 * for any index at all). A collection that fails the check is iterated.
 */
function hasReliableAt(source: object): boolean {
  if (!isIndexable(source)) return false;
  if (hasMethod(source, HAS_RANDOM_ACCESS)) return true;
  const length = tryLen(source) as number;
  if (length > 0 && !hasItemAt(source, length - 1)) return false;
  return !hasItemAt(source, length) || hasItemAt(source, Number.MAX_SAFE_INTEGER);
}

function isBuiltinCollection(source: unknown): boolean {
  return (typeof source === "string" || source instanceof Set || source instanceof Map) && !hasMethod(source, LEN);
}

export function iterablePlan<T>(source: Iterable<T>): Plan<T> {
  const oneShots = oneShotsOf(source);
  const plan = foreignPlan(source, oneShots, (pass) => new IterableCursor(source, oneShots, pass));
  plan.watch = (): void => watchItemsOf(source);
  if (oneShots.length > 0) return plan;
  plan.seekability = (): Seekability => (hasReliableAt(source) ? RANDOM_ACCESS : NO_SEEK);
  plan.previewable = isBuiltinCollection(source);
  return plan;
}
