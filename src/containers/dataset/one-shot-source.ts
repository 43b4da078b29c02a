import type { Cursor } from "../../iter/core/cursor.js";
import { observed } from "../../iter/core/observed.js";
import type { Pass } from "../../iter/core/pass.js";
import type { Plan } from "../../iter/core/plan.js";
import { type Bounds, plus } from "../../protocol/bounds.js";
import type { AbortSignalLike } from "../../support/abort.js";
import type { Task } from "../../support/task.js";
import { IterableSource, type SourceOptions } from "./iterable-source.js";
import { ReplayBuffer } from "./replay-buffer.js";

/** A source that can be read only once. The items that a count reads are kept for the pass that follows. */
export class OneShotSource<T> extends IterableSource<T> {
  readonly #buffer: ReplayBuffer<T> = new ReplayBuffer(this.plan);

  constructor(
    call: string,
    plan: Plan<T>,
    options: SourceOptions,
    private readonly maxBuffered: number,
  ) {
    super(call, plan, options);
  }

  override remaining(counted: number | undefined): number | undefined {
    const { isComplete, held, taken } = this.#buffer;
    if (isComplete) return held;
    return counted === undefined || counted < taken ? undefined : counted - taken;
  }

  protected override open(pass: Pass): Cursor<T> {
    return observed(this.#buffer.open(pass), pass);
  }

  protected override wholeBounds(): Bounds {
    return plus(this.#buffer.bounds(), this.#buffer.taken);
  }

  protected override *countItems(signal: AbortSignalLike | undefined): Task<number> {
    const length = yield* this.#buffer.count(this.maxBuffered, signal);
    if (length !== undefined) return length;
    throw new RangeError(
      `Cannot count a one-shot source of more than maxBuffered (${this.maxBuffered}) items. ` +
        "Pass a function that returns it afresh, as in () => rows(). No item was lost",
    );
  }
}
