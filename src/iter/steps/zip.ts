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
  /** A row that a pause has interrupted, and how many of its items are there. */
  #partialRow: (T | undefined)[] | undefined;
  #filled: number = 0;
  #rows: number = 0;
  readonly #ended: boolean[];
  #live: number;
  #isOver: boolean;

  constructor(
    private readonly inputs: readonly Cursor<T>[],
    private readonly mode: Mode,
    private readonly pass: Pass,
  ) {
    this.#ended = inputs.map(() => false);
    this.#live = inputs.length;
    this.#isOver = inputs.length === 0;
  }

  pull(): Pulled<(T | undefined)[]> {
    if (this.#isOver) return this.pass.closeEarly(this);
    const { inputs } = this;
    // Growing an empty array takes longer than filling a pair. `new Array(n)` would be slow to clone, because it has holes.
    const row: (T | undefined)[] = this.#partialRow ?? (inputs.length === 2 ? [undefined, undefined] : []);
    this.#partialRow = undefined;
    for (let part = this.#filled; part < inputs.length; part++) {
      const item = this.#ended[part] === true ? END : (inputs[part] as Cursor<T>).pull();
      if (typeof item !== "symbol" || !isSentinel(item)) row[part] = item as T;
      else if (item === END) {
        row[part] = undefined;
        this.#endPart(part);
      } else {
        this.#partialRow = row;
        return item;
      }
      if (this.mode === "zipStrict" && this.#ended[part] !== this.#ended[0]) {
        throw mismatch(this.#rows + (this.#ended[0] ? 0 : 1), this.#rows + (this.#ended[0] ? 1 : 0), part);
      }
      if (typeof item === "symbol" && this.#isOver) return this.pass.closeEarly(this);
      this.#filled++;
    }
    this.#filled = 0;
    this.#rows++;
    return row;
  }

  bounds(query: Query): Bounds {
    if (this.#isOver) return EMPTY;
    const parts = this.inputs.map((input, part) =>
      this.#ended[part] ? EMPTY : plus(input.bounds(query), part < this.#filled ? 1 : 0),
    );
    // Only a request for the exact length throws; the bounds still hold for the items before the error.
    if (this.mode === "zipStrict" && query.mode === "mayCount") checkCouldMatch(parts);
    return parts.reduce((a, b) => combine(a, b, this.mode === "zipLongest" ? Math.max : Math.min));
  }

  seek(position: number): void {
    this.#partialRow = undefined;
    this.#filled = 0;
    this.#rows = position;
    this.#ended.fill(false);
    this.#live = this.inputs.length;
    this.#isOver = this.#live === 0;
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

  #endPart(part: number): void {
    if (this.#ended[part]) return;
    this.#ended[part] = true;
    this.#isOver = --this.#live === 0 || this.mode === "zip";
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
