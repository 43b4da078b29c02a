import { checkAmount } from "../../support/check.js";
import type { ProgressItemMethods } from "../common/types.js";
import type { Job } from "./job.js";

/** The work that has been reported within one item. An item gets one at its first `advance` or `update`. */
export class ItemWork {
  done: number = 0;

  /** `isWeighed` is false if the item weighs 1 for want of a weight. */
  constructor(
    private readonly job: Job,
    readonly weight: number,
    private readonly isWeighed: boolean,
  ) {
    job.meter.partial.addItem();
  }

  moveTo(done: number): void {
    const before = this.done;
    this.done = Math.min(done, this.weight);
    this.job.meter.changePartial(this.done - before, this.isWeighed);
    this.job.movedWithinItem();
  }

  /** Counts the rest of the item. Only `countItem` calls this. */
  complete(): void {
    this.job.meter.completePartial(this.done, this.weight, this.isWeighed);
  }

  /** Takes back what the item has reported. The caller then makes the report. */
  withdraw(): void {
    this.job.meter.changePartial(-this.done, this.isWeighed);
    this.job.meter.completePartial(0, 0, this.isWeighed);
  }
}

/** Counts an item that has ended. `work` is what had been reported within it, if anything. */
export function countItem(job: Job, weight: number, work: ItemWork | undefined): void {
  work?.complete();
  job.advance(work === undefined ? weight : 0);
}

/** Builds `advance` and `update`. `currentWork` returns `undefined` if there is no item, or the item has ended. */
export function itemMethods(currentWork: () => ItemWork | undefined): ProgressItemMethods {
  return {
    advance(amount: number): void {
      checkAmount("advance", "the amount", amount);
      const work = currentWork();
      work?.moveTo(work.done + amount);
    },
    update(done: number): void {
      checkAmount("update", "the work done", done);
      currentWork()?.moveTo(done);
    },
  };
}
