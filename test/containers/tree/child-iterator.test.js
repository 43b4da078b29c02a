// A loop over children starts on a fast path, except behind a Proxy. Both paths must give the same results.
import fc from "fast-check";
import { len, seq, TreeNode } from "lenkit";
import { expect, test } from "vitest";

/** Each takes the state of a program, and a number with which to choose a loop or a node. */
const ACTIONS = {
  start: ({ loops, view }) => loops.push(view.children[Symbol.iterator]()),
  seek: ({ loops, view }, n) =>
    loops.push(
      seq(view.children)
        .drop(n % 3)
        [Symbol.iterator](),
    ),
  next: ({ loops }, n) => loops[n % loops.length].next().value?.value,
  len: ({ loops }, n) => len(loops[n % loops.length]),
  return: ({ loops }, n) => loops[n % loops.length].return(),
  detach: ({ nodes }, n) => void nodes[n % nodes.length].detach(),
  append: ({ root, nodes }) => nodes.push(root.addChild(new TreeNode(nodes.length))),
  "move to the end": ({ root, nodes }, n) => void root.addChild(nodes[n % nodes.length]),
  sort: ({ root }) => void root.sortChildren((a, b) => b.value - a.value),
  at: ({ root }, n) => root.children.at(n)?.value,
};

function resultsOf(width, program, viewOf) {
  const root = TreeNode.from(-1, (value) => (value < 0 ? Array(width).keys() : []));
  const state = { root, view: viewOf(root), nodes: [...root.children], loops: [] };
  return [["start"], ...program].map(([name, n]) => {
    try {
      return ACTIONS[name](state, n);
    } catch (error) {
      return error.message;
    }
  });
}

function deepProxy(target) {
  function get(object, key, receiver) {
    const value = Reflect.get(object, key, receiver);
    return typeof value === "object" && value !== null ? deepProxy(value) : value;
  }
  return new Proxy(target, { get });
}

test("loops over the same children, with edits between their steps, agree with loops behind a Proxy", () => {
  const step = fc.tuple(fc.constantFrom("next", "next", "next", ...Object.keys(ACTIONS)), fc.nat(20));
  fc.assert(
    fc.property(fc.constantFrom(1, 3, 18), fc.array(step, { maxLength: 30, size: "max" }), (width, program) => {
      expect(resultsOf(width, program, (root) => root)).toEqual(resultsOf(width, program, deepProxy));
    }),
  );
});
