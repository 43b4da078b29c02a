// What lenkit's own reporters can do beyond the public `Reporter` interface.

import type { Reporter } from "./types.js";

export const FOR_JOB: unique symbol = Symbol("for job");
export const HIDE_BAR: unique symbol = Symbol("hide bar");
export const SHOW_COUNTING: unique symbol = Symbol("show counting");
export const SHOW_STOPPING: unique symbol = Symbol("show stopping");
export const DISCARD: unique symbol = Symbol("discard");

export interface OwnReporter extends Reporter {
  /** Returns a reporter for one job alone, so that several jobs may be given this one. */
  readonly [FOR_JOB]?: () => Reporter;
  /** Clears another library's bar, and returns a function that draws it again. */
  readonly [HIDE_BAR]?: () => (() => void) | undefined;
  /** Marks a bar as ended although it will get no last report, because its loop's iterator was garbage collected. */
  readonly [DISCARD]?: () => void;
  /** Shows that a blocking count is about to start. */
  readonly [SHOW_COUNTING]?: (label: string | undefined) => void;
  /** Makes the later reports show that the work only waits for its running calls. */
  readonly [SHOW_STOPPING]?: () => void;
}
