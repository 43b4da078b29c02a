import { type Bounds, EMPTY, plus, through } from "../../protocol/bounds.js";
import type { Query } from "../../protocol/query.js";
import { type Cursor, END, isSignal, type Pulled, Step, seekTo, WAIT } from "../core/cursor.js";
import { stepView, type View } from "../core/view.js";
import { addTo, groupTraits } from "./collect.js";

class ChunksCursor<T> extends Step<T, T[]> {
  #chunk: T[] = [];
  #drained: boolean = false;

  constructor(
    source: Cursor<T>,
    private readonly size: number,
  ) {
    super(source);
  }

  pull(): Pulled<T[]> {
    const chunk = this.#chunk;
    while (!this.#drained && chunk.length < this.size) {
      const item = this.source.pull();
      if (!isSignal(item)) addTo("chunks", chunk, item);
      else if (item === WAIT) return item;
      else this.#drained = true;
    }
    this.#chunk = [];
    return chunk.length > 0 ? chunk : END;
  }

  bounds(query: Query): Bounds {
    const items = this.#drained ? EMPTY : plus(this.source.bounds(query), this.#chunk.length);
    return through(items, (length) => Math.ceil(length / this.size));
  }

  seek(position: number): void {
    this.#drained = false;
    seekTo(this.source, position * this.size);
  }

  limit(position: number): void {
    this.source.limit?.(position * this.size);
  }
}

export function chunks<T>(source: View<T>, size: number): View<T[]> {
  return stepView(source, (input) => new ChunksCursor(input, size), groupTraits("chunks", source, size));
}
