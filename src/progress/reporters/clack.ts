import { checkFunction } from "../../support/check.js";
import { countText, fieldsText } from "../common/format.js";
import type { ProgressSnapshot, Reporter } from "../common/types.js";
import { onceKnown, positionOf, type SnapshotWithTotal } from "./once-known.js";

/** The part of a `progress` of `@clack/prompts` that `clackReporter` uses. */
export interface ClackBar {
  start(message?: string): void;
  advance(step?: number, message?: string): void;
  stop(message?: string): void;
  cancel?(message?: string): void;
  error?(message?: string): void;
  clear?(): void;
}

function messageOf(snapshot: ProgressSnapshot): string {
  return `${snapshot.label ?? ""} ${countText(snapshot, undefined).trim()} ${fieldsText(snapshot.fields ?? {})}`.trim();
}

/**
 * Returns a reporter that drives a `progress` of `@clack/prompts`. Clack draws from a timer, so the loop must `await`
 * for the bar to move.
 *
 * @param create - Makes the bar. It is called once there is a total, and again after each `log`.
 */
export function clackReporter(create: (max: number) => ClackBar): Reporter {
  checkFunction("clackReporter", create, "the argument");
  return onceKnown((first) => {
    // Clack's maximum is at least 1 and cannot change, so the bar follows the fraction.
    const max = Math.max(1, Math.ceil(first.total));
    let bar: ClackBar;
    let shown: number;
    function start(snapshot: SnapshotWithTotal): void {
      bar = create(max);
      shown = 0;
      bar.start(messageOf(snapshot));
    }
    function update(snapshot: SnapshotWithTotal): void {
      const position = positionOf(snapshot.fraction, max);
      bar.advance(position - shown, messageOf(snapshot));
      shown = position;
    }
    start(first);
    return {
      update,
      // A clack bar erases its previous lines before each frame, even after `clear`. So a new bar replaces the old one.
      hide(snapshot): () => void {
        bar.clear?.();
        return () => {
          if (!bar.clear) return;
          start(snapshot);
          update(snapshot);
        };
      },
      stop(snapshot): void {
        const end = snapshot.status === "stopped" ? bar.cancel : snapshot.status === "failed" ? bar.error : undefined;
        (end ?? bar.stop).call(bar, messageOf(snapshot));
      },
    };
  });
}
