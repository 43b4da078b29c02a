import { cheapBounds, isFiniteOneShot, type Plan, seekOnceAtMost } from "../../iter/core/plan.js";
import { sourceOf } from "../../iter/steps/source-of.js";
import { type Bounds, UNKNOWN } from "../../protocol/bounds.js";
import type { AbortSignalLike } from "../../support/abort.js";
import { checkInteger, checkOptions, checkType } from "../../support/check.js";
import { isThenable } from "../../support/later.js";
import type { Task } from "../../support/task.js";
import { Backend } from "./backend.js";
import { MAX_BUFFERED } from "./replay-buffer.js";
import { ReuseProbe } from "./reuse-probe.js";
import { freshSupply, type Supply, spooledSupply } from "./supply.js";

export interface BackendOptions {
  readonly count?: (() => unknown) | undefined;
  readonly version?: (() => unknown) | undefined;
  readonly maxBuffered?: number | undefined;
}

const DEFAULT_MAX_BUFFERED: number = 10_000_000;

function supplyOf<T>(source: Plan<T>, maxBuffered: number, hasCount: boolean): Supply<T> {
  if (source.oneShots().some(isFiniteOneShot)) return spooledSupply(source, maxBuffered);
  if (source.probeBufferSize === 0 || hasCount) return freshSupply(source);
  return new ReuseProbe(source, Math.min(source.probeBufferSize, maxBuffered));
}

/** The backend of a dataset that a user makes: any source, with their own `count` and `version`. */
export class SourceBackend<T> extends Backend<T> {
  readonly items: Plan<T>;
  readonly changes: boolean;
  readonly #call: string;
  readonly #options: BackendOptions;
  readonly #supply: Supply<T>;

  constructor(
    call: string,
    source: Plan<T>,
    options: BackendOptions,
    override readonly strict: boolean = false,
  ) {
    super();
    checkOptions(call, options, "count", "version");
    const { maxBuffered = DEFAULT_MAX_BUFFERED } = options;
    checkInteger(call, "maxBuffered", maxBuffered, 0, MAX_BUFFERED);
    this.#supply = supplyOf(source, maxBuffered, options.count !== undefined);
    // A user's count may be wrong, so nothing jumps about by it.
    this.items = { ...this.#supply.items, seekability: seekOnceAtMost(source) };
    this.changes = options.version !== undefined;
    this.#call = call;
    this.#options = options;
  }

  *count(signal: AbortSignalLike | undefined): Task<number | undefined> {
    if (!this.#options.count) return yield* this.#supply.count(signal);
    return checkCount(this.#call, "what count() returns", yield* this.#ask("count"));
  }

  version(): Task<unknown> {
    return this.#ask("version");
  }

  bounds(): Bounds {
    return this.#options.count ? UNKNOWN : cheapBounds(this.items);
  }

  override remaining(counted: number | undefined): number | undefined {
    return this.#supply.remaining(counted);
  }

  *#ask(name: "count" | "version"): Task<unknown> {
    const answer = yield this.#options[name]?.();
    const rule = "a plain value (a promise needs AsyncLargeDataset)";
    checkType(this.#call, `what ${name}() returns`, rule, answer, !isThenable(answer));
    return answer;
  }
}

/** Database drivers return a count as a number, a bigint or a string of digits. */
export function checkCount(call: string, what: string, count: unknown): number {
  const converts = typeof count === "bigint" || (typeof count === "string" && /^\d+$/.test(count));
  return checkInteger(call, what, converts ? Number(count) : count);
}

/** The backend for the arguments of either of a dataset's constructors. */
export function backendOf<T>(call: string, source: unknown, options: BackendOptions, async: boolean): Backend<T> {
  return source instanceof Backend ? source : new SourceBackend(call, sourceOf(call, source, async), options);
}
