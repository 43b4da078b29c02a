import { FOR_JOB, HIDE_BAR, type OwnReporter } from "../common/reporter-hooks.js";
import type { ProgressSnapshot, Reporter } from "../common/types.js";

export type SnapshotWithTotal = ProgressSnapshot & { readonly total: number; readonly fraction: number };

/** Another library's bar, once it has been started. */
export interface ForeignBar {
  update(snapshot: SnapshotWithTotal): void;
  stop(snapshot: SnapshotWithTotal): void;
  /** Clears the bar, and returns a function that draws it again. */
  hide?(snapshot: SnapshotWithTotal): () => void;
}

/**
 * Returns a reporter that opens its bar only once there is a total, because most bars turn an unknown total into 100.
 * `open` may wait longer by returning `undefined`. If the total becomes unknown again, the bar keeps the last one.
 */
export function onceKnown(open: (snapshot: SnapshotWithTotal) => ForeignBar | undefined): OwnReporter {
  const showing = new Map<ForeignBar, SnapshotWithTotal>();
  function forJob(): Reporter {
    let bar: ForeignBar | undefined;
    let last: SnapshotWithTotal | undefined;
    return {
      update(snapshot): void {
        const total = snapshot.total ?? last?.total;
        if (total === undefined) return;
        last = {
          ...snapshot,
          total,
          fraction: snapshot.fraction ?? (snapshot.done < total ? snapshot.done / total : 1),
        };
        bar ??= open(last);
        if (bar) showing.set(bar, last);
        bar?.update(last);
      },
      stop(): void {
        const [ending, snapshot] = [bar, last];
        bar = last = undefined;
        if (ending && snapshot && showing.delete(ending)) ending.stop(snapshot);
      },
    };
  }
  function hideBar(): (() => void) | undefined {
    const [bar, snapshot] = [...showing].at(-1) ?? [];
    const show = bar?.hide?.(snapshot as SnapshotWithTotal);
    return show && (() => showing.has(bar as ForeignBar) && show());
  }
  return { ...forJob(), [FOR_JOB]: forJob, [HIDE_BAR]: hideBar };
}

/**
 * Scales `fraction` to the range from 0 to `max`. The result is a multiple of 1/1024, so differences add up exactly.
 */
export function positionOf(fraction: number, max: number): number {
  return Math.round(fraction * max * 1024) / 1024;
}
