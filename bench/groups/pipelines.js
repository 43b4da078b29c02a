import { createRequire } from "node:module";
import { Readable } from "node:stream";
import { asyncSeq, seq } from "lenkit";
import { lead, table, time } from "../lib/format.js";
import { node24 } from "../lib/node24.js";

const require = createRequire(import.meta.url);
const numbers = (n) => Array.from({ length: n }, (_, index) => index);
const triple = (n) => n * 3;
const isEven = (n) => n % 2 === 0;
const lowBits = (n) => n & 255;
const add = (sum, n) => sum + n;
const MEASURED = [
  ["map", triple],
  ["filter", isEven],
  ["map", lowBits],
];

/** These go through the same library code first, as the rest of an app's pipelines would. */
const OTHERS = [
  [
    numbers(2e4).map(String),
    [
      ["filter", (text) => text.length > 2],
      ["map", (text) => text.length],
    ],
  ],
  [
    numbers(2e4).map((id) => ({ id })),
    [
      ["map", (row) => ({ ...row, half: row.id / 2 })],
      ["map", (row) => row.half],
      ["filter", (half) => half > 9],
    ],
  ],
  [
    numbers(2e4),
    [
      ["filter", (n) => n % 3],
      ["filter", (n) => n % 5],
      ["map", (n) => [n]],
      ["map", ([n]) => n],
    ],
  ],
];

const fluent = (start) => (source, steps) =>
  steps.reduce((pipeline, [name, callback]) => pipeline[name](callback), start(source));
const nested = (operators) => (source, steps) =>
  steps.reduce((inner, [name, callback]) => operators[name](inner, callback), source);
const piped = (pipe, operators) => (source, steps) =>
  pipe(source, ...steps.map(([name, callback]) => operators[name](callback)));

const generators = {
  *map(source, callback) {
    for (const item of source) yield callback(item);
  },
  *filter(source, callback) {
    for (const item of source) if (callback(item)) yield item;
  },
};

const asyncGenerators = {
  async *map(source, callback) {
    for await (const item of source) yield callback(item);
  },
  async *filter(source, callback) {
    for await (const item of source) if (callback(item)) yield item;
  },
};

const METHODS = { reduce: (pipeline) => pipeline.reduce(add, 0), toArray: (pipeline) => pipeline.toArray() };

function reduceByLoop(pipeline) {
  let sum = 0;
  for (const item of pipeline) sum = add(sum, item);
  return sum;
}

/** Each is loaded only in its own process. */
const LIBRARIES = {
  lenkit: () => ({ build: fluent(seq), ...METHODS }),
  iterare: () => ({ build: fluent(require("iterare").iterate), ...METHODS }),
  "iter-ops"() {
    const ops = require("iter-ops");
    return {
      build: piped(ops.pipeSync, ops),
      reduce: (pipeline) => ops.pipeSync(pipeline, ops.reduce(add, 0)).first,
      toArray: (pipeline) => ops.pipeSync(pipeline, ops.toArray()).first,
    };
  },
  "Immutable `Seq`": () => ({ build: fluent(require("immutable").Seq), ...METHODS }),
  async ix() {
    const [ix, operators] = await Promise.all([import("ix/iterable"), import("ix/iterable/operators")]);
    return {
      build: piped((source, ...steps) => ix.from(source).pipe(...steps), operators),
      reduce: (pipeline) => ix.reduce(pipeline, add, 0),
      toArray: ix.toArray,
    };
  },
  "lazy.js": () => ({ build: fluent(require("lazy.js")), ...METHODS }),
  generators: () => ({ build: nested(generators), reduce: reduceByLoop, toArray: (pipeline) => [...pipeline] }),
  "array methods": () => ({ build: fluent((array) => array), reduce: METHODS.reduce, toArray: (array) => array }),
  "standard helpers": () => ({ build: fluent((array) => array.values()), ...METHODS }),
};

const ASYNC_LIBRARIES = {
  lenkit: () => fluent(asyncSeq),
  "async generators": () => nested(asyncGenerators),
  async ix() {
    const [ix, operators] = await Promise.all([import("ix/asynciterable"), import("ix/asynciterable/operators")]);
    return piped((source, ...steps) => ix.from(source).pipe(...steps), operators);
  },
  "`Readable.map`": () => fluent(Readable.from),
};

