import { exactLength, MAX_LENGTH } from "../protocol/bounds.js";
import { DATASETS, type DatasetCount, ONE_SHOTS, WATCH } from "../protocol/private-hooks.js";
import { countingQuery } from "../protocol/query.js";
import { ASYNC_LEN, LEN, LENGTH_HINT } from "../protocol/symbols.js";
import type { LengthHint } from "../protocol/types.js";
import type { AbortSignalLike } from "../support/abort.js";
import { mustBeMessage } from "../support/check.js";
import { CONTENTS, EQUALITY_VIEW, MAX_LISTED_ITEMS } from "../support/contents.js";
import { INSPECT, type InspectArguments } from "../support/inspect.js";
import { previewLength, title } from "./core/describe.js";
import { type EqualityView, equalityViewOf, OWNER, ViewTarget } from "./core/equality-view.js";
import type { LengthKind, LengthOf } from "./core/kinds.js";
import { cheapBounds, PLAN, type Plan, unstartedCursor } from "./core/plan.js";
import { boundsAfterCounting, datasetsBelow } from "./core/resolve-length.js";
import { toArray } from "./steps/terminals.js";

/** @internal */
export const UNPROXIED: unique symbol = Symbol("unproxied");

const identities: WeakMap<object, symbol> = new WeakMap();

/** A value that is equal only to itself, and is always the same for one sequence. */
function identityOf(sequence: object): symbol {
  if (!identities.has(sequence)) identities.set(sequence, Symbol("not compared"));
  return identities.get(sequence) as symbol;
}

/** What `Seq` and `AsyncSeq` share: a plan, and the protocol's answers about it. */
export abstract class Sequence<T, K extends LengthKind> {
  // This exists only in the types. Its key is a string, because the declaration of a user's subclass must spell it.
  declare readonly "~lengthKind"?: K;
  /** @internal */
  declare readonly [EQUALITY_VIEW]: EqualityView<this>;
  readonly #plan: Plan<T>;

  /** @internal */
  constructor(plan: Plan<T>) {
    if (typeof plan?.seekability !== "function") {
      throw new TypeError(
        mustBeMessage(`new ${new.target.name}`, "the sequence", "made by a source such as seq()", plan),
      );
    }
    this.#plan = plan;
    this[EQUALITY_VIEW] = equalityViewOf(new ViewTarget(this));
  }

  /** @internal The sequence itself, also when this is called through a Proxy, which has none of its private fields. */
  [UNPROXIED](): this {
    if (#plan in this) return this;
    const owner = (this as this)[EQUALITY_VIEW]?.[OWNER];
    if (owner) return owner();
    throw new TypeError("Cannot use a copy of a sequence. Share the sequence itself, or copy its toArray()");
  }

  /** @internal */
  get [PLAN](): Plan<T> {
    return this[UNPROXIED]().#plan;
  }

  /** @internal What `console.log` shows. A sequence is not data, and is never read to be saved. */
  toJSON(): string {
    return this[INSPECT]();
  }

  /** Returns the exact length, or `undefined` if it is not known. `len` calls this. */
  [LEN](): LengthOf[K] {
    const plan = this[PLAN];
    const length = plan.measured?.length ?? Infinity;
    return (length <= MAX_LENGTH ? length : exactLength(unstartedCursor(plan).bounds(countingQuery))) as LengthOf[K];
  }

  /** Returns the bounds of the length, and any estimate. `lengthHint` and `lengthBounds` call this. */
  [LENGTH_HINT](): LengthHint {
    return { ...cheapBounds(this[PLAN]) };
  }

  /** Resolves to the exact length after any count, or to `undefined`. `lenAsync` calls this. */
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
   * @internal What equality compares. Jest and vitest iterate a sequence, and then compare its properties without
   * looking inside a `Set`. `node:assert` compares only properties, and does look inside. So the `Set` holds the items
   * if they can be previewed, and otherwise a value that makes the sequence equal only to itself.
   */
  [CONTENTS](): unknown {
    const plan = this[PLAN];
    const isListed = (previewLength(plan) ?? Infinity) <= MAX_LISTED_ITEMS;
    return new Set([isListed ? toArray(plan) : identityOf(this[UNPROXIED]())]);
  }

  /** @internal */
  [INSPECT](..._: InspectArguments): string {
    return title(this.constructor.name, this);
  }
}
