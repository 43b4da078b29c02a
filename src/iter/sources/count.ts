import { type Bounds, INFINITE, MAX_LENGTH } from "../../protocol/bounds.js";
import { LENGTH_HINT } from "../../protocol/symbols.js";
import { checkFinite, checkType, numberError } from "../../support/check.js";
import { DISPOSE, type Disposes } from "../../support/dispose.js";
import { sourcePlan } from "../core/plan.js";
import { Seq } from "../seq.js";
import { UNPROXIED } from "../sequence.js";

/** The state behind a `Count`. */
export interface Counter<N> {
  take(): N;
  /** The next value for an `offset` of 0, and the one before it for -1. */
  valueAt(offset: 0 | -1): N;
}

/**
 * An endless, one-shot iterator of numbers or bigints. `count` returns one. It has nothing to close, so it can still be
 * used after a `break`.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the class has the method
export class Count<N extends number | bigint = number> extends Seq<N, "infinite"> {
  readonly #counter: Counter<N>;

  /** @internal */
  constructor(counter: Counter<N>) {
    const cursor = { pull: (): N => counter.take(), bounds: (): Bounds => INFINITE, close(): void {} };
    const identity = [{ [LENGTH_HINT]: cursor.bounds }];
    const plan = sourcePlan(() => cursor);
    plan.oneShots = (): object[] => identity;
    super(plan);
    this.#counter = counter;
  }

  /** The value that was yielded last. Before the first, it is `start - step`. */
  get current(): N {
    return this[UNPROXIED]().#counter.valueAt(-1);
  }

  /** Returns the next value without consuming it. */
  peek(): N {
    return this[UNPROXIED]().#counter.valueAt(0);
  }

  /**
   * Consumes the next value.
   *
   * @throws `RangeError` if a number would be beyond ±(2^53 − 1).
   */
  next(): IteratorYieldResult<N> {
    return { value: this[UNPROXIED]().#counter.take(), done: false };
  }

  /** Returns this counter. */
  override [Symbol.iterator](): this {
    return this;
  }

  /** @internal */
  [DISPOSE](): void {}
}

// biome-ignore lint/correctness/noUnusedVariables: it merges with the class
export interface Count<N extends number | bigint = number> extends Disposes {}

export function checkSafeMagnitude(call: string, value: number): number {
  if (Math.abs(value) <= MAX_LENGTH) return value;
  throw numberError(call, "a number", "within ±(2^53 − 1)", value);
}

function bigintCounter(start: bigint, step: bigint): Counter<bigint> {
  let current = start - step;
  return {
    take(): bigint {
      current += step;
      return current;
    },
    valueAt: (offset) => (offset === 0 ? current + step : current),
  };
}

function numberCounter(start: number, step: number): Counter<number> {
  const whole = Number.isInteger(start) && Number.isInteger(step);
  let taken = 0;
  let next = start;
  let current = start - step;
  return {
    take(): number {
      current = checkSafeMagnitude("count", next);
      // Repeated addition is exact for integers. For fractions it accumulates rounding errors, so they are multiplied.
      next = whole ? current + step : start + ++taken * step;
      return current;
    },
    valueAt: (offset) => (offset === 0 ? checkSafeMagnitude("count", next) : current),
  };
}

/**
 * Counts for ever. It throws a `RangeError` instead of yielding a number beyond ±(2^53 − 1).
 *
 * @param start - Default: 0.
 * @param step - Default: 1.
 * @example
 * const ids = count(10, 5);
 * ids.take(2).toArray(); // => [10, 15]
 * ids.current; // => 15
 * ids.peek(); // => 20
 */
export function count(start?: number, step?: number): Count<number>;
/**
 * Counts for ever in bigints, which have no limit.
 *
 * @param step - Default: `1n`.
 */
export function count(start: bigint, step?: bigint): Count<bigint>;
export function count(
  start: number | bigint = 0,
  step: unknown = typeof start === "bigint" ? 1n : 1,
): Count<number | bigint> {
  if (typeof start === "bigint") {
    checkType("count", "the step", "a bigint too", step, typeof step === "bigint");
    return new Count(bigintCounter(start, step as bigint));
  }
  const check = (what: string, value: unknown): number =>
    checkSafeMagnitude("count", checkFinite("count", what, value));
  return new Count(numberCounter(check("the start", start), check("the step", step)));
}