const INLINED = "a plain loop, functions inlined";
const CALLED = "a plain loop, functions called";
const lastAndLength = (array) => array.at(-1) + array.length;

function plainSum(source, first, keeps, last) {
  let sum = 0;
  for (let index = 0; index < source.length; index++) {
    const item = first(source[index]);
    if (keeps(item)) sum = add(sum, last(item));
  }
  return sum;
}

function plainArray(source, first, keeps, last) {
  const items = [];
  for (let index = 0; index < source.length; index++) {
    const item = first(source[index]);
    if (keeps(item)) items.push(last(item));
  }
  return lastAndLength(items);
}

/** `ends(library)` gives the end for the other pipelines and the end to measure, since each loop in an app is its own. */
function syncRace(plain, ends) {
  const contender = (load) => async (n) => {
    const library = await load();
    const [warm, end] = ends(library);
    for (let round = 0; round < 3; round++) for (const other of OTHERS) warm(library.build(...other));
    const source = numbers(n);
    return () => end(library.build(source, MEASURED));
  };
  const contenders = Object.entries(LIBRARIES).map(([name, load]) => [name, contender(load)]);
  const inlined = (n) => plain.bind(null, numbers(n), triple, isEven, lowBits);
  // Once a loop has seen other functions, as a library's has, the compiler can no longer inline them.
  function called(n) {
    for (const other of [(item) => item + 1, (item) => item >> 1, (item) => item | 1])
      plain(numbers(2e4), other, other, other);
    return inlined(n);
  }
  return { ...Object.fromEntries(contenders), [CALLED]: called, [INLINED]: inlined };
}

async function* stream(items) {
  for (let index = 0; index < items.length; index++) yield items[index];
}

const asyncContender = (load) => async (n) => {
  const build = await load();
  for (const [items, steps] of OTHERS) for await (const _ of build(stream(items), steps));
  const source = numbers(n);
  return async () => {
    let sum = 0;
    for await (const item of build(stream(source), MEASURED)) sum += item;
    return sum;
  };
};

export const races = {
  "for…of": syncRace(plainSum, () => [Array.from, reduceByLoop]),
  reduce: syncRace(plainSum, ({ reduce }) => [reduce, reduce]),
  toArray: syncRace(plainArray, ({ toArray }) => [toArray, (pipeline) => lastAndLength(toArray(pipeline))]),
  async: Object.fromEntries(Object.entries(ASYNC_LIBRARIES).map(([name, load]) => [name, asyncContender(load)])),
};

function leadOf({ lenkit, [CALLED]: _, [INLINED]: __, ...peers }) {
  return lead(lenkit[0].ns, Math.min(...Object.values(peers).map(([{ ns }]) => ns)));
}

async function syncTable(race, n, title, node, hasHelpers) {
  const names = Object.keys(races.reduce).filter((name) => hasHelpers || name !== "standard helpers");
  const ends = ["for…of", "reduce", "toArray"];
  const columns = [];
  for (const end of ends) {
    // A lazy.js sequence is not iterable.
    const results = await race(end, [n], {
      node,
      only: names.filter((name) => end !== "for…of" || name !== "lazy.js"),
    });
    columns.push([...names.map((name) => (results[name] ? time(results[name][0].ns) : "n/a")), leadOf(results)]);
  }
  const rows = [...names, "Lead over the fastest peer"].map((name, row) => [
    name,
    ...columns.map((column) => column[row]),
  ]);
  return table([title, ...ends.map((end) => `\`${end}\``)], rows);
}

export async function report({ race, size }) {
  const n = size(1e6);
  const blocks = [
    await syncTable(
      race,
      n,
      `Node ${Number.parseInt(process.versions.node, 10)}`,
      process.execPath,
      "map" in [].values(),
    ),
  ];
  blocks.push(
    node24 ? await syncTable(race, n, "Node 24", node24, true) : "For Node 24 too, first run `.ci/install-node 24`.",
  );
  const results = await race("async", [n], { budgetMs: 3000 });
  const rows = Object.entries(results).map(([name, [{ ns }]]) => [name, time(ns)]);
  blocks.push(
    table(["From an async generator", "`for await`"], [...rows, ["Lead over the fastest peer", leadOf(results)]]),
  );
  return { blocks };
}
