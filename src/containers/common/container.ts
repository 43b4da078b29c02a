import { CONTENTS, EQUALITY_VIEW } from "../../support/contents.js";

const EQUALITY_VIEW_GETTER: PropertyDescriptor = {
  enumerable: true,
  get(this: Container): unknown {
    return this[CONTENTS]();
  },
};

/**
 * The base of the in-memory containers and their views. It keeps their state out of keys, spreads and equality checks,
 * so that two containers are equal when their contents are.
 */
export abstract class Container {
  /**
   * @internal Puts `state` in the non-enumerable property `_lenkit`. It is not a `#private` field, because a method that
   * is called through a Proxy cannot reach one, and Vue could not observe it. The key is a string because Jest 30
   * compares every own symbol, enumerable or not.
   */
  constructor(state: object) {
    // A Proxy may wrap the value of a property only if that property is configurable or writable.
    Object.defineProperty(this, "_lenkit", { value: state, configurable: true });
    Object.defineProperty(this, EQUALITY_VIEW, EQUALITY_VIEW_GETTER);
  }

  /** @internal */
  abstract [CONTENTS](): unknown;
}

// A copy made by lodash's `cloneDeep`, or a similar function, has the prototype and no state, so it reaches this getter.
Object.defineProperty(Container.prototype, "_lenkit", {
  get(this: Container): never {
    throw new TypeError(
      `Cannot use this ${this.constructor.name}: it was copied without its contents, as by cloneDeep. ` +
        "Copy a container with its clone() method",
    );
  },
});
