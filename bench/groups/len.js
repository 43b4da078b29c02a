import assert from "node:assert/strict";
import {
  Bitmask,
  chain,
  count,
  FixedQueue,
  GeneratorLen,
  LargeDataset,
  len,
  lenByCounting,
  RingBuffer,
  range,
  ShoppingCart,
  seq,
  TreeNode,
} from "lenkit";
import { chart } from "../lib/chart.js";
import { table, time, times } from "../lib/format.js";

const CALLS = 1000;
const numbers = (n) => Array.from({ length: n }, (_, index) => index);
function* generate(n) {
  for (let index = 0; index < n; index++) yield index;
}

const SUBJECTS = {
  ShoppingCart: (n) => numbers(n).reduce((cart, unit) => cart.addItem(unit >> 3), new ShoppingCart()),
  FixedQueue: (n) => new FixedQueue(n),
  RingBuffer: (n) => RingBuffer.from(range(n), n),
  Bitmask: (n) => Bitmask.from(range(0, 2 * n, 2)),
  TreeNode: (n) => TreeNode.from(1, (at) => [2 * at, 2 * at + 1].filter((child) => child <= n)),
  LargeDataset: (n) => new LargeDataset(() => generate(n)),
  GeneratorLen: (n) => new GeneratorLen(generate(n), n),
  Chain: (n) => chain(numbers(n >> 1), range(n - (n >> 1))),
  "count().take(n)": (n) => count().take(n),
  "five steps": (n) =>
    seq(numbers(n + 2))
      .map((item) => item + 1)
      .drop(1)
      .enumerate()
      .windows(2)
      .take(n),
};

function lengthRace(name, make) {
  /** Counting uses up a one-shot iterator, so each count gets a new one, which takes no time to speak of. */
  const counting = (measure) => (n) => {
    const subject = make(n);
    return () => measure(name === "GeneratorLen" ? make(n) : subject);
  };
  return {
    len(n) {
      // Reading the subject from an array keeps the compiler from lifting the call out of the loop.
      const subjects = Array(2).fill(make(n));
      return () => {
        let sum = 0;
        for (let call = 0; call < CALLS; call++) sum += len(subjects[call & 1]);
        return sum / CALLS;
      };
    },
    lenByCounting: counting(lenByCounting),
    spread: counting((subject) => [...subject].length),
  };
}

function summing(values, lengthOf) {
  return () => {
    let sum = 0;
    for (let index = 0; index < values.length; index++) sum += lengthOf(values[index]);
    return sum;
  };
}

const arrays = () => numbers(CALLS).map((index) => numbers(index % 9));
const KINDS = [
  numbers,
  (n) => new Set(numbers(n)),
  (n) => new Map(numbers(n).entries()),
  (n) => "x".repeat(n),
  (n) => new Uint8Array(n),
  SUBJECTS.Bitmask,
  (n) => RingBuffer.from(range(n), 9),
];
const mixed = () => numbers(CALLS).map((index) => KINDS[index % KINDS.length](index % 9));

/** Each pair does the same writes, with a tracked length and with none. */
const WRITES = {
  "`Bitmask.setBit`, beside a bare `Int32Array`": [
    (n) => {
      const mask = new Bitmask(n);
      for (let at = 0; at < n; at++) mask.setBit(at);
      return mask.has(n - 1);
    },
    (n) => {
      const words = new Int32Array(Math.ceil(n / 32));
      for (let at = 0; at < n; at++) words[at >>> 5] |= 1 << at;
      return words.at(-1) !== 0;
    },
  ],
  "`RingBuffer.push`, beside a bare array and index": [
    (n) => {
      const ring = new RingBuffer(1024);
      for (let item = 0; item < n; item++) ring.push(item);
      return ring.at(-1);
    },
    (n) => {
      const slots = Array(1024).fill(undefined);
      for (let item = 0; item < n; item++) slots[item & 1023] = item;
      return slots[(n - 1) & 1023];
    },
  ],
  "`ShoppingCart.addItem`, beside a `Map` of quantities": [
    (n) => {
      const cart = new ShoppingCart();
      for (let unit = 0; unit < n; unit++) cart.addItem(unit & 63);
      return cart.quantityOf(0);
    },
    (n) => {
      const cart = new Map();
      for (let unit = 0; unit < n; unit++) cart.set(unit & 63, (cart.get(unit & 63) ?? 0) + 1);
      return cart.get(0);
    },
  ],
  "`TreeNode.addChild`, beside objects with a `children` array": [
    (n) => {
      const nodes = [new TreeNode(0)];
      for (let value = 1; value < n; value++) nodes.push(nodes[value >> 2].addChild(new TreeNode(value)));
      return nodes.at(-1).parent.value;
    },
    (n) => {
      const nodes = [{ value: 0, parent: undefined, children: [] }];
      for (let value = 1; value < n; value++) {
        nodes.push({ value, parent: nodes[value >> 2], children: [] });
        nodes[value >> 2].children.push(nodes[value]);
      }
      return nodes.at(-1).parent.value;
    },
  ],
  "an item of a `GeneratorLen`, beside its bare generator": [
    (n) => lenByCounting(new GeneratorLen(generate(n), n)),
    (n) => lenByCounting(generate(n)),
  ],
};

