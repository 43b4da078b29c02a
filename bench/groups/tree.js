import { len, TreeNode } from "lenkit";
import TreeModel from "tree-model";
import { lead, number, table, time, times } from "../lib/format.js";

/** Both get a value object for each node, since tree-model needs one. Each node has four children. */
const TREES = {
  lenkit: {
    create: (id) => new TreeNode({ id }),
    size: len,
    walk(root) {
      let sum = 0;
      for (const node of root) sum = (sum + node.value.id) | 0;
      return sum;
    },
  },
  "tree-model": {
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

function build({ create }, n) {
  const nodes = [create(0)];
  for (let id = 1; id < n; id++) nodes.push(nodes[(id - 1) >> 2].addChild(create(id)));
  return nodes[0];
}

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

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

const both = (contender) =>
  Object.fromEntries(Object.entries(TREES).map(([name, tree]) => [name, (n) => contender(tree, n)]));

export const races = {
  build: both((tree, n) => () => Boolean(build(tree, n))),
  size: both((tree, n) => tree.size.bind(null, build(tree, n))),
  walk: both((tree, n) => tree.walk.bind(null, build(tree, n))),
  bytes: both((tree, n) => ({ once: () => weigh(tree, n) })),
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
  for (const name of ["build", "size", "walk", "bytes"]) {
    const results = await race(name, [size(1e5)]);
    const [ours, theirs] = Object.values(results).map(([{ ns, bytes }]) => bytes ?? ns);
    const show = name === "bytes" ? number : time;
    rows.push([name === "bytes" ? "bytes a node, value included" : name, show(ours), show(theirs), lead(ours, theirs)]);
  }
  const [cached, theirsCached] = Object.values(await race("walk", [size(5e3)])).map(([{ ns }]) => ns);
  rows.push(["walk, of only 5e3 nodes", time(cached), time(theirsCached), lead(cached, theirsCached)]);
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
      table(["1e5 nodes", "lenkit", "tree-model", "Lead"], rows),
      table(["Build, measure, iterate, save and take apart", "1e5 nodes", "1e6 nodes", "Growth"], growth),
    ],
  };
}
