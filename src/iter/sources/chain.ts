import { checkType } from "../../support/check.js";
import type { ItemOf, LengthKind, LongestKind } from "../core/kinds.js";
import type { Plan } from "../core/plan.js";
import { plansOf } from "../inputs/plan-of.js";
import { Seq } from "../seq.js";
import { checkPartCount, concat } from "../steps/concat.js";

type Parts = readonly Iterable<unknown>[];

/** A sequence of several iterables, one after another. `chain` returns one. */
export interface Chain<T, K extends LengthKind = LengthKind> extends Seq<T, K> {}

/** The type of the `Chain` class. */
export interface ChainConstructor {
  /** Creates a chain, as `chain(...parts)` does. */
  new <P extends readonly Iterable<unknown>[]>(...parts: P): Chain<ItemOf<P[number]>, LongestKind<P>>;
  /**
   * Creates a chain from an array of parts, which may be too long to spread into arguments.
   *
   * @throws `RangeError` if there are more than 10 million parts.
   */
  from<P extends readonly Iterable<unknown>[]>(parts: P): Chain<ItemOf<P[number]>, LongestKind<P>>;
  /** The prototype of every chain. */
  readonly prototype: Chain<unknown>;
}

/** Marks a constructor call whose second argument is a finished plan, so that a long list of parts is never spread. */
const FROM_PLAN: unique symbol = Symbol("from plan");

function chainOf(call: string, parts: Parts): never {
  checkPartCount(call, parts.length);
  return new Chain(FROM_PLAN as never, concat(call, plansOf(call, parts)) as never) as never;
}

// A class cannot infer its type parameters from a list of arguments, so its types are the interfaces above.
/** The class of the sequences that `chain` returns. */
export const Chain: ChainConstructor = class extends Seq<unknown> {
  constructor(...parts: unknown[]) {
    super(parts[0] === FROM_PLAN ? (parts[1] as Plan<unknown>) : concat("new Chain", plansOf("new Chain", parts)));
  }

  static from(parts: Parts): Chain<unknown> {
    checkType("Chain.from", "the parts", "an array", parts, Array.isArray(parts));
    return chainOf("Chain.from", parts);
  }
} as ChainConstructor;

/**
 * Yields the items of each part in turn.
 *
 * Length: the sum of the lengths.
 *
 * @throws `TypeError` if a part is not iterable.
 * @example
 * len(chain([1, 2], new Set("ab"), range(10))); // => 14
 */
export function chain<P extends readonly Iterable<unknown>[]>(...parts: P): Chain<ItemOf<P[number]>, LongestKind<P>> {
  return chainOf("chain", parts);
}
