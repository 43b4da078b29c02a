import { LEN } from "../../protocol/symbols.js";
import type { SizedIterator, SizedView } from "../../protocol/types.js";
import { INSPECT, type InspectArguments, preview } from "../../support/inspect.js";
import { WalkIterator } from "./walk-iterator.js";

/** A live, read-only window on a container. */
export class ContainerView<T> implements SizedView<T> {
  readonly #size: () => number;
  readonly #walk: () => Iterator<T>;

  constructor(size: () => number, walk: () => Iterator<T>) {
    this.#size = size;
    this.#walk = walk;
  }

  get size(): number {
    return this.#size();
  }

  [LEN](): number {
    return this.#size();
  }

  [Symbol.iterator](): SizedIterator<T> {
    return new WalkIterator(this.#walk(), this.#size);
  }

  [INSPECT](...context: InspectArguments): string {
    return preview(`SizedView(${this.size})`, this.size, this, context);
  }
}
