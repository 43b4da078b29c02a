import { checkType, numberError } from "../../support/check.js";
import { CONTENTS } from "../../support/contents.js";
import { INSPECT } from "../../support/inspect.js";
import { isPlainObject } from "../../support/shape.js";
import { show } from "../../support/show.js";
import { Container, unproxied } from "../common/container.js";
import type { Links } from "./links.js";
import { type HasLinks, linksIfNode, nodeOf, readLinks } from "./node-links.js";
import type { Rows } from "./rows.js";
import { RowsWithDescendants } from "./rows-with-descendants.js";
import { type Rule, Totals } from "./totals.js";

/**
 * A live sum of one weight for each node, such as its bytes or its height in pixels. The `measure` of a `TreeNode` or of a
 * `TreeOutline` returns one. The nodes, in pre-order, each cover a stretch of offsets that is as long as their weight.
 *
 * The first query visits every node. After that, an edit and a query together take O(depth × log width). If you change
 * what a node weighs, call its `markChanged`.
 *
 * @typeParam N - The type of the nodes.
 */
export interface TreeMeasure<N> {
  /** The sum of all the weights. */
  readonly total: number;
  /** Returns the sum of the weights of `node` and its descendants, or 0 if the node is absent or hidden. */
  totalOf(node: N): number;
  /** Returns the sum of the weights before `node`, or -1 if the node is absent or hidden. */
  offsetOf(node: N): number;
  /**
   * Returns the node whose weight covers `offset`, or `undefined` if that is negative or not below the total. A node that
   * weighs 0 covers nothing.
   *
   * @throws `TypeError` if `offset` is not a number.
   */
  nodeAt(offset: number): N | undefined;
}

type Node<N> = HasLinks<N> & { readonly value: unknown };

/** The outline whose rows a measure adds up. */
interface RowSource<N> {
  trackedRows(): Rows<N>;
}

/** A node's value is usually an object, which `show` would name only by its class. Its first fields say which node it is. */
function describe(value: unknown): string {
  if (typeof value !== "object" || value === null || !isPlainObject(value)) return show(value);
  const fields = Object.entries(value).map(([key, field]) => `${show(key)}: ${show(field)}`);
  return `{ ${[...fields.slice(0, 4), ...(fields.length > 4 ? ["…"] : [])].join(", ")} }`;
}

function ruleOf<N extends Node<N>>(call: string, weightOf: (node: N) => number, rows: Rows<N> | undefined): Rule<N> {
  function checkedWeight(links: Links<N>): number {
    if (rows?.isHiddenTop(links)) return 0;
    const weight = weightOf(links.node);
    if (Number.isFinite(weight) && weight >= 0) return weight + 0;
    throw numberError(call, `the weight of ${describe(links.node.value)}`, "a finite number, 0 or more", weight);
  }
  return {
    weightOf: checkedWeight,
    isOpen: (links) => rows?.isOpen(links) ?? true,
    knownTotal(links: Links<N>): number | undefined {
      if (rows?.hasNoMatch(links)) return 0;
      return links.firstChild && this.isOpen(links) ? undefined : checkedWeight(links);
    },
  };
}

/** Leaves the subtree of each match to `unfiltered`, which adds up the same weights for `rows.unfiltered`. */
function delegatingRule<N>(rule: Rule<N>, rows: RowsWithDescendants<N>, unfiltered: Totals<N>): Rule<N> {
  const delegateOf = (links: Links<N>): Totals<N> | undefined => (rows.isMatch(links) ? unfiltered : undefined);
  return { ...rule, delegateOf, knownTotal: (links) => delegateOf(links)?.totalOf(links) ?? rule.knownTotal(links) };
}

export class Measure<N extends Node<N>> extends Container implements TreeMeasure<N> {
  readonly #top: N;
  readonly #outline: RowSource<N> | undefined;
  readonly #totals: Totals<N>;
  /** With `showDescendants`, this gives the total that has no filter for a node below a match, and `undefined` for any other. */
  readonly #totalsBelowMatch: ((links: Links<N>) => Totals<N> | undefined) | undefined;

  constructor(call: string, top: N, weightOf: (node: N) => number, outline?: RowSource<N>, rows?: Rows<N>) {
    super();
    this.#top = top;
    this.#outline = outline;
    let rule = ruleOf(call, weightOf, rows);
    if (rows instanceof RowsWithDescendants) {
      const unfiltered = new Totals(ruleOf(call, weightOf, rows.unfiltered));
      this.#totalsBelowMatch = (links) => (rows.isBelowMatch(links) ? unfiltered : undefined);
      rule = delegatingRule(rule, rows, unfiltered);
    }
    this.#totals = new Totals(rule);
  }

  get total(): number {
    return this.totals().totalOf(this.trackedTop());
  }

  totalOf(node: N): number {
    const links = this.countedLinks(node);
    if (!links) return 0;
    const totals = (#top in this ? this : unproxied(this as this)).#totalsBelowMatch?.(links) ?? this.totals();
    return totals.totalOf(links);
  }

  offsetOf(node: N): number {
    const links = this.countedLinks(node);
    // An offset and the total are added up in different orders, so rounding could put the offset beyond the total.
    return links ? Math.min(this.totals().offsetOf(this.trackedTop(), links), this.total) : -1;
  }

  nodeAt(offset: number): N | undefined {
    checkType(
      "TreeMeasure.nodeAt",
      "the offset",
      "a number",
      offset,
      typeof offset === "number" && !Number.isNaN(offset),
    );
    if (offset < 0 || offset >= this.total) return undefined;
    return nodeOf(this.totals().nodeAt(this.trackedTop(), offset), this.top);
  }

  override [CONTENTS](): unknown {
    return this.total;
  }

  [INSPECT](): string {
    return `TreeMeasure(${this.total})`;
  }

  // If the measure is behind one of Vue's proxies, Vue wraps what these two getters return, and so follows the tree too.

  private get top(): N {
    return (#top in this ? this : unproxied(this as this)).#top;
  }

  private get outline(): RowSource<N> | undefined {
    return (#top in this ? this : unproxied(this as this)).#outline;
  }

  private totals(): Totals<N> {
    return (#top in this ? this : unproxied(this as this)).#totals;
  }

  /** Whatever Vue is now computing comes to depend on the tree, and on the outline. */
  private trackedTop(): Links<N> {
    this.outline?.trackedRows();
    return readLinks(this.top);
  }

  /** The links of `node`, unless it is absent or hidden. */
  private countedLinks(node: N): Links<N> | undefined {
    const top = this.trackedTop();
    const links = linksIfNode<N>(node);
    return links && (this.outline?.trackedRows().isRow(links) ?? top.contains(links)) ? links : undefined;
  }
}
