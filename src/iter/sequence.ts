import { exactLength } from "../protocol/bounds.js";
import { ONE_SHOTS, WATCH } from "../protocol/private-hooks.js";
import { countingQuery } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { LengthHint } from "../protocol/types.js";
import type { AbortSignalLike } from "../support/abort.js";
import { refusal } from "../support/check.js";
import { INSPECT, type InspectArguments } from "../support/inspect.js";
import { hasMethod } from "../support/shape.js";
import { title } from "./core/describe.js";
import type { KIND, LengthKind, LengthOf } from "./core/kinds.js";
import { settledBounds } from "./core/need-length.js";
import { freeBounds, unstarted, VIEW, type View } from "./core/view.js";

/** What `Seq` and `AsyncSeq` share: a view, and the protocol's answers about it. */
export abstract class Sequence<T, K extends LengthKind> {
  declare readonly [KIND]?: K;
  /** @internal */
  readonly [VIEW]: View<T>;

  /** @internal */
  constructor(view: View<T>) {
    if (!hasMethod(view, "reach")) {
      throw new TypeError(refusal(`new ${new.target.name}`, "the sequence", "made by a source such as seq()", view));
    }
    this[VIEW] = view;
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

  /** @internal */
  [INSPECT](..._: InspectArguments): string {
    return title(this.constructor.name, this);
  }
}
