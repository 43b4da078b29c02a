// Pools and loops that append to their own source, behind any steps. Not every such source can grow, so many of these
// programs miss pages on every build. Those that worked on a release must go on working.

import { isDeepStrictEqual } from "node:util";

/** Each is the code of a list that holds page 1, of the source that reads the list, and of appending `page` to it. */
const SOURCES = [
  ...[
    "list",
    "sized(list)",
    "indexable(list)",
    "unsized(list)",
    "list.values()",
    "new LargeDataset(list)",
    "new LargeDataset(() => list)",
    "seq(() => list)",
    "sizedAsync(list)",
    "asyncSeq(async () => list)",
  ].map((source) => ["[1]", source, "list.push(page)"]),
  ["new Set([1])", "list", "list.add(page)"],
  ["new Set([1])", "list.values()", "list.add(page)"],
  ["new Map([[1, 1]])", "seq(list).map(([page]) => page)", "list.set(page, page)"],
  ['new URLSearchParams("1")', "seq(list).map(([page]) => Number(page))", 'list.append(page, "")'],
  ["RingBuffer.from([1], 99)", "list", "list.push(page)"],
  ["RingBuffer.from([1], 99)", "list.drain()", "list.push(page)"],
  [
    "FixedQueue.fromJSON({ ...new FixedQueue(99).toJSON(), count: 1, items: [1] })",
    "list.items()",
    "list.enqueue(page)",
  ],
  ["new ShoppingCart().addItem(1)", "list", "list.addItem(page)"],
  ["Bitmask.from([1], 99)", "list", "list.setBit(page)"],
  ["treeOf([0])", "seq(list.children).map((node) => node.value)", "list.addChild(new TreeNode(page))"],
  ["treeOf([0])", "seq(list).map((node) => node.value)", "list.addChild(new TreeNode(page))"],
];

/** In each of these, `SEQ` is `seq` or `asyncSeq`, and `PAGES` is the source. Page 0 is filler, which the crawler ignores. */
const STEPS = [
  "SEQ(PAGES).map((page) => page)",
  "SEQ(PAGES).filter((page) => page > 0)",
  "SEQ(PAGES).unique()",
  "SEQ(PAGES).take(500)",
  "SEQ(PAGES).stepBy(1)",
  "SEQ(PAGES).flatMap((page) => [page])",
  "SEQ(PAGES).zip(range(500)).map(([page]) => page)",
  "SEQ(PAGES).chunks(2).flatMap((pages) => pages)",
  "SEQ(PAGES).windows(1).map(([page]) => page)",
  "SEQ(PAGES).concat([0])",
  "SEQ(PAGES).concat(generate([0]))",
  "SEQ([0]).concat(PAGES)",
  "SEQ(PAGES).transform((pages) => pages)",
  "SEQ(() => PAGES)",
  "progress(PAGES, quiet)",
  "ITERATOR",
  "asyncSeq(PAGES).map(pause)",
  "asyncSeq(PAGES).map(pause, { concurrency: 2 })",
];

const RUNNERS = [
  "await asyncSeq(pages).forEach(visit, { concurrency: 3 });",
  "await asyncSeq(pages).map(visit, { concurrency: 2 }).toArray();",
  "await asyncSeq(pages).map(visit, { concurrency: 4, ordered: false }).toArray();",
  "await asyncSeq(pages).map(visit, { concurrency: 2, backpressure: 9 }).toArray();",
  "await progress.forEach(pages, visit, { concurrency: 3, ...quiet });",
  "for await (const page of pages) await visit(page);",
  "for await (const page of asyncSeq(pages).map(pause, { concurrency: 3, ordered: false })) await visit(page);",
  "for await (const chunk of asyncSeq(pages).chunks(3)) for (const page of chunk) await visit(page);",
];

function withStep(pages, step) {
  const isAsync = /async/i.test(pages);
  const iterator = isAsync ? "asyncSeq(PAGES)[Symbol.asyncIterator]()" : "seq(PAGES)[Symbol.iterator]()";
  return step
    .replace("ITERATOR", iterator)
    .replace("SEQ", isAsync ? "asyncSeq" : "seq")
    .replace("PAGES", pages);
}

function programOf([list, source, append], steps, runner, linkCounts) {
  const pageCount = linkCounts.reduce((sum, count) => sum + count, 1);
  const expected = Array.from({ length: pageCount }, (_, index) => index + 1);
  const code = `const list = ${list};
const pages = ${steps.reduce(withStep, source)};
const linkCounts = ${JSON.stringify(linkCounts)};
const visited = [];
let page = 1;
async function visit(from) {
  if (from === 0) return;
  visited.push(await pause(from));
  for (let count = linkCounts.shift(); count > 0; count--) page++, ${append};
}
${runner}
return visited.sort((a, b) => a - b);`;
  // 0.1 ignored the `concurrency` of `forEach`, so it ran no pool there.
  const since = runner.includes("forEach") ? "0.2" : "0.1";
  return { code, since, isRight: (result) => isDeepStrictEqual(result, expected) };
}

/** A crawler may work by luck of timing, so a release counts as right only if it is right for several shapes of site. */
export function generate({ between, pick, several }, scale) {
  return Array.from({ length: 3000 * scale }, () => {
    const crawler = [pick(SOURCES), several(0, 3, () => pick(STEPS)), pick(RUNNERS)];
    const sites = [[1, 1, 1, 1, 1, 1], [2, 0, 3, 0, 0, 1], several(1, 6, () => between(1, 3))];
    return sites.map((linkCounts) => programOf(...crawler, linkCounts));
  });
}
