import type { Plan } from "../../iter/core/plan.js";
import type { Bounds } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Task } from "../../support/task.js";

/** Where a dataset's items and count come from. Files, pages and users' iterables all implement this. */
export abstract class DatasetSource<T> {
  abstract readonly items: Plan<T>;
  /** Whether the items can change in a way that `version` reveals. */
  abstract readonly hasVersion: boolean;
  /** Whether a pass that disagrees with the count is an error. */
  readonly strict: boolean = false;
  noLengthReason: string | undefined;

  /** Finds the number of items, or `undefined` if there is no such number. */
  abstract count(signal: AbortSignalLike | undefined): Task<number | undefined>;
  /** Returns a value that changes whenever the count may have changed. */
  abstract version(): Task<unknown>;
  /** What is known about the length without a count. */
  abstract bounds(query: Query): Bounds;

  /** The length now, given the cached count. The two differ if reading consumes the items. */
  remaining(counted: number | undefined): number | undefined {
    return counted;
  }

  /** Forgets anything that the source has cached about its items. */
  invalidate(): void {}
}
