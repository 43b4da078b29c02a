import type { Plan } from "../../iter/core/plan.js";
import type { Bounds } from "../../protocol/bounds.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Task } from "../../support/task.js";

/** Where a dataset's items and count come from. */
export abstract class Backend<T> {
  abstract readonly items: Plan<T>;
  /** Whether a pass that disagrees with the count is an error. */
  readonly strict: boolean = false;
  /** Whether `version` could now differ from its last answer. Otherwise it is not asked. */
  abstract readonly changes: boolean;
  /** Finds the number of items, or `undefined` if there is none. */
  abstract count(signal: AbortSignalLike | undefined): Task<number | undefined>;
  /** A value that changes whenever the count may have. */
  abstract version(): Task<unknown>;
  /** What is known with no count and no I/O. */
  abstract bounds(): Bounds;

  /** `bounds`, with any estimate that a little I/O can give. */
  hint(): Bounds {
    return this.bounds();
  }

  /** Whether the length found by a pass would hold for the next one. It would not for a pipe. */
  get repeats(): boolean {
    return true;
  }

  /** The length now, given the cached count. */
  remaining(counted: number | undefined): number | undefined {
    return counted;
  }
}
