import { hasMethod, tagOf } from "./shape.js";
import { show } from "./show.js";

/** The message of every argument error. It names the call, the argument, the rule and the value found. */
export function mustBeMessage(call: string, what: string, rule: string, value: unknown): string {
  return `Cannot call ${call}(): ${what} must be ${rule}, not ${show(value)}`;
}

/** A `RangeError` for a number that breaks `rule`, or a `TypeError` for a value that is not a number. */
export function numberError(call: string, what: string, rule: string, value: unknown): Error {
  return new (typeof value === "number" ? RangeError : TypeError)(mustBeMessage(call, what, rule, value));
}

export function checkInteger(
  call: string,
  what: string,
  value: unknown,
  min: number = 0,
  max: number = Number.MAX_SAFE_INTEGER,
): number {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return (value as number) + 0;
  throw numberError(call, what, `an integer from ${min} to ${max}`, value);
}

/** Converts a count from a database driver, which may be a number, a bigint or a string of digits. */
export function checkCount(call: string, what: string, count: unknown): number {
  const converts = typeof count === "bigint" || (typeof count === "string" && /^\d+$/.test(count));
  return checkInteger(call, what, converts ? Number(count) : count);
}

/** Checks an index as `Array.prototype.at` takes it, so the index may be negative. */
export function checkIndex(call: string, value: unknown, what: string = "the index"): number {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  throw numberError(call, what, "a safe integer", value);
}

/** Returns the position that `index` means among `size` items, as for an array's `at`, or `undefined` if there is none. */
export function positionOf(call: string, index: number, size: number): number | undefined {
  const position = checkIndex(call, index) < 0 ? index + size : index;
  return position >= 0 && position < size ? position : undefined;
}

export function checkFinite(call: string, what: string, value: unknown): number {
  if (Number.isFinite(value)) return value as number;
  throw numberError(call, what, "a finite number", value);
}

/** Checks an amount that may be fractional, such as an estimate or a weight. */
export function checkAmount(call: string, what: string, value: unknown): number {
  if (Number.isFinite(value) && (value as number) >= 0) return value as number;
  throw numberError(call, what, "a finite number, 0 or more", value);
}

export function checkType(call: string, what: string, rule: string, value: unknown, valid: boolean): void {
  if (!valid) throw new TypeError(mustBeMessage(call, what, rule, value));
}

export function checkFunction(call: string, value: unknown, what: string = "the callback"): void {
  checkType(call, what, "a function", value, typeof value === "function");
}

/** Checks a callback whose result is tested for truth. A promise is always truthy, so an async function cannot serve. */
export function checkSyncFunction(call: string, value: unknown, what: string): void {
  checkFunction(call, value, what);
  checkType(call, what, "a sync function", value, tagOf(value) !== "AsyncFunction");
}

export function checkIterable(call: string, what: string, value: unknown): void {
  checkType(call, what, "iterable", value, hasMethod(value, Symbol.iterator));
}

/** Checks that `options` is an object, and that each of `functions` is a function if it is given. */
export function checkOptions<O extends object>(call: string, options: O, ...functions: (keyof O & string)[]): void {
  checkType(call, "the options", "an object", options, typeof options === "object" && options !== null);
  for (const name of functions) if (options[name] !== undefined) checkFunction(call, options[name], name);
}

export function checkChoice(call: string, what: string, value: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(value)) throw new RangeError(mustBeMessage(call, what, choices.map(show).join(" or "), value));
}

export function checkBoolean(call: string, what: string, value: unknown): boolean {
  checkType(call, what, "a boolean", value, typeof value === "boolean");
  return value as boolean;
}
