import { combine, exactly, times } from "../../protocol/bounds.js";
import type { FiniteKind, ItemsOf } from "../core/kinds.js";
import { plansOf } from "../inputs/plan-of.js";
import { newSeq, type Seq } from "../seq.js";
import { arrangements, type Scheme } from "./arrangements.js";

const PRODUCT: Scheme = {
  call: "product",
  bounds: (pools) => pools.reduce((total, pool) => combine(total, pool, times), exactly(1)),
  *indices(sizes): Generator<number[], undefined> {
    const indices = sizes.map(() => 0);
    for (;;) {
      yield indices;
      const place = indices.findLastIndex((index, at) => index + 1 < (sizes[at] as number));
      if (place < 0) return;
      (indices[place] as number)++;
      indices.fill(0, place + 1);
    }
  },
};

/**
 * Yields every tuple of one item from each part. The last part changes fastest.
 *
 * Length: the product of the lengths.
 *
 * @throws `TypeError` if a part is infinite.
 * @example
 * product("ab", [1, 2]).toArray(); // => [["a", 1], ["a", 2], ["b", 1], ["b", 2]]
 */
export function product<P extends readonly Iterable<unknown>[]>(...parts: P): Seq<ItemsOf<P>, FiniteKind<P[number]>> {
  return newSeq(arrangements(PRODUCT, plansOf("product", parts)));
}
