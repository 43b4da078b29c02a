import { exactLength } from "../protocol/bounds.js";
import { DATASETS, type DatasetCount, ONE_SHOTS, WATCH } from "../protocol/private-hooks.js";
import { countingQuery } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { LengthHint } from "../protocol/types.js";
import type { AbortSignalLike } from "../support/abort.js";
import { mustBeMessage } from "../support/check.js";
import { CONTENTS, hideState, MAX_LISTED_ITEMS } from "../support/hide-state.js";
import { INSPECT, type InspectArguments } from "../support/inspect.js";
import { hasMethod } from "../support/shape.js";
import { runSync } from "../support/task.js";
import { previewLength, title } from "./core/describe.js";
import type { KIND, LengthKind, LengthOf } from "./core/kinds.js";
import { cheapBounds, PLAN, type Plan, unstartedCursor } from "./core/plan.js";
import { boundsAfterCounting, datasetsBelow } from "./core/resolve-length.js";
import { toArray } from "./steps/terminals.js";

/** What `Seq` and `AsyncSeq` share: a plan, and the protocol's answers about it. */
export abstract class Sequence<T, K extends LengthKind> {
  declare readonly [KIND]?: K;
  /** @internal Gives the sequence itself from behind any proxy, since none wraps a function's result. */
  declare readonly _lenkit: () => this;
  readonly #plan: Plan<T>;

  /** @internal */
  constructor(plan: Plan<T>) {
    if (!hasMethod(plan, "seekability")) {
      throw new TypeError(
        mustBeMessage(`new ${new.target.name}`, "the sequence", "made by a source such as seq()", plan),
      );
    }
    this.#plan = plan;
    hideState(this, () => this);
  }

  /** @internal */
  get [PLAN](): Plan<T> {
    return this._lenkit().#plan;
  }

  /** @internal What `console.log` shows. A sequence is not data, and is never read to be saved. */
  toJSON(): string {
    return this[INSPECT]();
  }

  [LEN](): LengthOf[K] {
    return exactLength(unstartedCursor(this[PLAN]).bounds(countingQuery)) as LengthOf[K];
  }

  [LENGTH_HINT](): LengthHint {
    return { ...cheapBounds(this[PLAN]) };
  }

  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<LengthOf[K]> {
    return exactLength(await boundsAfterCounting(unstartedCursor(this[PLAN]), signal)) as LengthOf[K];
  }

  /** @internal */
  [ONE_SHOTS](): readonly object[] {
    return this[PLAN].oneShots();
  }

  /** @internal */
  [DATASETS](): readonly DatasetCount[] {
    return datasetsBelow(unstartedCursor(this[PLAN]));
  }

  /** @internal */
  [WATCH](): void {
    this[PLAN].watch();
  }

  /**
   * @internal Jest compares the items and then this, but not what is in a `Set`. `node:assert` compares only this, and
   * finds a sequence that cannot be read unseen equal only to itself.
   */
  [CONTENTS](): unknown {
    const plan = this[PLAN];
    const isListed = (previewLength(plan) ?? Infinity) <= MAX_LISTED_ITEMS;
    return new Set([isListed ? runSync(toArray(plan)) : this._lenkit]);
  }

  /** @internal */
  [INSPECT](..._: InspectArguments): string {
    return title(this.constructor.name, this);
  }
}
