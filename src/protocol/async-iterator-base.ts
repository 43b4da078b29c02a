/** Inherits from the runtime's async iterator prototype, and so is disposable wherever the runtime's own are. */
export class AsyncIteratorBase {
  [Symbol.asyncIterator](): this {
    return this;
  }
}
Object.setPrototypeOf(
  AsyncIteratorBase.prototype,
  Object.getPrototypeOf(Object.getPrototypeOf(async function* (): AsyncGenerator<never> {}.prototype)),
);
