// What the reporters that we ship have beyond the public `Reporter`.

import type { Reporter } from "./types.js";

/** Gives a reporter for one bar alone, so that jobs may share the one that has this. */
export const FOR_JOB: unique symbol = Symbol("for job");
/** Clears someone else's bar, calls `print`, and draws it again. */
export const MAKE_ROOM: unique symbol = Symbol("make room");

export interface OwnReporter extends Reporter {
  readonly [FOR_JOB]?: () => Reporter;
  readonly [MAKE_ROOM]?: (print: () => void) => void;
}

/** `reporter`, told nothing until `delay` milliseconds have passed. */
export function delayed(reporter: Reporter, delay: number): Reporter {
  let started = false;
  return {
    update(snapshot): void {
      if (!started && snapshot.elapsedMs < delay) return;
      if (!started) reporter.start?.(snapshot);
      started = true;
      reporter.update(snapshot);
    },
    stop: (snapshot) => started && reporter.stop?.(snapshot),
  };
}
