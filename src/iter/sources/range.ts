import { MAX_LENGTH } from "../../protocol/bounds.js";
import { checkFinite, numberError } from "../../support/check.js";
import { firstWhere } from "../../support/search.js";
import { type Formula, formulaPlan } from "../inputs/indexed.js";
import { Seq } from "../seq.js";
import { UNPROXIED } from "../sequence.js";
import { checkItemCount } from "../steps/take-drop.js";

class Progression implements Formula<number> {
  readonly length: number;
  /** Between safe integers that lie far apart, `position * step` alone can be rounded. */
  readonly #wide: boolean;

  constructor(
    readonly start: number,
    stop: number,
    readonly step: number,
  ) {
    const isWhole = Number.isSafeInteger(start) && Number.isSafeInteger(stop) && Number.isSafeInteger(step);
    this.#wide = isWhole && Math.abs(stop - start) + Math.abs(step) > MAX_LENGTH;
    // Dividing safe integers never rounds to or across a whole number, so only other ranges need a search.
    this.length = isWhole && !this.#wide ? Math.max(0, Math.ceil((stop - start) / step)) : this.firstReaching(stop);
  }

  item(position: number): number {
    if (this.#wide) return Number(BigInt(this.start) + BigInt(position) * BigInt(this.step));
    return this.start + position * this.step;
  }

  /** The first position from `start` on that holds `value`, or -1. */
  find(value: number, start: number): number {
    if (!Number.isFinite(value)) return -1;
    const position = Math.max(this.firstReaching(value), start);
    return position < this.length && this.item(position) === value ? position : -1;
  }

  /** The first position whose item reaches `value`, or 2^53. Division rounds, so it only bounds a search. */
  firstReaching(value: number): number {
    const most = Math.min(Math.ceil((value - this.start) / this.step) * 2 + 1, MAX_LENGTH + 1);
    return firstWhere(most, (position) =>
      this.step > 0 ? this.item(position) >= value : this.item(position) <= value,
    );
  }
}

/** A sequence of evenly spaced numbers, which are computed on demand. `range` returns one. */
export class Range extends Seq<number, "exact"> {
  readonly #items: Progression;

  /** @internal */
  constructor(items: Progression) {
    super(formulaPlan(items));
    this.#items = items;
  }

  /** Returns the position of `value`, or -1 if the range does not have it. O(1). */
  indexOf(value: number): number {
    return this[UNPROXIED]().#items.find(value, 0);
  }

  /**
   * Tests whether the range has `value`. O(1).
   *
   * @param skip - How many items to ignore first. Default: 0.
   */
  override includes(value: number, skip: number = 0): boolean {
    return this[UNPROXIED]().#items.find(value, checkItemCount("includes", skip, "skip")) >= 0;
  }
}

/**
 * Yields the numbers from 0 up to, but not including, `stop`.
 *
 * @throws `RangeError` if `stop` is not finite.
 * @example
 * len(range(5)); // => 5
 */
export function range(stop: number): Range;
/**
 * Yields the numbers from `start` up to, but not including, `stop`. Item `i` is `start + i * step`, so fractions do not
 * drift.
 *
 * @param step - It may be negative or fractional. Default: 1.
 * @throws `RangeError` if an argument is not finite, or if `step` is 0.
 * @example
 * range(9, 2, -3).toArray(); // => [9, 6, 3]
 * len(range(1, 1.3, 0.1)); // => 3
 */
export function range(start: number, stop: number, step?: number): Range;
export function range(...args: [number, (number | undefined)?, (number | undefined)?]): Range {
  const start = args.length < 2 ? 0 : args[0];
  const stop = args.length < 2 ? args[0] : args[1];
  const step = args[2] === undefined ? 1 : args[2];
  if (!Number.isFinite(step) || step === 0)
    throw numberError("range", "the step", "a finite number other than 0", step);
  return new Range(new Progression(checkFinite("range", "start", start), checkFinite("range", "stop", stop), step));
}
