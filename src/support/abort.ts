import { checkOptions, checkType } from "./check.js";
import { hasMethod } from "./shape.js";

/** The part of an `AbortSignal` that lenkit uses. */
export interface AbortSignalLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
  addEventListener(type: "abort", listener: () => void): void;
  removeEventListener(type: "abort", listener: () => void): void;
}

/** A signal that lenkit gives to your code. It is `AbortSignal` where the program's types have that, so `fetch` takes it. */
export type PlatformAbortSignal = typeof globalThis extends { AbortSignal: { prototype: infer Signal } }
  ? Signal
  : AbortSignalLike;

/** The options of a call that can be aborted. */
export interface SignalOptions {
  /**
   * When this aborts, the call rejects at once with its reason, starts nothing more, and closes the sources. Default:
   * none.
   */
  readonly signal?: AbortSignalLike | undefined;
}

/**
 * Checks a call's options and returns their signal. A number is accepted in place of the options, because
 * `array.map(lenAsync)` passes the index there.
 */
export function signalOf(call: string, options: SignalOptions | number = {}): AbortSignalLike | undefined {
  if (typeof options === "number") return undefined;
  checkOptions(call, options);
  checkType(call, "the options", "{ signal }", options, !hasMethod(options, "addEventListener"));
  const { signal } = options;
  const isSignal = hasMethod(signal, "addEventListener") && typeof signal?.aborted === "boolean";
  checkType(call, "signal", "an AbortSignal", signal, signal === undefined || isSignal);
  return signal;
}

/** Calls `listener` when `signal` aborts, or now if it already has. Returns a function that removes the listener. */
export function onAbort(signal: AbortSignalLike, listener: (reason: unknown) => void): () => void {
  const removeListener = (): void => signal.removeEventListener("abort", handleAbort);
  function handleAbort(): void {
    removeListener();
    listener(signal.reason);
  }
  if (signal.aborted) handleAbort();
  else signal.addEventListener("abort", handleAbort);
  return removeListener;
}

/** Settles as `work` does, or rejects with the abort reason if `signal` aborts first. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignalLike | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => work.finally(onAbort(signal, reject)).then(resolve, reject));
}
