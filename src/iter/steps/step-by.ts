import { type Bounds, through } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkInteger } from "../../support/check.js";
import { type Cursor, isSignal, type Pulled, Step, seekTo } from "../core/cursor.js";
import { skipsUnseen, stepView, type View } from "../core/plan.js";

class StepByCursor<T> extends Step<T, T> {
  #position: number = 0;
  #next: number = 0;
  #jumps: boolean | undefined;

  constructor(
    source: Cursor<T>,
    private readonly view: View<T>,
    private readonly step: number,
  ) {
    super(source);
  }

  pull(): Pulled<T> {
    this.#jumps ??= skipsUnseen(this.view);
    if (this.#jumps && this.#position < this.#next) this.#moveTo(this.#next);
    for (;;) {
      const item = this.source.pull();
      if (isSignal(item)) return item;
      if (this.#position++ === this.#next) {
        this.#next += this.step;
        return item;
      }
    }
  }

  bounds(query: Query): Bounds {
    const gap = this.#next - this.#position;
    return through(this.source.bounds(query), (length) => Math.ceil(Math.max(0, length - gap) / this.step));
  }

  seek(position: number): void {
    this.#moveTo(position * this.step);
  }

  limit(position: number): void {
    this.source.limit?.(position * this.step);
  }

  #moveTo(position: number): void {
    seekTo(this.source, position);
    this.#position = this.#next = position;
  }
}

export function stepBy<T>(source: View<T>, step: number): View<T> {
  checkInteger("stepBy", "the step", step, 1);
  return stepView(source, (input) => new StepByCursor(input, source, step), { reach: source.reach });
}
