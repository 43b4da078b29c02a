// The kinds of function that steps and terminals hand to the core.

import type { Cursor, Pause } from "./cursor.js";
import type { Pass } from "./pass.js";

export type Callback<T, R = unknown> = (item: T, index: number) => R;

/** A cursor to pull from, and a function to call once for each of its items. See callback.ts. */
export interface SyncCallback<T, R> {
  readonly input: Cursor<T>;
  readonly resultFor: Callback<T, R>;
}

/**
 * Sets up a pass, and returns its loop. The loop pulls until it has its result, or returns WAIT, in which case it is
 * called again after the wait. If the setup throws, nothing has been pulled and nothing is closed.
 */
export type Consumer<T, R> = (input: Cursor<T>, pass: Pass) => () => R | Pause;
