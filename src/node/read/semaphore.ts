/** Limits how many pieces of async work run at once. The others wait, first in, first out. */
export class Semaphore {
  #free: number;
  readonly #waiting: Map<number, () => void> = new Map();
  #arrivals: number = 0;

  constructor(permits: number) {
    this.#free = permits;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((enter) => this.#waiting.set(this.#arrivals++, enter));
    try {
      return await work();
    } finally {
      const turn = this.#arrivals - this.#waiting.size;
      const enter = this.#waiting.get(turn);
      this.#waiting.delete(turn);
      if (enter) enter();
      else this.#free++;
    }
  }
}
