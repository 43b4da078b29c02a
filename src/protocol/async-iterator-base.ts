import { ASYNC_DISPOSE } from "../support/dispose.js";

/** Inherits from the runtime's async iterator prototype, as the runtime's own async iterators do. */
export abstract class AsyncIteratorBase {
  abstract return(): Promise<unknown>;

  [Symbol.asyncIterator](): this {
    return this;
  }

  /** @internal */
  async [ASYNC_DISPOSE](): Promise<void> {
    await this.return();
  }
}
Object.setPrototypeOf(
  AsyncIteratorBase.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf(async function* (): AsyncGenerator<never> {}.prototype)),
);
