import { freeBounds, runsOut, type View } from "../../iter/core/view.js";
import { isThenable } from "../../iter/core/waiter.js";
import { fold } from "../../iter/steps/ends.js";
import { sourceOf } from "../../iter/steps/source-of.js";
import { type Bounds, exactLength, isInfinite, plus, UNKNOWN } from "../../protocol/bounds.js";
import { checkInteger, checkOptions, checkType } from "../../support/check.js";
import type { Task } from "../../support/task.js";
import { MAX_BUFFERED, Spool } from "./spool.js";

/** A version that marks a source as having no length for now, such as a path that is a pipe. */
export const UNCOUNTABLE: unique symbol = Symbol("uncountable");

/** Where a dataset's items and count come from. */
export abstract class Backend<T> {
  abstract readonly items: View<T>;
  /** Finds the number of items, or `undefined` if there is none. */
  abstract count(): Task<number | undefined>;
  /** A value that changes whenever the count may have. */
  abstract version(): Task<unknown>;
  /** What is known with no count. */
  abstract hint(): Bounds;

  /** The length now, given the cached count. */
  remaining(counted: number | undefined): number | undefined {
    return counted;
  }
}

export interface BackendOptions {
  readonly count?: (() => unknown) | undefined;
  readonly version?: (() => unknown) | undefined;
  readonly maxBuffered?: number | undefined;
}

const DEFAULT_MAX_BUFFERED: number = 10_000_000;

/** The backend of a dataset that a user makes: any source, with their own `count` and `version`. */
export class SourceBackend<T> extends Backend<T> {
  readonly items: View<T>;
  readonly #call: string;
  readonly #options: BackendOptions;
  readonly #spool: Spool<T> | undefined;

  constructor(call: string, source: View<T>, options: BackendOptions) {
    super();
    checkOptions(call, options, "count", "version");
    const { maxBuffered = DEFAULT_MAX_BUFFERED } = options;
    checkInteger(call, "maxBuffered", maxBuffered, 0, MAX_BUFFERED);
    const spool = source.oneShots().some(runsOut) ? new Spool(source, maxBuffered) : undefined;
    this.items = spool ? { ...source, open: (pass) => spool.open(pass) } : source;
    this.#call = call;
    this.#options = options;
    this.#spool = spool;
  }

  *count(): Task<number | undefined> {
    if (this.#options.count) return this.#parseCount(yield* this.#ask("count"));
    const bounds = plus(this.hint(), this.#spool?.taken ?? 0);
    if (isInfinite(bounds) || exactLength(bounds) !== undefined) return exactLength(bounds);
    return yield* this.#spool?.count() ?? fold(this.items, (total: number) => total + 1, 0);
  }

  version(): Task<unknown> {
    return this.#ask("version");
  }

  hint(): Bounds {
    return this.#options.count ? UNKNOWN : freeBounds(this.items);
  }

  override remaining(counted: number | undefined): number | undefined {
    const spool = this.#spool;
    if (!spool) return counted;
    if (spool.complete) return spool.bounds().min;
    return counted === undefined || counted < spool.taken ? undefined : counted - spool.taken;
  }

  *#ask(name: "count" | "version"): Task<unknown> {
    const answer = yield this.#options[name]?.();
    const rule = "a plain value (a promise needs AsyncLargeDataset)";
    checkType(this.#call, `what ${name}() returns`, rule, answer, !isThenable(answer));
    return answer;
  }

  /** Database drivers return a count as a number, a bigint or a string of digits. */
  #parseCount(count: unknown): number {
    const converts = typeof count === "bigint" || (typeof count === "string" && /^\d+$/.test(count));
    return checkInteger(this.#call, "what count() returns", converts ? Number(count) : count);
  }
}

/** The backend for the arguments of either of a dataset's constructors. */
export function backendOf<T>(call: string, source: unknown, options: BackendOptions, async: boolean): Backend<T> {
  return source instanceof Backend ? source : new SourceBackend(call, sourceOf(call, source, async), options);
}
