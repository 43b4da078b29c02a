import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { Container } from "./container.js";

/** A live, read-only view of part of a container. */
export class ContainerView<T> extends Container implements SizedView<T> {
  declare private readonly _lenkit: { readonly size: () => number; readonly walk: () => SizedIterator<T> };

  constructor(size: () => number, walk: () => SizedIterator<T>) {
    super({ size, walk });
  }

  get size(): number {
    return this._lenkit.size();
  }

  toJSON(): T[] {
    return [...this];
  }

  [LEN](): number {
    return this.size;
  }

  [Symbol.iterator](): SizedIterator<T> {
    return this._lenkit.walk();
  }

  override [CONTENTS](): unknown {
    return [...this];
  }

  [INSPECT](...context: InspectArguments): string {
    return preview(`SizedView(${this.size})`, this.size, this, context);
  }
}
