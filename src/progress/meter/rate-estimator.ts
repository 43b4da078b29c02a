/** The time constant of the average: a speed from this long ago has 1/e of the weight of the present speed. */
const MEMORY_MS: number = 3000;

/** An exponential moving average of the speed at which a number grows. */
export class RateEstimator {
  #value: number;
  #time: number;
  #gain: number = 0;
  #span: number = 0;

  constructor(value: number, time: number) {
    this.#value = value;
    this.#time = time;
  }

  /** Leaves out `ms` of the time since the last reading. */
  skip(ms: number): void {
    this.#time += ms;
  }

  /** Takes a reading. Returns the growth per millisecond, or `undefined` if there has been none. */
  sample(value: number, time: number): number | undefined {
    const kept = Math.exp((this.#time - time) / MEMORY_MS);
    this.#gain = this.#gain * kept + Math.max(0, value - this.#value);
    this.#span = this.#span * kept + (time - this.#time);
    this.#value = value;
    this.#time = time;
    return this.#gain > 0 && this.#span > 0 ? this.#gain / this.#span : undefined;
  }
}
