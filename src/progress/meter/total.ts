import type { AbortSignalLike } from "../../support/abort.js";
import type { ProgressSnapshot } from "../common/types.js";

/** How much work there is. */
export interface TotalValue {
  readonly total: number | undefined;
  readonly kind: ProgressSnapshot["totalKind"];
  /** The work that a filter has discarded. It moves the fraction just as finished work does. */
  readonly skipped?: number;
}

export const UNKNOWN_TOTAL: TotalValue = { total: undefined, kind: "unknown" };

/** Where a bar gets its total. It is asked again for each report. */
export interface Total {
  /** `mayBeMidPull` says that the report may come from inside the pipeline, such as from one of its callbacks. */
  measure(done: number, status: ProgressSnapshot["status"], mayBeMidPull?: boolean): TotalValue;
  /** Whether the next `measure` will block to count a dataset. */
  willCount?(): boolean;
  /** Whether `countAsync` could tell more than is known. */
  needsAsyncCount?(): boolean;
  /** Waits for any async count. Returns whether the total is now of a different kind than was last reported. */
  countAsync?(signal: AbortSignalLike): Promise<boolean>;
}

/** Returns `total` if `done` differs from it only by the rounding of fractional steps, and otherwise `done`. */
export function roundedToTotal(done: number, total: number | undefined): number {
  if (total === undefined || (Number.isInteger(done) && Number.isInteger(total))) return done;
  return Math.abs(done - total) <= total * 1e-9 ? total : done;
}
