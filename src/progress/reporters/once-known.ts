import { FOR_JOB, MAKE_ROOM, type OwnReporter } from "../common/reporter-hooks.js";
import type { ProgressSnapshot, Reporter } from "../common/types.js";

export type SnapshotWithTotal = ProgressSnapshot & { readonly total: number; readonly fraction: number };

/** Someone else's bar, once it has been started. */
export interface ForeignBar {
  update(snapshot: SnapshotWithTotal): void;
  stop(snapshot: SnapshotWithTotal): void;
  /** Clears the bar, calls `print`, and draws it again. */
  makeRoom?(print: () => void, snapshot: SnapshotWithTotal): void;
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
  function makeRoom(print: () => void): void {
    const [bar, snapshot] = [...showing].at(-1) ?? [];
    if (bar?.makeRoom) bar.makeRoom(print, snapshot as SnapshotWithTotal);
    else print();
  }
  return { ...forJob(), [FOR_JOB]: forJob, [MAKE_ROOM]: makeRoom };
}

/** Where `fraction` lies between 0 and `max`, in steps that add up with no rounding. */
export function positionOf(fraction: number, max: number): number {
  return Math.round(fraction * max * 1024) / 1024;
}
