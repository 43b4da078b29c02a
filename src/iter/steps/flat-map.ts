import { type Bounds, EMPTY, UNKNOWN } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkType } from "../../support/check.js";
import { isThenable, type Later } from "../../support/later.js";
import { type Callback, CallbackStep, callingView } from "../core/callback.js";
import { type Cursor, closeAll, END, isSignal, type Pulled, WAIT } from "../core/cursor.js";
import { Pass } from "../core/pass.js";
import type { View } from "../core/plan.js";
import { Waiter } from "../core/waiter.js";
import { asIterable, viewOf } from "../inputs/plan-of.js";

/** Closes a source that came too late to be read. Nobody is left to hear of an error. */
function discard(view: View<unknown>): void {
  const pass = new Pass();
  pass.shut(view.open(pass));
}

class FlattenCursor<T, U> extends CallbackStep<T, Later<View<U>>, U> {
  #inner: Cursor<U> | undefined;
  readonly #next: Waiter<View<U>>;

  constructor(
    source: Cursor<T>,
    callback: Callback<T, Later<View<U>>>,
    private readonly pass: Pass,
  ) {
    super(source, callback);
    this.#next = new Waiter(pass);
  }

  pull(): Pulled<U> {
    for (;;) {
      if (!this.#inner) {
        const view = this.#next.busy ? this.#next.poll() : this.#call();
        if (isSignal(view)) return view;
        this.#inner = view.open(this.pass);
      }
      const item = this.#inner.pull();
      if (!isSignal(item) || item !== END) return item;
      this.#inner = undefined;
    }
  }

  bounds(query: Query): Bounds {
    return !this.#inner && !this.#next.busy && this.source.bounds(query).max === 0 ? EMPTY : UNKNOWN;
  }

  override close(): void {
    this.#next.abandon(discard);
    closeAll([this.#inner, this.source]);
  }

  #call(): Pulled<View<U>> {
    const { callback } = this;
    const item = this.pass.aborted ? WAIT : this.source.pull();
    return isSignal(item) ? item : this.#next.start(callback(item, this.index++));
  }
}

const WHAT: string = "what the callback returns";

/** The items of each iterable that `callback` returns, once `check` has passed it. */
export function flatten<T, U>(
  call: string,
  source: View<T>,
  callback: Callback<T>,
  check?: (inner: unknown) => void,
): View<U> {
  const { async } = source;
  function viewOfInner(inner: unknown): View<U> {
    check?.(inner);
    return viewOf(call, WHAT, asIterable(inner, async), async);
  }
  function viewFor(item: T, index: number): Later<View<U>> {
    const inner = callback(item, index);
    return async && isThenable(inner) ? Promise.resolve(inner).then(viewOfInner) : viewOfInner(inner);
  }
  return callingView(call, source, callback, (input, pass) => new FlattenCursor(input, viewFor, pass));
}

/** As in the standard helper, a string is refused: splitting it into characters is rarely what was meant. */
export function flatMap<T, U>(source: View<T>, callback: Callback<T>): View<U> {
  return flatten("flatMap", source, callback, (inner) => {
    checkType("flatMap", WHAT, "an object", inner, typeof inner !== "string");
  });
}
