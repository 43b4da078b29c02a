// Loops that edit the tree which they walk. A release can be right about one tree by luck, so it counts as right about a
// loop only if it is right on every tree that the loop is tried on.

const IN_TREE = "(node) => node.root === root";

/** For each order, the code of the walk, and of the test for whether a node is still in the walk. */
const ORDERS = {
  preOrder: ["(root) => root", IN_TREE],
  postOrder: ["(root) => root.postOrder()", IN_TREE],
  breadthFirst: ["(root) => root.breadthFirst()", IN_TREE],
  children: ["(root) => root.children", "(node) => node.parent === root"],
  walk: ["(root) => root.walk(() => true)", IN_TREE],
  outline: ["(root) => root.outline()", IN_TREE],
};

const NEW = 'new TreeNode("new")';
const moveChildren = (to, before = "undefined") =>
  `for (const child of [...node.children]) ${to}.insertBefore(child, ${before});`;

/** Each runs for about a third of the nodes that the tree started with, and never for the root. */
const EDITS = {
  detach: "node.detach();",
  "detach the first child": "node.firstChild?.detach();",
  "detach every child": "for (const child of node.children) child.detach();",
  "detach some descendants": "for (const below of node) if (below !== node && below.value % 2) below.detach();",
  "detach the next sibling": "node.nextSibling?.detach();",
  "detach the previous sibling": "node.previousSibling?.detach();",
  "detach with the next sibling": "node.nextSibling?.detach(); node.detach();",
  "detach the parent": "if (node.parent !== root) node.parent.detach();",
  "add a child": `node.addChild(${NEW});`,
  "add a first child": `node.insertBefore(${NEW}, node.firstChild);`,
  "add a sibling before": `node.parent.insertBefore(${NEW}, node);`,
  "add a sibling after": `node.parent.insertBefore(${NEW}, node.nextSibling);`,
  "add a node and move it": `node.addChild(node.parent.addChild(${NEW}));`,
  "add a node to the root": `root.addChild(${NEW});`,
  replace: `const twin = node.parent.insertBefore(${NEW}, node); ${moveChildren("twin")} node.detach();`,
  "replace with a leaf": `node.parent.insertBefore(${NEW}, node); node.detach();`,
  wrap: `node.parent.insertBefore(${NEW}, node).addChild(node);`,
  "wrap the children": `const group = ${NEW}; ${moveChildren("group")} node.addChild(group);`,
  unwrap: `${moveChildren("node.parent", "node")} node.detach();`,
  "unwrap to the end": `${moveChildren("node.parent")} node.detach();`,
  "merge into the previous sibling": `if (node.previousSibling) { ${moveChildren("node.previousSibling")} node.detach(); }`,
  "move to the end": "node.parent.addChild(node);",
  "move to the front": "node.parent.insertBefore(node, node.parent.firstChild);",
  "move to the root": "root.addChild(node);",
  "move into the previous sibling": "node.previousSibling?.addChild(node);",
  "move into the next sibling": "node.nextSibling?.addChild(node);",
  "move to another tree": "other.addChild(node);",
  "take from another tree": "if (other.firstChild) node.addChild(other.firstChild);",
  "take the next sibling": "if (node.nextSibling) node.addChild(node.nextSibling);",
  "swap with the next sibling": "if (node.nextSibling) node.parent.insertBefore(node.nextSibling, node);",
  "sort the children": "node.sortChildren((a, b) => b.value - a.value);",
  "sort the siblings": "node.parent.sortChildren((a, b) => b.value - a.value);",
  "reverse the children": "for (const child of [...node.children].reverse()) node.addChild(child);",
  "edit another tree": "other.addChild(other.firstChild);",
};

function programOf({ between }, order, edit, size) {
  const widest = between(0, 2) === 0 ? 2 : size;
  const parents = Array.from({ length: size - 1 }, (_, index) => between(0, Math.min(index, widest)));
  const picked = parents.map((_, index) => index + 1).filter(() => between(0, 2) === 0);
  const code = `// ${edit}, in ${order}
const root = treeOf(${JSON.stringify(parents)});
const other = TreeNode.from("other", (value) => (value === "other" ? ["x", "y"] : []));
return editTree(root, ${ORDERS[order].join(", ")}, (node) => {
  if (${JSON.stringify(picked)}.includes(node.value)) { ${EDITS[edit]} }
});`;
  // Before 0.3, `previousSibling` was always undefined, so the loop made no edit.
  const since = code.includes("previousSibling") ? "0.3" : "0.1";
  return { code, since, isRight: (result) => result.faults?.length === 0 };
}

export function generate(random, scale) {
  const sizes = [...Array.from({ length: 100 * scale }, (_, index) => 2 + (index % 15)), 60, 60, 60, 1500];
  return Object.keys(ORDERS).flatMap((order) =>
    Object.keys(EDITS).map((edit) => sizes.map((size) => programOf(random, order, edit, size))),
  );
}
