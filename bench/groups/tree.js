import { len, TreeNode } from "lenkit";
import SymbolTree from "symbol-tree";
import TreeModel from "tree-model";
import { lead, number, table, time, times } from "../lib/format.js";
import { heapUsed } from "../lib/heap.js";

const symbolTree = new SymbolTree();
const addChild = (parent, child) => parent.addChild(child);

/** All get a value object for each node, since the peers need one. Each node has four children. */
const TREES = {
  lenkit: {
    create: (id) => new TreeNode({ id }),
    add: addChild,
    size: len,
    children(nodes) {
      let sum = 0;
      for (const node of nodes) for (const child of node.children) sum = (sum + child.value.id) | 0;
      return sum;
    },
    walk(root) {
      let sum = 0;
      for (const node of root) sum = (sum + node.value.id) | 0;
      return sum;
    },
  },
  "symbol-tree": {
    create: (id) => ({ id }),
    add: (parent, child) => symbolTree.appendChild(parent, child),
    size(root) {
      let nodes = 0;
      for (const _ of symbolTree.treeIterator(root)) nodes++;
      return nodes;
    },
    children(nodes) {
      let sum = 0;
      for (const node of nodes) for (const child of symbolTree.childrenIterator(node)) sum = (sum + child.id) | 0;
      return sum;
    },
    walk(root) {
      let sum = 0;
      for (const node of symbolTree.treeIterator(root)) sum = (sum + node.id) | 0;
      return sum;
    },
  },
  "tree-model": {
    add: addChild,
    children(nodes) {
      let sum = 0;
      for (const node of nodes) for (const child of node.children) sum = (sum + child.model.id) | 0;
      return sum;
    },
    create: (
      (model) => (id) =>
        model.parse({ id })
    )(new TreeModel()),
    size(root) {
      let nodes = 0;
      root.walk(() => void nodes++);
      return nodes;
    },
    walk(root) {
      let sum = 0;
      root.walk((node) => {
        sum = (sum + node.model.id) | 0;
      });
      return sum;
    },
  },
};

function buildNodes({ create, add }, n) {
  const nodes = [create(0)];
  for (let id = 1; id < n; id++) nodes.push(add(nodes[(id - 1) >> 2], create(id)));
  return nodes;
}

const build = (tree, n) => buildNodes(tree, n)[0];

function weigh(tree, n) {
  const before = heapUsed();
  const root = build(tree, n);
  return { bytes: (heapUsed() - before) / n, result: tree.size(root) };
}

/** Builds, measures, iterates, saves and takes apart. A star is asked its length after every change. */
function lifetime(shape, n) {
  const nodes = [new TreeNode(0)];
  const [root] = nodes;
  const isStar = shape === "star";
  let sum = 0;
  for (let value = 1; value < n; value++) {
    nodes.push((isStar ? root : nodes[value - 1]).addChild(new TreeNode(value)));
    if (isStar) sum += len(root);
  }
  sum += len(root) + JSON.stringify(root).length;
  for (const node of root) sum += node.value;
  for (const node of nodes) {
    node.detach();
    if (isStar) sum += len(root);
  }
  return sum;
}

const sumOf = (nodes) => {
  let sum = 0;
  for (const node of nodes) sum = (sum + node.value.id) | 0;
  return sum;
};

/** A job that filters a tree of its own, and lets the other jobs run at each node. */
async function filterSlowly() {
  const root = build(TREES.lenkit, 21);
  for (const node of root) if ((await node.value.id) % 3 === 2) node.detach();
  return len(root);
}

const each = (contender) =>
  Object.fromEntries(Object.entries(TREES).map(([name, tree]) => [name, (n) => contender(tree, n)]));

export const races = {
  build: each((tree, n) => () => Boolean(build(tree, n))),
  size: each((tree, n) => tree.size.bind(null, build(tree, n))),
  walk: each((tree, n) => tree.walk.bind(null, build(tree, n))),
  children: each((tree, n) => tree.children.bind(null, buildNodes(tree, n))),
  orders: Object.fromEntries(
    ["preOrder", "postOrder", "breadthFirst"].map((order) => [
      order,
      (n) => {
        const root = build(TREES.lenkit, n);
        return () => sumOf(root[order]());
      },
    ]),
  ),
  concurrent: { lenkit: (jobs) => () => Promise.all(Array.from({ length: jobs }, filterSlowly)) },
  bytes: each((tree, n) => ({ once: () => weigh(tree, n) })),
  // A small tree is timed ten times over, so that it too pays its share of garbage collection.
  lifetime: {
    lenkit:
      ([shape, n, repeats]) =>
      () =>
        Array.from({ length: repeats }, () => lifetime(shape, n)),
  },
};

export async function report({ race, size }) {
  const rows = [];
  for (const [label, name, nodes = 2e5] of [
    ["build", "build"],
    ["size", "size"],
    ["walk", "walk"],
    ["walk, of only 5,000 nodes", "walk", 5e3],
    ["`for…of` over each node's children", "children"],
    ["bytes a node, value included", "bytes"],
  ]) {
    const results = await race(name, [size(nodes)], { budgetMs: 2500 });
    const [ours, ...peers] = Object.values(results).map(([{ ns, bytes }]) => bytes ?? ns);
    const show = name === "bytes" ? number : time;
    rows.push([label, show(ours), ...peers.map((theirs) => `${show(theirs)}, ${lead(ours, theirs)}`)]);
  }
  const orders = Object.entries(await race("orders", [size(2e5), size(5e3)])).map(([order, outcomes]) => [
    `\`${order}()\``,
    ...outcomes.map(({ ns }) => time(ns)),
  ]);
  const [concurrent] = (await race("concurrent", [size(1000)])).lenkit;
  const growth = [];
  for (const shape of ["chain", "star"]) {
    const { lenkit } = await race(
      "lifetime",
      [
        [shape, size(1e5), 10],
        [shape, size(1e6), 1],
      ],
      { budgetMs: 4000 },
    );
    const [small, large] = [lenkit[0].ns / 10, lenkit[1].ns];
    growth.push([`a ${shape}`, time(small), time(large), times(large / small)]);
  }
  return {
    blocks: [
      table(["200,000 nodes", "lenkit", "symbol-tree, and our lead", "tree-model"], rows),
      table(["A walk with no edit", "200,000 nodes", "5,000 nodes"], orders),
      table(
        ["Job", "Time"],
        [["1,000 async loops at once, each filtering its own tree of 21 nodes", time(concurrent.ns)]],
      ),
      table(["Build, measure, iterate, save and take apart", "1e5 nodes", "1e6 nodes", "Growth"], growth),
    ],
  };
}
