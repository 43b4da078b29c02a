// A sequence has one own property, its equality view. The view does two jobs:
//
// 1. Test runners compare objects by their own enumerable properties, so the view shows them the sequence's contents.
//    The contents must be computed only when a runner looks, because building a sequence may read nothing.
// 2. A method that is called through a Proxy cannot reach the sequence's private fields, so the view leads back to the
//    sequence itself.
//
// Containers do both with `Object.defineProperty`. Two such calls take longer than running a ten-item pipeline, so a
// sequence's view is a Proxy with a computed property, which is cheap to create.

import { CONTENTS, type HasContents } from "../../support/contents.js";

/** The key under which a view gives a function that returns its owner. No proxy wraps the result of a function. */
export const OWNER: unique symbol = Symbol("owner");

export interface EqualityView<T> {
  readonly [OWNER]?: () => T;
}

class ViewTarget<T extends HasContents> {
  /** The contents as they were last computed, which `node:assert` then prints in a failure. */
  contents: unknown = undefined;
  readonly #owner: T;

  constructor(owner: T) {
    this.#owner = owner;
  }

  read(key: PropertyKey): unknown {
    if (key === OWNER) return (): T => this.#owner;
    if (key === "contents") Reflect.set(this, key, this.#owner[CONTENTS]());
    return Reflect.get(this, key);
  }
}

const HANDLER: ProxyHandler<ViewTarget<HasContents>> = {
  get: (target, key) => target.read(key),
  getOwnPropertyDescriptor(target: ViewTarget<HasContents>, key: PropertyKey): PropertyDescriptor | undefined {
    target.read(key);
    return Reflect.getOwnPropertyDescriptor(target, key);
  },
};

export function equalityViewOf<T extends HasContents>(owner: T): EqualityView<T> {
  return new Proxy(new ViewTarget(owner), HANDLER) as EqualityView<T>;
}
