import type { Cursor } from "../../iter/core/cursor.js";
import type { Pass } from "../../iter/core/pass.js";
import {
  abortable,
  currentBounds,
  DEFAULT_TRAITS,
  derivePlan,
  type Plan,
  seekOnceAtMost,
  unstartedCursor,
} from "../../iter/core/plan.js";
import { fold } from "../../iter/steps/terminals.js";
import { type Bounds, exactLength, UNKNOWN } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { checkCount, checkOptions, checkType } from "../../support/check.js";
import { ignore, isThenable } from "../../support/later.js";
import { type Task, wait } from "../../support/task.js";
import { DatasetSource } from "./dataset-source.js";

export interface SourceOptions {
  readonly count?: (() => unknown) | undefined;
  readonly version?: (() => unknown) | undefined;
}

export function countByReading(plan: Plan<unknown>, signal: AbortSignalLike | undefined): Task<number> {
  return wait(fold("len", abortable(plan, signal), ignore, undefined, (_, length) => length));
}

/** A user's source that is read afresh for each pass and each count, with the user's `count` and `version`. */
export class IterableSource<T> extends DatasetSource<T> {
  readonly items: Plan<T>;
  readonly hasVersion: boolean;

  constructor(
    private readonly call: string,
    protected readonly plan: Plan<T>,
    private readonly options: SourceOptions,
    override readonly strict: boolean = false,
  ) {
    super();
    checkOptions(call, options, "count", "version");
    const items = derivePlan(plan, (pass) => this.open(pass));
    // A user's count may be wrong, so no step may use it for random access.
    items.seekability = seekOnceAtMost(plan);
    items.probeBufferSize = DEFAULT_TRAITS.probeBufferSize;
    this.items = items;
    this.hasVersion = options.version !== undefined;
  }

  *count(signal: AbortSignalLike | undefined): Task<number | undefined> {
    if (this.options.count) return checkCount(this.call, "what count() returns", yield* this.#call("count"));
    const bounds = this.wholeBounds();
    return bounds.min === bounds.max ? exactLength(bounds) : yield* this.countItems(signal);
  }

  version(): Task<unknown> {
    return this.#call("version");
  }

  bounds(query: Query): Bounds {
    return this.options.count ? UNKNOWN : unstartedCursor(this.items).bounds(query);
  }

  protected open(pass: Pass): Cursor<T> {
    return this.plan.open(pass);
  }

  /** What is known about the number of items, including any that have been consumed. */
  protected wholeBounds(): Bounds {
    return currentBounds(this.plan);
  }

  protected countItems(signal: AbortSignalLike | undefined): Task<number> {
    return countByReading(this.plan, signal);
  }

  *#call(name: "count" | "version"): Task<unknown> {
    const answer = yield this.options[name]?.();
    const rule = "a plain value (a promise needs AsyncLargeDataset)";
    checkType(this.call, `what ${name}() returns`, rule, answer, !isThenable(answer));
    return answer;
  }
}
