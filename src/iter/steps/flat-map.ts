import { type Bounds, EMPTY, UNKNOWN } from "../../protocol/bounds.js";
import { certainQuery, type Query } from "../../protocol/query.js";
import { checkType } from "../../support/check.js";
import { isThenable, type Later } from "../../support/later.js";
import { CallbackCursor, customCallbackPlan } from "../core/callback.js";
import { type Cursor, closeEach, END, isSentinel, type Pulled, WAIT } from "../core/cursor.js";
import type { Callback } from "../core/function-types.js";
import { Pass } from "../core/pass.js";
import type { Plan } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";
import { asIterable, planOf } from "../inputs/plan-of.js";

/** Closes a source that arrived after the pass was closed. An error is dropped, because no caller could receive it. */
function discard(plan: Plan<unknown>): void {
  const pass = new Pass();
  pass.closeAll(plan.open(pass));
}

class FlattenCursor<T, U> extends CallbackCursor<T, Later<Plan<U>>, U> {
  #inner: Cursor<U> | undefined;
  readonly #next: Waiter<Plan<U>>;

  constructor(
    source: Cursor<T>,
    callback: Callback<T, Later<Plan<U>>>,
    private readonly pass: Pass,
    /** Only a single iterable waits to see whether it grows. Waiting at the end of each of many would leave a pool idle. */
    private readonly isOnlyIterable: boolean,
  ) {
    super(source, callback);
    this.#next = new Waiter(pass);
  }

  pull(): Pulled<U> {
    for (;;) {
      if (!this.#inner) {
        const plan = this.#next.isStarted ? this.#next.poll() : this.#call();
        if (isSentinel(plan)) return plan;
        this.#inner = plan.open(this.pass);
      }
      const item =
        this.pass.isReadingAhead && !this.isOnlyIterable ? this.pass.pullFrom(this.#inner, false) : this.#inner.pull();
      if (!isSentinel(item) || item !== END) return item;
      this.#inner = undefined;
    }
  }

  bounds(query: Query): Bounds {
    if (query === certainQuery && this.isOnlyIterable && this.#inner) return this.#inner.bounds(query);
    return !this.#inner && !this.#next.isStarted && this.source.bounds(query).max === 0 ? EMPTY : UNKNOWN;
  }

  override close(): void {
    this.#next.abandon(discard);
    closeEach([this.#inner, this.source]);
  }

  #call(): Pulled<Plan<U>> {
    const { callback } = this;
    const item = this.pass.aborted ? WAIT : this.source.pull();
    return isSentinel(item) ? item : this.#next.start(callback(item, this.index++));
  }
}

const WHAT: string = "what the callback returns";

interface FlattenOptions {
  /** Whether the source has just one item, so that the callback returns just one iterable. */
  readonly isOnlyIterable?: boolean;
  /** This may throw to reject an iterable that the callback has returned. */
  readonly check?: (inner: unknown) => void;
}

/** Yields the items of each iterable that `callback` returns. */
export function flatten<T, U>(
  call: string,
  source: Plan<T>,
  callback: Callback<T>,
  { isOnlyIterable = false, check }: FlattenOptions,
): Plan<U> {
  const { async } = source;
  function planOfInner(inner: unknown): Plan<U> {
    check?.(inner);
    return planOf(call, WHAT, asIterable(inner, async), async);
  }
  function planFor(item: T, index: number): Later<Plan<U>> {
    const inner = callback(item, index);
    return async && isThenable(inner) ? Promise.resolve(inner).then(planOfInner) : planOfInner(inner);
  }
  return customCallbackPlan(
    call,
    source,
    callback,
    (input, pass) => new FlattenCursor(input, planFor, pass, isOnlyIterable),
  );
}

/** As in the standard helper, a string is an error: splitting it into characters is rarely what was meant. */
export function flatMap<T, U>(source: Plan<T>, callback: Callback<T>): Plan<U> {
  return flatten("flatMap", source, callback, {
    check: (inner): void => {
      checkType("flatMap", WHAT, "an object", inner, typeof inner !== "string");
    },
  });
}
