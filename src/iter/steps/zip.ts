import { type Bounds, combine, EMPTY, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { mustBeMessage } from "../../support/check.js";
import type { Task } from "../../support/task.js";
import { type Cursor, closeEach, END, isSentinel, type Pulled, prepareAll } from "../core/cursor.js";
import { joinPlan, leastSeekability } from "../core/join.js";
import { LengthMismatchError } from "../core/length-mismatch-error.js";
import type { Pass } from "../core/pass.js";
import { currentBounds, NO_SEEK, type Plan, type Seekability } from "../core/plan.js";

type Mode = "zip" | "zipLongest" | "zipStrict";

function mismatch(expected: number, actual: number, part: number): LengthMismatchError {
  const message = mustBeMessage("zipStrict", `the length of part ${part + 1}`, `${expected}`, actual);
  return new LengthMismatchError(expected, actual, message);
}

/** Throws if the bounds alone show that two parts differ. */
function checkCouldMatch([first, ...rest]: readonly Bounds[]): void {
  rest.forEach((other, index) => {
    const { min, max } = first as Bounds;
    if (other.min > max) throw mismatch(max, other.min, index + 1);
    if (other.max < min) throw mismatch(min, other.max, index + 1);
  });
}

class ZipCursor<T> implements Cursor<(T | undefined)[]> {
  #row: (T | undefined)[] = [];
  #rows: number = 0;
  readonly #ended: boolean[];
  #live: number;

  constructor(
    private readonly inputs: readonly Cursor<T>[],
    private readonly mode: Mode,
    private readonly pass: Pass,
  ) {
    this.#ended = inputs.map(() => false);
    this.#live = inputs.length;
  }

  pull(): Pulled<(T | undefined)[]> {
    const row = this.#row;
    for (let part = row.length; part < this.inputs.length && !this.#isOver(); part++) {
      const item = this.#ended[part] ? undefined : (this.inputs[part] as Cursor<T>).pull();
      if (isSentinel(item)) {
        if (item !== END) return item;
        this.#ended[part] = true;
        this.#live--;
      }
      if (this.mode === "zipStrict" && this.#ended[part] !== this.#ended[0]) {
        throw mismatch(this.#rows + (this.#ended[0] ? 0 : 1), this.#rows + (this.#ended[0] ? 1 : 0), part);
      }
      row.push(isSentinel(item) ? undefined : item);
    }
    if (this.#isOver()) return this.pass.closeEarly(this);
    this.#row = [];
    this.#rows++;
    return row;
  }

  bounds(query: Query): Bounds {
    if (this.#isOver()) return EMPTY;
    const parts = this.inputs.map((input, part) =>
      this.#ended[part] ? EMPTY : plus(input.bounds(query), part < this.#row.length ? 1 : 0),
    );
    // Only a request for the exact length throws; the bounds still hold for the items before the error.
    if (this.mode === "zipStrict" && query.mode === "mayCount") checkCouldMatch(parts);
    return parts.reduce((a, b) => combine(a, b, this.mode === "zipLongest" ? Math.max : Math.min));
  }

  seek(position: number): void {
    this.#row = [];
    this.#rows = position;
    this.#ended.fill(false);
    this.#live = this.inputs.length;
    for (const input of this.inputs) input.seek?.(position);
  }

  limit(position: number): void {
    for (const input of this.inputs) input.limit?.(position);
  }

  prepareRandomAccess(): Task<boolean> {
    return prepareAll(this.inputs);
  }

  close(): void {
    closeEach(this.inputs.toReversed());
  }

  #isOver(): boolean {
    return this.#live === 0 || (this.mode === "zip" && this.#live < this.inputs.length);
  }
}

/** A strict zip seeks only if its parts are known to be equally long. A seek could skip the point where they differ. */
function strictSeekability(parts: readonly Plan<unknown>[]): Seekability {
  const lengths = parts.map(currentBounds);
  return lengths.every(({ min, max }) => min === max && min === lengths[0]?.min) ? leastSeekability(parts) : NO_SEEK;
}

export function zipped<T, Row>(mode: Mode, parts: readonly Plan<T>[]): Plan<Row> {
  const plan = joinPlan(parts, (inputs, pass) => new ZipCursor(inputs, mode, pass));
  if (mode === "zipStrict") plan.seekability = (): Seekability => strictSeekability(parts);
  return plan as Plan<Row>;
}