export const races = {
  ...Object.fromEntries(Object.entries(SUBJECTS).map(([name, make]) => [name, lengthRace(name, make)])),
  ...Object.fromEntries(
    Object.entries(WRITES).map(([name, [tracked, bare]]) => [
      name,
      { tracked: (n) => () => tracked(n), bare: (n) => () => bare(n) },
    ]),
  ),
  arrays: {
    len: () => summing(arrays(), len),
    native: () => summing(arrays(), (array) => array.length),
  },
  mixed: {
    len: () => summing(mixed(), len),
    native: () => summing(mixed(), (value) => value.length ?? value.size),
  },
};

export async function report({ race, size }) {
  const sizes = [1e3, 1e4, 1e5, 1e6].map((n) => Math.max(2, size(n)));
  const [tracked, counted, flat, against] = [[], [], [], []];
  for (const name of Object.keys(SUBJECTS)) {
    const { len: ours } = await race(name, sizes, { only: ["len"] });
    const { lenByCounting: counting } = await race(name, sizes, { only: ["lenByCounting"], budgetMs: 150 });
    const { spread } = await race(name, sizes.slice(-1), { only: ["spread"], budgetMs: 150 });
    assert.deepEqual(
      [...ours, ...counting, ...spread].map(({ result }) => result),
      [...sizes, ...sizes, sizes.at(-1)],
    );
    const each = ours.map(({ ns }) => ns / CALLS);
    const growth = Math.max(...each) / Math.min(...each);
    const ratio = Math.min(counting.at(-1).ns, spread[0].ns) / each.at(-1);
    tracked.push(each);
    counted.push(counting.map(({ ns }) => ns));
    flat.push([name, ...each.map(time), times(growth)]);
    against.push([name, ...counted.at(-1).map(time), time(spread[0].ns), times(ratio)]);
  }
  const sites = [];
  for (const [name, label] of [
    ["arrays", "only arrays"],
    ["mixed", "seven types"],
  ]) {
    const {
      len: [ours],
      native: [native],
    } = await race(name, [0]);
    const ratio = ours.ns / native.ns;
    sites.push([label, time(ours.ns / CALLS), time(native.ns / CALLS), times(ratio)]);
  }
  const writes = [];
  for (const name of Object.keys(WRITES)) {
    const n = size(1e5);
    const {
      tracked: [ours],
      bare: [bare],
    } = await race(name, [n]);
    writes.push([name, time(ours.ns / n), time(bare.ns / n)]);
  }
  const columns = ["1e3", "1e4", "1e5", "1e6"];
  const families = [
    { label: "lenByCounting", colour: "#c2410c", lines: counted },
    { label: "len", colour: "#0e7490", lines: tracked },
  ];
  return {
    blocks: [
      table(["`len` of", ...columns, "Slowest over fastest"], flat),
      table(["`lenByCounting` of", ...columns, "`[...x].length` at 1e6", "Lead of `len` at 1e6"], against),
      table(["A call site that sees", "`len(x)`", "`.length` or `.size`", "Cost"], sites),
      table(["One write", "Tracked and checked", "Neither"], writes),
    ],
    files: { "len-chart.svg": chart("Time to find a length, for ten containers and wrappers", sizes, families) },
  };
}
