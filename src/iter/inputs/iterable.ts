import { watchItemsOf } from "../../interop/async-reader.js";
import { oneShotsOf } from "../../interop/one-shots.js";
import { isIndexable } from "../../protocol/predicates.js";
import { JUMPS } from "../../protocol/private-hooks.js";
import { tryLen } from "../../protocol/read-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { hasMethod } from "../../support/shape.js";
import { type Cursor, END, type Pulled } from "../core/cursor.js";
import { ANYWHERE, NOWHERE, sourceView, type View } from "../core/plan.js";
import { ForeignCursor, foreignTraits } from "./foreign.js";

interface At<T> {
  at(index: number): T;
}

class IterableCursor<T> extends ForeignCursor<Iterable<T>> implements Cursor<T> {
  #iterator: Iterator<T> | undefined;
  /** Read once, as the language reads it. */
  #next: Iterator<T>["next"] | undefined;
  #jumped: boolean = false;

  pull(): Pulled<T> {
    if (this.#jumped) return this.#pullByIndex();
    try {
      if (!this.#next) {
        this.begin();
        this.#next = (this.#iterator as Iterator<T>).next;
      }
      return this.unwrap(this.#next.call(this.#iterator));
    } catch (error) {
      this.finish();
      throw error;
    }
  }

  seek(position: number): void {
    this.close();
    this.#iterator = undefined;
    this.done = false;
    this.#jumped = true;
    this.remainder.rewind(position);
  }

  protected open(): object {
    this.#iterator = this.source[Symbol.iterator]();
    return this.#iterator;
  }

  protected stop(): void {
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
 * Jumping relies on the length, so a stranger's is first checked against its own `at`: there must be a last item, and
 * none after it (unless `at` answers for any index at all). One that fails is iterated instead.
 */
function canJump(source: object): boolean {
  if (!isIndexable(source)) return false;
  if (hasMethod(source, JUMPS)) return true;
  const length = tryLen(source) as number;
  if (length > 0 && !hasItemAt(source, length - 1)) return false;
  return !hasItemAt(source, length) || hasItemAt(source, Number.MAX_SAFE_INTEGER);
}

function isBuiltinCollection(source: unknown): boolean {
  return !hasMethod(source, LEN) && (typeof source === "string" || source instanceof Set || source instanceof Map);
}

export function iterableView<T>(source: Iterable<T>): View<T> {
  const oneShots = oneShotsOf(source);
  const plain = isBuiltinCollection(source);
  return sourceView((pass) => new IterableCursor(source, oneShots, pass), {
    ...foreignTraits(source, oneShots),
    reach: () => (oneShots.length === 0 && canJump(source) ? ANYWHERE : NOWHERE),
    plain,
    watch: () => watchItemsOf(source),
  });
}
