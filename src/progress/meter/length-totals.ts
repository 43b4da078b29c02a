import { oneShotsOf } from "../../interop/one-shots.js";
import { Remainder } from "../../interop/remainder.js";
import { type Bounds, bestGuess, between, exactLength, isInfinite, UNKNOWN } from "../../protocol/bounds.js";
import { datasetsOf } from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery, noIoQuery } from "../../protocol/query.js";
import { ASYNC_LEN } from "../../protocol/symbols.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { hasMethod } from "../../support/shape.js";
import type { ProgressBarOptions, ProgressSnapshot } from "../common/types.js";
import { type Total, type TotalValue, UNKNOWN_TOTAL } from "./total.js";

/** Returns the length that `ask` finds, if it is exact. A length that cannot be read only costs the bar a number. */
export function exactLengthOrNone(ask: () => Bounds): number | undefined {
  try {
    return exactLength(ask());
  } catch {
    return undefined;
  }
}

/** The exact length of `source`, unless it rests on a dataset, whose count takes I/O to make or to check. */
export function lengthWithoutIo(source: unknown): number | undefined {
  return exactLengthOrNone(() => (datasetsOf(source).length > 0 ? UNKNOWN : noIoQuery.ask(source)));
}

/** A total that comes from a length. */
abstract class LengthTotal implements Total {
  protected last: TotalValue = UNKNOWN_TOTAL;
  /** The highest that an upper bound has been. The amount by which it has fallen since is the work that was discarded. */
  #highestBound: number = 0;
  #blockingCounts: number = 0;
  /** Whether the length may rest on an async dataset's cached count, whose version has not been checked yet. */
  #mayBeStale: boolean;

  constructor(
    protected readonly remainder: Remainder,
    /** Whether a dataset that the loop read had fewer items than its count. */
    private readonly fellShort: () => boolean,
  ) {
    this.#mayBeStale = datasetsOf(remainder.subject).some((dataset) => dataset.mayBeStale);
  }

  /** The work that comes before the items that the remainder counts. */
  protected abstract before(): number;

  measure(done: number, status: ProgressSnapshot["status"]): TotalValue {
    if (status === "running") this.last = this.current();
    else if (status !== "finished") this.keepOrRaise(done);
    // An exact total that a dataset did not reach stays.
    if (status !== "finished" || (this.fellShort() && this.last.kind === "exact")) return this.last;
    const now = this.current();
    if (now.kind === "exact" && !this.isOpenEnded()) return now;
    // A finished bar never ends on a bound or an estimate: the work that was done is the total.
    return this.last.kind === "unknown" ? UNKNOWN_TOTAL : { total: done, kind: "exact" };
  }

  willCount(): boolean {
    return this.#blockingCounts === 0 && datasetsOf(this.remainder.subject).some((each) => each.needsBlockingCount);
  }

  needsAsyncCount(): boolean {
    return this.#mayBeStale || (this.last.kind !== "exact" && hasMethod(this.remainder.subject, ASYNC_LEN));
  }

  async countAsync(signal: AbortSignalLike): Promise<boolean> {
    await this.remainder.countAsync(signal);
    this.#mayBeStale = false;
    return !signal.aborted && this.last.kind !== "exact" && this.current().kind !== this.last.kind;
  }

  /**
   * For work that was interrupted. An iterator that has failed or been closed no longer knows its length, so the total
   * stays as it was. But the work may have grown since the last report, and a total that is too small could show 100%.
   */
  protected keepOrRaise(done: number): void {
    if (this.last.kind !== "exact") return;
    const total = this.leastTotal();
    if (total > done && total > (this.last.total as number)) this.last = { ...this.last, total };
  }

  /** How large the total is known to be, even if the pass has been interrupted. */
  protected leastTotal(): number {
    return this.before() + (exactLengthOrNone(() => this.remainder.bounds(noIoQuery)) ?? 0);
  }

  /** Whether the length is exact only because the source has ended, and the bar never had a total. */
  protected isOpenEnded(): boolean {
    return false;
  }

