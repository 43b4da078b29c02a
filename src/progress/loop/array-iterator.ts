/** An array iterator in plain code. It is faster here, because V8 inlines the built-in one only in a bare `for…of`. */
export class ArrayIterator<T> implements Iterator<T> {
  readonly #items: readonly T[];
  #index: number = 0;

  constructor(items: readonly T[]) {
    this.#items = items;
  }

  next(): IteratorResult<T> {
    const done = this.#index >= this.#items.length;
    return { value: done ? undefined : this.#items[this.#index++], done } as IteratorResult<T>;
  }
}
