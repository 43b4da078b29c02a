import { doneResult } from "../../protocol/iterator-base.js";
import { HAS_FAILED, IS_EMPTY_FOR_NOW, ONE_SHOTS } from "../../protocol/private-hooks.js";
import { LEN, LENGTH_HINT } from "../../protocol/symbols.js";
import type { Hooks } from "../../protocol/types.js";
import { reentryError } from "../core/pass-iterator.js";
import { countEnd, countItem, type DeclaredLength, remainingOf } from "../steps/with-length.js";

const GENERATOR_PROTOTYPE: Generator = Object.getPrototypeOf(function* (): Generator<never> {}).prototype;

/** Whether `value` is a generator object to which nothing has been added that lenkit would read. */
export function isPlainGenerator<T>(value: unknown): value is Generator<T> {
  const generator = value as (Generator<T> & Hooks) | null | undefined;
  if (generator?.next !== GENERATOR_PROTOTYPE.next) return false;
  const hasHooks = generator[LEN] !== undefined || generator[LENGTH_HINT] !== undefined;
  return !hasHooks && generator[Symbol.iterator] === GENERATOR_PROTOTYPE[Symbol.iterator];
}

/**
 * Does what a `PassIterator` over `declaredPlan` would do for a plain generator. It needs no plan, pass or cursor, which
 * would be most of the cost of a short loop.
 */
export class DeclaredGenerator<T> {
  /** This is dropped at the end, so that the generator is closed at most once, and is not kept alive. */
  #generator: Generator<T> | undefined;
  readonly #declaredLength: DeclaredLength;
  #isRunning: boolean = false;
  #hasFailed: boolean = false;

  constructor(generator: Generator<T>, declaredLength: DeclaredLength) {
    this.#generator = generator;
    this.#declaredLength = declaredLength;
  }

  next(): IteratorResult<T, undefined> {
    const generator = this.#generator;
    let value: T | undefined;
    let done = true;
    if (generator !== undefined) {
      if (this.#isRunning === true) throw reentryError("next");
      this.#isRunning = true;
      try {
        const result = generator.next();
        if (result.done === true) countEnd(this.#declaredLength);
        else {
          done = false;
          value = result.value;
          countItem(this.#declaredLength);
        }
      } catch (error) {
        this.#fail(error, !done);
      }
      this.#isRunning = false;
      if (done) this.#generator = undefined;
    }
    // When the result is built in a single place, V8's escape analysis can avoid allocating it.
    return { value, done } as IteratorResult<T, undefined>;
  }

  return(): IteratorResult<T, undefined> {
    if (this.#generator && this.#isRunning) throw reentryError("return");
    this.#release()?.return?.();
    return doneResult();
  }

  [Symbol.iterator](): this {
    return this;
  }

  [LEN](): number {
    return remainingOf(this.#declaredLength);
  }

  [ONE_SHOTS](): readonly object[] {
    return this.#generator ? [this, this.#generator] : [this];
  }

  [HAS_FAILED](): boolean {
    return this.#hasFailed;
  }

  /** A generator that has ended cannot grow, so there is no reason to keep it open. */
  [IS_EMPTY_FOR_NOW](): boolean {
    return false;
  }

  #release(): Iterator<T> | undefined {
    const generator = this.#generator;
    this.#generator = undefined;
    this.#declaredLength.done = true;
    return generator;
  }

  /** A generator that has thrown or ended has closed itself. One that has too many items is still open. */
  #fail(error: unknown, isOpen: boolean): never {
    this.#hasFailed = true;
    const generator = this.#release();
    try {
      if (isOpen) generator?.return?.();
    } catch {
      // As in `for…of`, the first error is the one that is thrown.
    }
    throw error;
  }
}