  protected current(): TotalValue {
    const remaining = this.#remaining();
    if (isInfinite(remaining)) return UNKNOWN_TOTAL;
    const before = this.before();
    const total = before + remaining.max;
    const skipped = Math.max(0, this.#highestBound - total);
    if (exactLength(remaining) !== undefined) return { total, kind: "exact", skipped };
    const guess = bestGuess(remaining);
    if (guess) return { total: before + guess, kind: "estimate" };
    // An estimate that has just been reached has not yet proved wrong.
    if (this.last.kind === "estimate" && this.last.total === before) return this.last;
    if (total === Infinity) return UNKNOWN_TOTAL;
    this.#highestBound = Math.max(this.#highestBound, total);
    return { total, kind: "atMost", skipped };
  }

  /**
   * The first report counts a sync dataset. A file that is being appended to has changed by the time that the pass
   * begins, and the pass then drops that count. So a total that is lost is counted one more time.
   */
  #remaining(): Bounds {
    try {
      let bounds = this.#blockingCounts > 0 ? this.remainder.bounds(cheapQuery) : undefined;
      const isLost = bounds?.max === Infinity && (this.last.kind === "exact" || this.last.kind === "atMost");
      if (!bounds || (isLost && this.#blockingCounts === 1)) {
        this.#blockingCounts++;
        bounds = this.remainder.bounds(countingQuery);
      }
      return this.#mayBeStale && !isInfinite(bounds) ? between(0, Infinity, bestGuess(bounds)) : bounds;
    } catch {
      // The bar shows no total. If the cause also affects reading, the loop throws it.
      return UNKNOWN;
    }
  }
}

/** The total of a loop, from the length of its own source. */
export class SourceTotal extends LengthTotal {
  constructor(
    remainder: Remainder,
    fellShort: () => boolean,
    /** Whether the pass has failed or been aborted, which the loop may learn only some items later. */
    private readonly hasFailed: () => boolean,
    private readonly initial: number,
  ) {
    super(remainder, fellShort);
  }

  protected before(): number {
    return this.initial + this.remainder.taken;
  }

  protected override leastTotal(): number {
    return Math.max(super.leastTotal(), this.initial + (lengthWithoutIo(this.remainder.source) ?? 0));
  }

  /**
   * In the middle of a pull, an item may have left one step and not reached the next, so that no length includes it. An
   * exact total could then be too small, and so it may only raise an earlier exact total, or serve as a first estimate.
   */
  override measure(done: number, status: ProgressSnapshot["status"], mayBeMidPull?: boolean): TotalValue {
    const earlier = this.last;
    const now = super.measure(done, status);
    const hasChanged = now.total !== earlier.total || now.kind !== earlier.kind;
    if (status === "running" && hasChanged && this.hasFailed()) {
      this.last = earlier;
      this.keepOrRaise(done);
      return this.last;
    }
    if (!mayBeMidPull || now.kind !== "exact") return now;
    const total = now.total as number;
    const hasGrown = earlier.kind === "exact" && total > (earlier.total as number);
    if (!hasGrown) this.last = earlier.kind === "unknown" ? { total, kind: "estimate" } : earlier;
    return this.last;
  }

  protected override isOpenEnded(): boolean {
    return this.last.kind === "unknown";
  }
}

/** A total that is the length of something other than the loop's source. */
class OtherTotal extends LengthTotal {
  readonly #isOneShot: boolean;

  constructor(sized: object, fellShort: () => boolean) {
    super(new Remainder(sized, false), fellShort);
    this.#isOneShot = oneShotsOf(sized).length > 0;
  }

  protected before(): number {
    return 0;
  }

  /** The length of a one-shot iterator falls as it is read, so its first exact length is kept as the total. */
  protected override current(): TotalValue {
    return this.#isOneShot && this.last.kind === "exact" ? this.last : super.current();
  }
}

/** The total that the `total` option describes. */
export function givenTotal(total: ProgressBarOptions["total"], fellShort: () => boolean = (): boolean => false): Total {
  if (typeof total === "object") return new OtherTotal(total, fellShort);
  return { measure: () => (total === undefined ? UNKNOWN_TOTAL : { total: total as number, kind: "exact" }) };
}
