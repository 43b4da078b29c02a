/** After this long, an old speed counts for about a third of the average. */
const MEMORY_MS: number = 3000;

/** The speed at which a number grows, averaged so that recent time counts most. */
export class RateEstimator {
  #value: number;
  #time: number;
  #gain: number = 0;
  #span: number = 0;

  constructor(value: number, time: number) {
    this.#value = value;
    this.#time = time;
  }

  /** Takes a reading and returns the growth a millisecond, if there has been any. */
  sample(value: number, time: number): number | undefined {
    const kept = Math.exp((this.#time - time) / MEMORY_MS);
    this.#gain = this.#gain * kept + Math.max(0, value - this.#value);
    this.#span = this.#span * kept + (time - this.#time);
    this.#value = value;
    this.#time = time;
    return this.#gain > 0 && this.#span > 0 ? this.#gain / this.#span : undefined;
  }
}
