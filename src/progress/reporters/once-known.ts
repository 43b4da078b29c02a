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
 * A reporter that opens its bar only once there is a total, since most bars turn an unknown one into 100.
 * `open` may put that off further by returning `undefined`. If the total is lost again, the last one stands.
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

/** Where `fraction` lies between 0 and `max`, in steps that add up with no rounding. */
export function positionOf(fraction: number, max: number): number {
  return Math.round(fraction * max * 1024) / 1024;
}
