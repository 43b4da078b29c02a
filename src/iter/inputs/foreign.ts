// What the sync and async cursors over another library's iterable share. They ask the iterable for its length, but
// never rely on the answer: they end when its iterator ends.

import { Remainder } from "../../interop/remainder.js";
import { type Bounds, EMPTY, UNKNOWN } from "../../protocol/bounds.js";
import { certainQuery, type Query } from "../../protocol/query.js";
import { tryLen } from "../../protocol/read-hooks.js";
import { LEN } from "../../protocol/symbols.js";
import { checkType } from "../../support/check.js";
import { hasMethod } from "../../support/shape.js";
import { END, type Pulled } from "../core/cursor.js";
import type { Pass } from "../core/pass.js";
import { type Draft, type Plan, sourcePlan } from "../core/plan.js";

/** How many items of a source that is probably a collection are kept, in case it proves to be one-shot. */
const PROBE_BUFFER_SIZE: number = 10_000;

/** An iterable that is neither known to be one-shot nor sized could be either one-shot or repeatable. */
function probeBufferSizeOf(source: object, oneShots: readonly object[]): number {
  const isKnown =
    oneShots.length > 0 || hasMethod(source, LEN) || Object(source) !== source || tryLen(source) !== undefined;
  if (isKnown) return 0;
  return "next" in source ? Infinity : PROBE_BUFFER_SIZE;
}

/** The plan of another library's iterable. */
export function foreignPlan<T>(source: object, oneShots: readonly object[], open: Plan<T>["open"]): Draft<T> {
  const plan = sourcePlan(open);
  plan.oneShots = (): readonly object[] => oneShots;
  plan.probeBufferSize = (): number => probeBufferSizeOf(source, oneShots);
  return plan;
}

export abstract class ForeignCursor<S extends object> {
  protected done: boolean = false;
  protected readonly remainder: Remainder;
  /** The object by which the pass avoids closing twice: the source if it is one-shot, and otherwise its iterator. */
  #identity: object | undefined;

  constructor(
    protected readonly source: S,
    private readonly oneShots: readonly object[],
    protected readonly pass: Pass,
  ) {
    this.remainder = new Remainder(source, oneShots.length > 0);
  }

  /** Gets the source's iterator. */
  protected abstract open(): object;
  protected abstract closeIterator(): void;

  bounds(query: Query): Bounds {
    if (this.done) return EMPTY;
    return query === certainQuery && !this.hasCertainLength() ? UNKNOWN : this.remainder.bounds(query);
  }

  /** A one-shot source is closed even if it was never pulled. Any other source has nothing open before a pull. */
  close(): void {
    if (this.done) return;
    this.done = true;
    const isOneShot = this.oneShots.includes(this.source);
    if (isOneShot ? !this.pass.markClosed(this.source) : !this.#identity && this.oneShots.length === 0) return;
    const identity = this.#identity ?? this.open();
    if (isOneShot || this.pass.markClosed(identity)) this.closeIterator();
  }

  /** Whether the source cannot be wrong about its own length, as a built-in collection or a container of lenkit cannot. */
  protected hasCertainLength(): boolean {
    return false;
  }

  protected begin(): void {
    const iterator = this.open();
    this.#identity = this.oneShots.includes(this.source) ? this.source : iterator;
    this.remainder.useIterator(iterator);
  }

  /** Returns the item in a result of the iterator's `next`, or END. */
  protected unwrap<T>(result: IteratorResult<T>): Pulled<T> {
    if (typeof result !== "object" || result === null) {
      checkType("next", "what a source's iterator returns", "an object", result, Object(result) === result);
    }
    if (result.done) {
      this.markFinished();
      return END;
    }
    this.remainder.taken++;
    return result.value;
  }

  /** Records that the iterator has ended or thrown. By the iteration protocol, it must then not be closed. */
  protected markFinished(): void {
    this.done = true;
    if (this.#identity) this.pass.markClosed(this.#identity);
  }
}
