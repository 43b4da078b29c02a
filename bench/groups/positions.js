import { Bitmask, len, range, seq, TreeNode } from "lenkit";
import { lead, number, table, time, times } from "../lib/format.js";
import { heapUsed } from "../lib/heap.js";

const SCREEN_ROWS = 40;
const QUESTIONS = 1000;

/** The parent of each node. A wide tree has one folder with a tenth of the nodes as its children, and nine below each. */
const SHAPES = {
  "four children each": (id) => (id - 1) >> 2,
  wide: (id, n) => (id <= n / 10 ? 0 : 1 + (id % Math.floor(n / 10))),
};

function nodesOf([shape, n], create, add) {
  const nodes = [create(0)];
  for (let id = 1; id < n; id++) nodes.push(add(nodes[SHAPES[shape](id, n)], create(id)));
  return nodes;
}

const treeOf = (input) =>
  nodesOf(
    input,
    (id) => new TreeNode(id),
    (parent, child) => parent.addChild(child),
  );
const plainOf = (input) =>
  nodesOf(
    input,
    (id) => ({ id, collapsed: false, children: [] }),
    (parent, child) => parent.children.push(child) && child,
  );

function flatten(node, rows) {
  rows.push(node);
  if (!node.collapsed) for (const child of node.children) flatten(child, rows);
  return rows;
}

/** Asks for positions that are spread over `length`, and returns a checksum of the answers. */
const asking = (length, at) => () => {
  let sum = 0;
  for (let question = 0; question < QUESTIONS; question++) sum = (sum + at((question * 7_368_787) % length)) | 0;
  return sum;
};

function descend(root, position) {
  let node = root;
  for (let offset = position; offset > 0; ) {
    offset--;
    node = node.firstChild;
    for (let size = node.size; size <= offset; size = node.size) {
      offset -= size;
      node = node.nextSibling;
    }
  }
  return node;
}

function askingTree(at) {
  return (input) => {
    const [root] = treeOf(input);
    return asking(len(root), (position) => at(root, position).value);
  };
}

function maskOf(capacity) {
  const mask = new Bitmask(capacity);
  for (let bit = 0; bit < capacity; bit++) if (Math.imul(bit, 0x9e3779b1) < 0) mask.setBit(bit);
  return mask;
}

