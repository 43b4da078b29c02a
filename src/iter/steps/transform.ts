import { type Bounds, EMPTY, exactLength, exactly, plus, UNKNOWN } from "../../protocol/bounds.js";
import { FELL_SHORT } from "../../protocol/private-hooks.js";
import { currentQuery, noIoQuery, type Query } from "../../protocol/query.js";
import { checkFunction, checkInteger, checkOptions } from "../../support/check.js";
import { tryEach } from "../../support/try-each.js";
import { type Cursor, END, isSentinel, type Pulled, StepCursor } from "../core/cursor.js";
import { iterate } from "../core/iterate.js";
import { LengthMismatchError } from "../core/length-mismatch-error.js";
import type { Pass } from "../core/pass.js";
import { type AnyIterator, depthAbove, derivePlan, noSeek, type Plan, unstartedCursor } from "../core/plan.js";
import { sourceOf } from "./source-of.js";

/** The options of `transform`. */
export interface TransformOptions {
  /**
   * Returns how many items the step yields for `n` items. A pass that disagrees throws a `LengthMismatchError`.
   * Default: the length is unknown.
   */
  readonly length?: ((n: number) => number) | undefined;
}

/** The input of a user's step. It tracks its whole length, including the items already pulled, for the length rule. */
class InputCursor<T> extends StepCursor<T, T> {
  #taken: number = 0;
  /** The whole length, recorded when the input ends or is closed. */
  #finalLength: Bounds | undefined;

  constructor(
    private readonly plan: Plan<T>,
    pass: Pass,
  ) {
    super(plan.open(pass));
  }

  pull(): Pulled<T> {
    const item = this.source.pull();
    if (!isSentinel(item)) this.#taken++;
    else if (item === END) this.#finalLength = exactly(this.#taken);
    return item;
  }

  bounds(query: Query): Bounds {
    return this.source.bounds(query);
  }

  wholeLength(query: Query): Bounds {
    if (!this.#finalLength) return plus(this.source.bounds(query), this.#taken);
    if (exactLength(this.#finalLength) !== undefined || this.plan.oneShots().length > 0) return this.#finalLength;
    const afresh = unstartedCursor(this.plan).bounds(query);
    return afresh.max < this.#taken ? UNKNOWN : afresh;
  }

  override close(): void {
    try {
      // Once it is closed, a source no longer says how many items it had left.
      this.#finalLength ??= this.wholeLength(noIoQuery);
    } catch {
      this.#finalLength = UNKNOWN;
    }
    super.close();
  }
}

/**
 * Runs a user's step. The user's function cannot be polled like a cursor, so it reads its input through an iterator
 * with a pass of its own.
 */
class TransformCursor<T, U> implements Cursor<U> {
  #input!: InputCursor<T>;
  readonly #items: AnyIterator;
  readonly #output: Cursor<U>;
  #yielded: number = 0;
  #ended: boolean = false;
  /**
   * The number of items after which the length rule is checked next. That is the rule's last result. While the input's
   * length is unknown, it doubles, so that the checks cost little and a late count is still noticed.
   */
  #declared: number = 0;

  constructor(
    private readonly source: Plan<T>,
    step: (items: never) => unknown,
    private readonly rule: TransformOptions["length"],
    private readonly pass: Pass,
  ) {
    const open = (inner: Pass): Cursor<T> => {
      inner.observer = pass.observer;
      this.#input = new InputCursor(source, inner);
      return this.#input;
    };
    this.#items = iterate(derivePlan(source, open));
    this.#output = sourceOf<U>("transform", () => step(this.#items as never), source.async).open(pass);
  }

  pull(): Pulled<U> {
    const item = this.#ended ? END : this.#output.pull();
    if (!isSentinel(item)) {
      if (this.#yielded++ >= this.#declared) this.#check(false);
      return item;
    }
    if (item !== END) return item;
    if (!this.#ended) this.#check(true);
    this.#ended = true;
    this.pass.fellShort ||= this.#items[FELL_SHORT]();
    return this.pass.closeEarly(this);
  }

  bounds(query: Query): Bounds {
    if (this.#ended) return EMPTY;
    if (this.rule && query.mode === "hypothetical") return this.#input.wholeLength(query);
    const length = this.#applyLengthRule(query);
    return length === undefined || length < this.#yielded ? UNKNOWN : exactly(length - this.#yielded);
  }

  close(): void {
    const stopInput = (): unknown => this.#items.return();
    const closeInput = this.source.async ? (): void => this.pass.addCleanup(this, async () => stopInput()) : stopInput;
    tryEach([(): void => this.#output.close(), closeInput], (close) => close());
  }

  #applyLengthRule(query: Query): number | undefined {
    const { rule } = this;
    const n = rule && exactLength(this.#input.wholeLength(query));
    if (n === undefined) return undefined;
    return checkInteger("transform", `what length(${n}) returns`, rule?.(n));
  }

  #check(isAtEnd: boolean): void {
    const length = this.#applyLengthRule(currentQuery(Boolean(this.source.async)));
    this.#declared = length ?? 2 * this.#yielded;
    if (length === undefined || (isAtEnd ? this.#yielded === length : this.#yielded <= length)) return;
    throw new LengthMismatchError(length, this.#yielded);
  }
}

export function transform<T, U>(
  source: Plan<T>,
  step: (items: never) => unknown,
  options: TransformOptions = {},
): Plan<U> {
  checkFunction("transform", step);
  checkOptions("transform", options, "length");
  const { length } = options;
  const plan = derivePlan(source, (pass): Cursor<U> => new TransformCursor(source, step, length, pass));
  plan.seekability = noSeek;
  plan.hasCallbacks = true;
  plan.previewable = plan.unordered = false;
  plan.depth = depthAbove(source.depth);
  return plan;
}
