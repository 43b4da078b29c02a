declare global {
  interface SymbolConstructor {
    /** A method that returns the exact length, or `undefined` if it is not known. */
    readonly len: unique symbol;
    /** A method that returns an estimate, or `{ min, max, estimate? }`, or `undefined`. */
    readonly lengthHint: unique symbol;
    /** A method that returns a promise of what `Symbol.len` returns, where finding out takes I/O. */
    readonly asyncLen: unique symbol;
  }
}

/** `Symbol.len`, usable also where `Symbol` is frozen. */
export const LEN: typeof Symbol.len = Symbol.for("Symbol.len") as never;
/** `Symbol.lengthHint`, usable also where `Symbol` is frozen. */
export const LENGTH_HINT: typeof Symbol.lengthHint = Symbol.for("Symbol.lengthHint") as never;
/** `Symbol.asyncLen`, usable also where `Symbol` is frozen. */
export const ASYNC_LEN: typeof Symbol.asyncLen = Symbol.for("Symbol.asyncLen") as never;

/** Called by every entry point. `Reflect` declines quietly where `Symbol` is frozen or the name is taken. */
export function installSymbols(): void {
  for (const [name, value] of Object.entries({ len: LEN, lengthHint: LENGTH_HINT, asyncLen: ASYNC_LEN })) {
    if (!(name in Symbol)) Reflect.defineProperty(Symbol, name, { value });
  }
}
