// A job over files spends some time on each file and some on each byte, so neither length alone tells how far it has got.
// This file fits
//
//   time = perItem × items + perWeight × weight
//
// to the samples, by least squares with neither factor negative. The estimator then counts progress in that mix.
//
// The weight alone is the safer guess. After thirty large files, noise can suggest a cost for each file that would dwarf the
// true time of the ten thousand tiny files that follow. So the items count only as far as they clearly explain the samples better.

import { periodsOf, type Stretch } from "./samples.js";

/** What one unit of weight and one item cost. Only their ratio matters. */
export interface Mix {
  readonly perWeight: number;
  readonly perItem: number;
  /** The most items for each unit of weight for which the fit can be trusted. */
  readonly maxItemsPerWeight: number;
}

export const WEIGHT_ALONE: Mix = { perWeight: 1, perItem: 0, maxItemsPerWeight: Infinity };
const ITEMS_ALONE: Mix = { perWeight: 0, perItem: 1, maxItemsPerWeight: Infinity };

/**
 * The fit sees the job as about this many periods. In a pool, the time between two completions says nothing about the
 * weight of either item, and only a longer period shows the connection.
 */
const PERIODS: number = 16;
/** The F statistic at which half of the fitted cost of an item is believed, and how sharply belief grows around it. */
const EVEN_ODDS: number = 32;
const SHARPNESS: number = 4;

export function inMix({ perWeight, perItem }: Mix, weight: number, items: number): number {
  return perWeight * weight + perItem * items;
}

/** The work that remains, in the mix. Items that are far lighter than any that the fit has seen count only in part. */
export function leftInMix(mix: Mix, weight: number, items: number): number {
  const { maxItemsPerWeight } = mix;
  return inMix(mix, weight, maxItemsPerWeight === Infinity ? items : Math.min(items, weight * maxItemsPerWeight));
}

export function fitMix(samples: readonly Stretch[]): Mix {
  const periods = periodsOf(samples, PERIODS);
  const dot = (first: keyof Stretch, second: keyof Stretch): number =>
    periods.reduce((sum, period) => sum + period[first] * period[second], 0);
  const weightSquares = dot("read", "read");
  if (weightSquares === 0) return ITEMS_ALONE;

  // 1. Explain both the time and the items by the weight. The cost of an item is how the two remainders go together.
  const msPerWeight = dot("ms", "read") / weightSquares;
  const itemsPerWeight = dot("items", "read") / weightSquares;
  const itemScatter = dot("items", "items") - itemsPerWeight * dot("items", "read");
  const timeScatter = dot("ms", "ms") - msPerWeight * dot("ms", "read");
  const fitted = (dot("ms", "items") - msPerWeight * dot("items", "read")) / itemScatter;
  // If the items have all had the same weight, the two costs cannot be told apart.
  const hasVaried = itemScatter > dot("items", "items") * 1e-9;
  if (!hasVaried || !(fitted > 0) || periods.length < 3) return WEIGHT_ALONE;

  // 2. Compare the scatter that the items explain with the scatter that is left.
  const explained = fitted ** 2 * itemScatter;
  const fStatistic = (explained * (periods.length - 2)) / Math.max(0, timeScatter - explained);
  const belief = 1 / (1 + (EVEN_ODDS / fStatistic) ** SHARPNESS);

  // 3. The items can at most take all the time. The weight gets the rest.
  const perItem = belief * Math.min(fitted, dot("ms", "items") / dot("items", "items"));
  const perWeight = Math.max(0, msPerWeight - perItem * itemsPerWeight);

  // 4. If a job slows down a little while its items get lighter, that looks just like a cost for each item. A true cost
  // shows as periods that are many times slower for their weight than others. So the wider that range, the further beyond
  // the lightest period the fit may reach.
  const densities = periods.map(({ read, items }) => items / read);
  const [least, most] = [Math.min(...densities), Math.max(...densities)];
  const range = most === Infinity ? Infinity : (perWeight + perItem * most) / (perWeight + perItem * least);
  return { perWeight, perItem, maxItemsPerWeight: most * range };
}
