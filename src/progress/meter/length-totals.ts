import { oneShotsOf } from "../../interop/one-shots.js";
import { Remainder } from "../../interop/remainder.js";
import { type Bounds, bestGuess, between, exactLength, isInfinite, UNKNOWN } from "../../protocol/bounds.js";
import { datasetsOf } from "../../protocol/private-hooks.js";
import { cheapQuery, countingQuery } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { ProgressBarOptions, ProgressSnapshot } from "../common/types.js";
import { type Total, type TotalValue, UNKNOWN_TOTAL } from "./total.js";

/** A total that comes from a length. */
abstract class LengthTotal implements Total {
  protected last: TotalValue = UNKNOWN_TOTAL;
  /** The most that the total was ever known to be. What it has fallen by since, a filter has left out. */
  #ceiling: number = 0;
  #counted: boolean = false;
  /** Whether the length may rest on an async dataset's cached count, whose version has not been checked yet. */
  #mayBeStale: boolean;

  constructor(
    protected readonly remainder: Remainder,
    /** Whether a dataset that the loop read ended short of its count. */
    private readonly fellShort: () => boolean,
  ) {
    this.#mayBeStale = datasetsOf(remainder.subject).some((dataset) => dataset.mayBeStale);
  }

  /** The work that lies before what the remainder counts. */
  protected abstract before(): number;
  /** The total of a loop that has run to its end. */
  protected abstract settled(done: number): TotalValue;

  measure(done: number, status: ProgressSnapshot["status"]): TotalValue {
    if (status === "running") this.last = this.current();
    // A source that was closed early has nothing more to say.
    return status === "finished" && !(this.fellShort() && this.last.kind === "exact") ? this.settled(done) : this.last;
  }

  async countLater(signal: AbortSignalLike): Promise<void> {
    await this.remainder.countAsync(signal);
    this.#mayBeStale = false;
  }

  hasImproved(): boolean {
    return this.last.kind !== "exact" && this.current().kind !== this.last.kind;
  }

  protected current(): TotalValue {
    const remaining = this.#ask();
    if (isInfinite(remaining)) return UNKNOWN_TOTAL;
    const before = this.before();
    const total = before + remaining.max;
    if (exactLength(remaining) !== undefined)
      return { total, kind: "exact", skipped: Math.max(0, this.#ceiling - total) };
    const guess = bestGuess(remaining);
    if (guess) return { total: before + guess, kind: "estimate" };
    // An estimate that has just been reached has not yet proved wrong.
    if (this.last.kind === "estimate" && this.last.total === before) return this.last;
    if (total === Infinity) return UNKNOWN_TOTAL;
    this.#ceiling = Math.max(this.#ceiling, total);
    return { total, kind: "atMost", skipped: this.#ceiling - total };
  }

  /** Only the first report counts a dataset. If that fails the bar has no total, and the loop meets the cause itself. */
  #ask(): Bounds {
    const query = this.#counted ? cheapQuery : countingQuery;
    this.#counted = true;
    try {
      const bounds = this.remainder.bounds(query);
      return this.#mayBeStale && !isInfinite(bounds) ? between(0, Infinity, bestGuess(bounds)) : bounds;
    } catch {
      return UNKNOWN;
    }
  }
}

/** The total of a pass, from its own source. */
export class SourceTotal extends LengthTotal {
  constructor(
    remainder: Remainder,
    fellShort: () => boolean,
    private readonly initial: number,
  ) {
    super(remainder, fellShort);
  }

  protected before(): number {
    return this.initial + this.remainder.taken;
  }

  /** A bound or a guess gives way to the count. An exact length that was not reached stays. */
  protected settled(done: number): TotalValue {
    if (this.last.kind === "unknown") return UNKNOWN_TOTAL;
    const now = this.current();
    return now.kind === "exact" ? now : { total: done, kind: "exact" };
  }
}

/** The length of something other than the loop's source. */
class OtherTotal extends LengthTotal {
  readonly #shrinks: boolean;

  constructor(sized: object, fellShort: () => boolean) {
    super(new Remainder(sized, false), fellShort);
    this.#shrinks = oneShotsOf(sized).length > 0;
  }

  protected before(): number {
    return 0;
  }

  protected settled(): TotalValue {
    return this.current();
  }

  /** A one-shot iterator's length is what remains of it, so its first exact one is the whole. */
  protected override current(): TotalValue {
    return this.#shrinks && this.last.kind === "exact" ? this.last : super.current();
  }
}

/** The `total` option. */
export function givenTotal(total: ProgressBarOptions["total"], fellShort: () => boolean = (): boolean => false): Total {
  if (typeof total === "object") return new OtherTotal(total, fellShort);
  return { measure: () => (total === undefined ? UNKNOWN_TOTAL : { total: total as number, kind: "exact" }) };
}
