/**
 * The work that has been reported within items that have not ended. It is kept apart from the work of ended items, so that
 * rounding errors in its many small steps never reach the final count.
 */
export class PartialWork {
  /** The work within items that have a weight. It is part of a snapshot's `done`. */
  weighed: number = 0;
  /** The work within items that weigh 1 for want of a weight. It is left out of `done`, so that `done` stays whole. */
  unweighed: number = 0;
  /** The work that was taken back, as for a retry. It took time, and so still counts towards the rate. */
  undone: number = 0;
  #itemCount: number = 0;

  addItem(): void {
    this.#itemCount++;
  }

  change(amount: number, isWeighed: boolean): void {
    this.#add(amount, isWeighed);
    if (amount < 0) this.undone -= amount;
  }

  /** Removes an item that has ended, and the work that it had reported. */
  removeItem(reported: number, isWeighed: boolean): void {
    if (--this.#itemCount === 0) this.weighed = this.unweighed = 0;
    else this.#add(-reported, isWeighed);
  }

  #add(amount: number, isWeighed: boolean): void {
    if (isWeighed) this.weighed = Math.max(0, this.weighed + amount);
    else this.unweighed = Math.max(0, this.unweighed + amount);
  }
}
