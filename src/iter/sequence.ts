import { exactLength } from "../protocol/bounds.js";
import { ONE_SHOTS, WATCH } from "../protocol/private-hooks.js";
import { countingQuery } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { LengthHint } from "../protocol/types.js";
import type { AbortSignalLike } from "../support/abort.js";
import { refusal } from "../support/check.js";
import { CONTENTS, conceal, MOST_LISTED } from "../support/hide-state.js";
import { INSPECT, type InspectArguments } from "../support/inspect.js";
import { hasMethod } from "../support/shape.js";
import { runSync } from "../support/task.js";
import { showableLength, title } from "./core/describe.js";
import type { KIND, LengthKind, LengthOf } from "./core/kinds.js";
import { freeBounds, unstarted, VIEW, type View } from "./core/plan.js";
import { settledBounds } from "./core/resolve-length.js";
import { toArray } from "./steps/terminals.js";

/** What `Seq` and `AsyncSeq` share: a view, and the protocol's answers about it. */
export abstract class Sequence<T, K extends LengthKind> {
  declare readonly [KIND]?: K;
  /** @internal Gives the sequence itself from behind any proxy, since none wraps a function's result. */
  declare readonly _lenkit: () => this;
  readonly #view: View<T>;

  /** @internal */
  constructor(view: View<T>) {
    if (!hasMethod(view, "reach")) {
      throw new TypeError(refusal(`new ${new.target.name}`, "the sequence", "made by a source such as seq()", view));
    }
    this.#view = view;
    conceal(this, () => this);
  }

  /** @internal */
  get [VIEW](): View<T> {
    return this._lenkit().#view;
  }

  /** @internal What `console.log` shows. A sequence is not data, and is never read to be saved. */
  toJSON(): string {
    return this[INSPECT]();
  }

  [LEN](): LengthOf[K] {
    return exactLength(unstarted(this[VIEW]).bounds(countingQuery)) as LengthOf[K];
  }

  [LENGTH_HINT](): LengthHint {
    return { ...freeBounds(this[VIEW]) };
  }

  async [ASYNC_LEN](signal?: AbortSignalLike): Promise<LengthOf[K]> {
    return exactLength(await settledBounds(unstarted(this[VIEW]), signal)) as LengthOf[K];
  }

  /** @internal */
  [ONE_SHOTS](): readonly object[] {
    return this[VIEW].oneShots();
  }

  /** @internal */
  [WATCH](): void {
    this[VIEW].watch();
  }

  /**
   * @internal Jest compares the items and then this, but not what is in a `Set`. `node:assert` compares only this, and
   * finds a sequence that cannot be read unseen equal only to itself.
   */
  [CONTENTS](): unknown {
    const view = this[VIEW];
    const isListed = (showableLength(view) ?? Infinity) <= MOST_LISTED;
    return new Set([isListed ? runSync(toArray(view)) : this._lenkit]);
  }

  /** @internal */
  [INSPECT](..._: InspectArguments): string {
    return title(this.constructor.name, this);
  }
}
