import type { AbortSignalLike } from "../../support/abort.js";
import type { ProgressSnapshot } from "../common/types.js";

/** How much work there is. */
export interface TotalValue {
  readonly total: number | undefined;
  readonly kind: ProgressSnapshot["totalKind"];
  /** Work that a filter has left out. It moves the fraction as done work does. */
  readonly skipped?: number;
}

export const UNKNOWN_TOTAL: TotalValue = { total: undefined, kind: "unknown" };

/** Where a bar gets its total. It is asked afresh for each report. */
export interface Total {
  measure(done: number, status: ProgressSnapshot["status"]): TotalValue;
  /** Waits for any count that takes I/O. */
  countLater?(signal: AbortSignalLike): Promise<void>;
  /** Whether there is now a better kind of total than the one last reported. */
  hasImproved?(): boolean;
}

/** Fractional steps that add up to the total, but for rounding, are the total. */
export function roundedToTotal(done: number, total: number | undefined): number {
  if (total === undefined || (Number.isInteger(done) && Number.isInteger(total))) return done;
  return Math.abs(done - total) <= total * 1e-9 ? total : done;
}
