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

/** The symbol `Symbol.len`. This constant also works where `Symbol` is frozen. */
export const LEN: typeof Symbol.len = Symbol.for("Symbol.len") as never;
/** The symbol `Symbol.lengthHint`. This constant also works where `Symbol` is frozen. */
export const LENGTH_HINT: typeof Symbol.lengthHint = Symbol.for("Symbol.lengthHint") as never;
/** The symbol `Symbol.asyncLen`. This constant also works where `Symbol` is frozen. */
export const ASYNC_LEN: typeof Symbol.asyncLen = Symbol.for("Symbol.asyncLen") as never;

/** Every entry point calls this. `Reflect.defineProperty` does not throw where `Symbol` is frozen. */
export function installSymbols(): void {
  for (const [name, value] of Object.entries({ len: LEN, lengthHint: LENGTH_HINT, asyncLen: ASYNC_LEN })) {
    if (!(name in Symbol)) Reflect.defineProperty(Symbol, name, { value });
  }
}
