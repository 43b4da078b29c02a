import * as lenkit from "lenkit";
import { expect, test } from "vitest";

const { len, TreeNode } = lenkit;
const listOf = (container) => [...container].map((item) => item?.value ?? item);

test.each([
  ["preOrder", (root) => root.preOrder(), "root a tmp1 b b1 tmp3 b2 tmp2 tmp4 c"],
  ["breadthFirst", (root) => root.breadthFirst(), "root a tmp1 b tmp2 tmp4 c b1 tmp3 b2"],
  ["postOrder", (root) => root.postOrder(), "a x tmp1 b1 tmp3 b2 b tmp2 tmp4 c root"],
  ["children", (root) => root.children[Symbol.iterator](), "a tmp1 b tmp2 tmp4 c"],
])("%s goes on, with a true length, when the node in hand is detached or moved away", (name, walkOf, order) => {
  const children = { root: ["a", "tmp1", "b", "tmp2", "tmp4", "c"], tmp1: ["x"], b: ["b1", "tmp3", "b2"] };
  for (const remove of [(node) => node.detach(), (node) => new TreeNode("bin").addChild(node)]) {
    const root = TreeNode.from("root", (value) => children[value]);
    const walk = walkOf(root);
    const seen = [];
    for (const node of walk) {
      if (node.value.startsWith("tmp")) remove(node);
      seen.push(node.value);
      const rest = order.split(" ").slice(seen.length);
      // Until its parent is detached, `x` is still to come.
      const hidden = !seen.includes("tmp1") && /pre|breadth/.test(name) ? 1 : 0;
      expect(len(walk)).toBe(rest.length + hidden);
    }
    expect([seen.join(" "), listOf(root.children)]).toEqual([order, ["a", "b", "c"]]);
  }
});
