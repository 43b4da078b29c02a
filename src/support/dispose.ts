/** @internal The registered symbol is what compilers use for `using` where the runtime has none. */
export const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** @internal */
export const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for("Symbol.asyncDispose");

/** `{ [Symbol.dispose](): void }`, where the program's types have that symbol. */
export type Disposes = SymbolConstructor extends { readonly dispose: infer K extends symbol }
  ? Record<K, () => void>
  : object;

export type DisposesAsync = SymbolConstructor extends { readonly asyncDispose: infer K extends symbol }
  ? Record<K, () => PromiseLike<void>>
  : object;
