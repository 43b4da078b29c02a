import { LEN } from "../../protocol/symbols.js";
import { checkInteger } from "../../support/check.js";
import { DISPOSE, type Disposes } from "../../support/dispose.js";
import { PassIterator } from "../core/pass-iterator.js";
import { DEFAULT_TRAITS, PLAN, type Plan, type Traits } from "../core/plan.js";
import { iterablePlan } from "../inputs/iterable.js";
import { asIterable, planOf } from "../inputs/plan-of.js";
import { Seq } from "../seq.js";
import { UNPROXIED } from "../sequence.js";
import { type DeclaredLength, declaredPlan, remainingOf } from "../steps/with-length.js";
import { DeclaredGenerator, isPlainGenerator } from "./declared-generator.js";

const CALL: string = "new GeneratorLen";

/** The base class gets this in place of a plan. It passes the check in that constructor, and is never read afterwards. */
const NOT_YET_BUILT: Traits = DEFAULT_TRAITS;

/**
 * Gives a length to a one-shot iterator, such as a generator. It is an iterator itself, and its length is the number of
 * items that remain. If the source has more or fewer items than declared, iterating throws a `LengthMismatchError`.
 *
 * @example
 * function* letters() {
 *   yield* "abc";
 * }
 * const sized = new GeneratorLen(letters(), 3);
 * sized.next();
 * len(sized); // => 2
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the class has the method
export class GeneratorLen<T> extends Seq<T, "exact"> {
  readonly #declaredLength: DeclaredLength;
  readonly #iterator: PassIterator<T> | DeclaredGenerator<T>;
  #plan: Plan<T> | undefined;

  /**
   * Wraps `iterator`, and declares that it will yield `length` items.
   *
   * @throws `RangeError` if `length` is negative or not an integer.
   */
  constructor(iterator: Iterator<T> | Iterable<T>, length: number) {
    const source = isPlainGenerator(iterator) ? undefined : planOf<T>(CALL, "the iterator", asIterable(iterator));
    const declaredLength = { total: checkInteger(CALL, "the length", length), consumed: 0, done: false };
    const inner = source
      ? new PassIterator(declaredPlan(source, () => declaredLength))
      : new DeclaredGenerator(iterator as Generator<T>, declaredLength);
    super(NOT_YET_BUILT as Plan<T>);
    this.#declaredLength = declaredLength;
    this.#iterator = inner;
  }

  /** @internal A plain loop needs no plan, so the plan is built when a step first asks for it. */
  override get [PLAN](): Plan<T> {
    const self = this[UNPROXIED]();
    self.#plan ??= iterablePlan(self.#iterator);
    return self.#plan;
  }

  /** The declared length, including the items that have been consumed. */
  get total(): number {
    return this[UNPROXIED]().#declaredLength.total;
  }

  /** The number of items that have been yielded. */
  get consumed(): number {
    return this[UNPROXIED]().#declaredLength.consumed;
  }

  /**
   * Declares a new total, for work that grows or shrinks.
   *
   * @throws `RangeError` if `total` is less than `consumed`.
   */
  setTotal(total: number): void {
    this[UNPROXIED]().#declaredLength.total = checkInteger("GeneratorLen.setTotal", "the total", total, this.consumed);
  }

  /**
   * Consumes the next item.
   *
   * @throws `LengthMismatchError` if the source has more or fewer items than `total`.
   */
  next(): IteratorResult<T, undefined> {
    // Going straight to the field, where there is no proxy, spares each item a call.
    return #iterator in this ? this.#iterator.next() : (this as this)[UNPROXIED]().next();
  }

  /** Closes the source. The length is 0 from then on. */
  return<R = undefined>(value?: R): IteratorReturnResult<R> {
    this[UNPROXIED]().#iterator.return();
    return { value: value as R, done: true };
  }

  /** Returns this iterator. */
  override [Symbol.iterator](): this {
    return this;
  }

  /** @internal Reading the record directly is several times faster than opening a cursor to ask it. */
  override [LEN](): number {
    return remainingOf(this[UNPROXIED]().#declaredLength);
  }

  /** @internal */
  [DISPOSE](): void {
    this.return();
  }
}

// biome-ignore lint/correctness/noUnusedVariables: it merges with the class
export interface GeneratorLen<T> extends Disposes {}