function popCount(word) {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function scan(words, rank) {
  let [index, left] = [0, rank];
  for (let count = popCount(words[0]); count <= left; count = popCount(words[++index])) left -= count;
  let word = words[index];
  for (; left > 0; left--) word &= word - 1;
  return index * 32 + 31 - Math.clz32(word & -word);
}

const heightOf = (id) => 20 + (id % 7) * 4;
const isMatch = (id) => id % 1000 === 999;

function filteredCount(node) {
  let count = 0;
  for (const child of node.children) count += filteredCount(child);
  return count > 0 || isMatch(node.id) ? count + 1 : 0;
}

/** Each makes an edit in a wide node and asks a question, and then undoes the edit and asks again. */
const WIDE_WORK = {
  "add a child, and `at`": (root, child) => (index) => {
    root.insertBefore(child, root.at(index));
    return root.at(index).value + child.detach().value + root.at(-1).value;
  },
  "add a child, and `children.indexOf`": (root, child) => (index) =>
    root.children.indexOf(root.insertBefore(child, root.children.at(index))) + root.children.indexOf(child.detach()),
  "`markChanged`, and a measure's `nodeAt`"(root) {
    const pixels = root.measure((node) => heightOf(node.value));
    return (index) => pixels.nodeAt(index).markChanged().value + pixels.total;
  },
  "`toggle`, and an outline's `indexOf`"(root) {
    const rows = root.outline();
    return (index) => {
      const node = rows.at(index);
      rows.toggle(node);
      return rows.indexOf(node) + len(rows);
    };
  },
};

export const races = {
  pixels: {
    lenkit(input) {
      const nodes = treeOf(input);
      const [rows, folder] = [nodes[0].outline(), nodes[30]];
      const pixels = rows.measure((node) => heightOf(node.value));
      return () => {
        rows.collapse(folder);
        const found = pixels.nodeAt(pixels.total / 2);
        rows.expand(folder);
        return found.value;
      };
    },
    flattening(input) {
      const nodes = plainOf(input);
      return () => {
        nodes[30].collapsed = true;
        const rows = flatten(nodes[0], []);
        nodes[30].collapsed = false;
        const ends = new Float64Array(rows.length);
        for (let row = 0, end = 0; row < rows.length; row++) ends[row] = end += heightOf(rows[row].id);
        const middle = ends.at(-1) / 2;
        let [low, high] = [0, rows.length];
        while (low < high) {
          const row = (low + high) >> 1;
          if (ends[row] > middle) high = row;
          else low = row + 1;
        }
        return rows[low].id;
      };
    },
  },
  filter: {
    lenkit(input) {
      const [root] = treeOf(input);
      return () => len(root.outline({ filter: (node) => isMatch(node.value) }));
    },
    recursion: (input) => filteredCount.bind(null, plainOf(input)[0]),
  },
  "first question": {
    lenkit(input) {
      const [root] = treeOf(input);
      len(root);
      function once() {
        const [before, start] = [heapUsed(), performance.now()];
        const pixels = root.measure((node) => heightOf(node.value));
        const result = pixels.total;
        const firstNs = (performance.now() - start) * 1e6;
        return { firstNs, bytes: heapUsed() - before, result: result === pixels.total };
      }
      return { once };
    },
  },
  ...Object.fromEntries(
    Object.entries(WIDE_WORK).map(([name, workOn]) => [
      name,
      {
        lenkit(width) {
          const work = workOn(
            TreeNode.from(0, (id) => (id === 0 ? range(1, width + 1) : [])),
            new TreeNode(0),
          );
          return asking(width - 1, (index) => work(index + 1));
        },
      },
    ]),
  ),
  "a write to a mask, and `rank`": {
    lenkit(capacity) {
      const mask = maskOf(capacity);
      return asking(capacity, (position) => mask.toggleBit(position).rank(position));
    },
  },
  // An input is a shape, a number of nodes, and how many folders are open. Without the last, every folder is open.
  click: {
    lenkit(input) {
      const nodes = treeOf(input);
      const [, , openFolders] = input;
      const [rows, folder] = [nodes[0].outline({ collapsed: openFolders !== undefined }), nodes[30]];
      for (const node of nodes.slice(0, openFolders ?? 0)) rows.expand(node);
      return () => {
        rows.collapse(folder);
        const first = len(rows) >> 1;
        const shown = seq(rows)
          .slice(first, first + SCREEN_ROWS)
          .toArray();
        rows.expand(folder);
        return shown.at(-1).value;
      };
    },
    flattening(input) {
      const nodes = plainOf(input);
      const [, , openFolders = Infinity] = input;
      for (const node of nodes.slice(openFolders)) node.collapsed = true;
      return () => {
        nodes[30].collapsed = true;
        const rows = flatten(nodes[0], []);
        const first = rows.length >> 1;
        const shown = rows.slice(first, first + SCREEN_ROWS);
        nodes[30].collapsed = false;
        return shown.at(-1).id;
      };
    },
  },
  at: {
    tree: askingTree((root, position) => root.at(position)),
    seq: askingTree((root, position) => seq(root).at(position)),
    descent: askingTree(descend),
  },
  mask: {
    lenkit(capacity) {
      const mask = maskOf(capacity);
      return asking(len(mask), (rank) => mask.at(rank));
    },
    scan(capacity) {
      const mask = maskOf(capacity);
      const words = new Int32Array(mask.toBytes().buffer);
      return asking(len(mask), (rank) => scan(words, rank));
    },
  },
};

export async function report({ race, size }) {
  const rows = [];
  const addRow = (work, ours, other, theirs, repeats = 1) =>
    rows.push([work, time(ours[0].ns / repeats), other, time(theirs[0].ns / repeats), lead(ours[0].ns, theirs[0].ns)]);
  for (const [work, shape, ...openFolders] of [
    ["a click, with 201 rows open", "four children each", 50],
    ["a click, with 10,001 rows open", "four children each", 2500],
    ["a click, with every row open", "four children each"],
    ["the same, in a folder of 100,000 children", "wide"],
  ]) {
    const { lenkit, flattening } = await race("click", [[shape, size(1e6), ...openFolders]]);
    addRow(work, lenkit, "flattening plain objects", flattening);
  }
  const balanced = [["four children each", size(1e6)]];
  const pixels = await race("pixels", balanced);
  addRow("collapse, then the total pixels and a row", pixels.lenkit, "flattening, and adding up", pixels.flattening);
  const filter = await race("filter", balanced, { budgetMs: 2000 });
  addRow(
    "the first `len` of a filtered outline",
    filter.lenkit,
    "a recursive filter of plain objects",
    filter.recursion,
  );
  const at = await race("at", [["four children each", size(1e6)]]);
  addRow("`tree.at(k)`", at.tree, "a descent by hand over `size`", at.descent, QUESTIONS);
  addRow("`seq(tree).at(k)`", at.seq, "the same", at.descent, QUESTIONS);
  const mask = await race("mask", [32 * size(2 ** 15)]);
  addRow("`mask.at(k)` on 2^20 bits", mask.lenkit, "a scan of its words", mask.scan, QUESTIONS);
  const growth = [];
  for (const [name, sizes] of [
    ...Object.keys(WIDE_WORK).map((name) => [name, [size(2000), size(200_000)]]),
    ["a write to a mask, and `rank`", [size(2 ** 17), size(2 ** 24)]],
  ]) {
    const [small, large] = (await race(name, sizes)).lenkit.map(({ ns }) => ns / QUESTIONS);
    growth.push([
      name,
      sizes.map((n) => n.toLocaleString("en-US")).join(" and "),
      time(small),
      time(large),
      times(large / small),
    ]);
  }
  const first = [];
  for (const shape of Object.keys(SHAPES)) {
    const [{ firstNs, bytes }] = (await race("first question", [[shape, size(1e6)]])).lenkit;
    first.push([shape, time(firstNs), `${number(bytes / 1e6)} MB`]);
  }
  return {
    blocks: [
      table(["A million nodes", "lenkit", "Beside", "Its time", "Lead"], rows),
      table(["An edit and a query", "Children, or bits", "Small", "Large", "Growth"], growth),
      table(["A measure's first query, on a million nodes", "Time", "Memory kept"], first),
    ],
  };
}
