import { type Bounds, plus } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { checkFunction } from "../../support/check.js";
import { isThenable } from "../../support/later.js";
import { type Cursor, isSignal, type Pulled, Step, WAIT } from "./cursor.js";
import type { Pass } from "./pass.js";
import { stepView, type Traits, type View } from "./plan.js";
import { Waiter } from "./waiter.js";

export type Callback<T, R = unknown> = (item: T, index: number) => R;

/** Holds each item back until the callback's answer for it has settled. */
class AnswerCursor<T, R> extends Step<T, T> {
  answer: R | undefined;
  #item: T | undefined;
  #index: number = 0;
  readonly #callback: Callback<T, R | PromiseLike<R>>;
  readonly #waiter: Waiter<R>;

  constructor(
    source: Cursor<T>,
    callback: Callback<T, R | PromiseLike<R>>,
    private readonly pass: Pass,
  ) {
    super(source);
    this.#callback = callback;
    this.#waiter = new Waiter(pass);
  }

  pull(): Pulled<T> {
    const waiter = this.#waiter;
    if (!waiter.busy) {
      // An abort from inside a callback must stop a loop that never waits.
      if (this.pass.aborted) return WAIT;
      const item = this.source.pull();
      if (typeof item === "symbol" && isSignal(item)) return item;
      const callback = this.#callback;
      const answer = callback(item as T, this.#index++);
      if (!isThenable(answer)) {
        this.answer = answer;
        return item;
      }
      this.#item = item as T;
      this.pass.calls++;
      waiter.start(answer);
    }
    if (waiter.pending) return WAIT;
    this.pass.calls--;
    this.answer = waiter.poll() as R;
    return this.#item as T;
  }

  bounds(query: Query): Bounds {
    return plus(this.source.bounds(query), this.#waiter.busy ? 1 : 0);
  }

  seek(position: number): void {
    this.#index = position;
    this.source.seek?.(position);
  }

  limit(position: number): void {
    this.source.limit?.(position);
  }
}

/**
 * Lets a step call `callback` as if it were synchronous, once for each item that it pulls. In an async pipeline the
 * real callback runs in a cursor below the step, and the step gets one that only reads the settled answer.
 */
export function answered<T, R>(
  input: Cursor<T>,
  callback: Callback<T, R | PromiseLike<R>>,
  pass: Pass,
  async: boolean,
): [input: Cursor<T>, callback: Callback<T, R>] {
  if (!async) return [input, callback as Callback<T, R>];
  const below = new AnswerCursor(input, callback, pass);
  return [below, (): R => below.answer as R];
}

/** Checks the user's `callback`, and builds a step that runs it in some way of its own. */
export function callingView<T, Out>(
  call: string,
  source: View<T>,
  callback: unknown,
  open: (input: Cursor<T>, pass: Pass) => Cursor<Out>,
  traits?: Traits,
): View<Out> {
  checkFunction(call, callback);
  return stepView(source, open, { calls: true, plain: false, ...traits });
}

/** A step that runs the user's `callback` on each item. */
export function callbackView<T, R, Out>(
  call: string,
  source: View<T>,
  callback: Callback<T, R | PromiseLike<R>>,
  open: (input: Cursor<T>, callback: Callback<T, R>, pass: Pass) => Cursor<Out>,
  traits?: Traits,
): View<Out> {
  const openAnswered = (input: Cursor<T>, pass: Pass): Cursor<Out> =>
    open(...answered(input, callback, pass, source.async), pass);
  return callingView(call, source, callback, openAnswered, traits);
}

/** A cursor that calls a callback with each item and its index. */
export abstract class CallbackStep<T, R, Out> extends Step<T, Out> {
  protected index: number = 0;

  constructor(
    source: Cursor<T>,
    protected readonly callback: Callback<T, R>,
  ) {
    super(source);
  }
}
