// Realistic CSV files, from a seed.

import { randomFrom } from "../../../helpers/random.js";

const WORDS = "red green amber north south tea jam oak elm ash river field stone lake hill pine fox owl bee moss".split(
  " ",
);
const TOWNS = ["Leeds", "York", "Bath", "Derby", "St Ives", "Hull"];
const two = (n) => String(n).padStart(2, "0");

/** For each kind of column, a function that makes a cell. */
const CELLS = {
  id: (_, row) => `${row + 1}`,
  code: ({ between }) => `A-${between(100, 999)}`,
  price: ({ between }) => `${between(0, 900)},${two(between(0, 99))}`,
  level: ({ between }) => `${between(0, 90)}.${between(0, 9)}`,
  date: ({ between }) => `2020-${two(between(1, 12))}-${two(between(1, 28))}`,
  name: ({ pick }) => pick(WORDS),
  address: ({ between, pick }) => `${between(1, 99)} ${pick(WORDS)} Road, ${pick(TOWNS)}`,
  tags: ({ several, pick }) => several(1, 4, () => pick(WORDS)).join(";"),
  genres: ({ several, pick }) => several(1, 4, () => pick(WORDS)).join("|"),
  note: ({ several, pick }) => several(1, 3, () => several(1, 4, () => pick(WORDS)).join(pick([" ", ", "]))).join("\n"),
  title: ({ pick }) => pick([`"${pick(WORDS)}" ${pick(WORDS)}`, `${pick(WORDS)} ${pick(WORDS)}`, `12" ${pick(WORDS)}`]),
};

const PREAMBLES = {
  none: () => [],
  title: ({ pick }) => [
    pick(["Sales report", "Stock levels 2020", "Survey of rivers, lakes and hills"]),
    ...pick([[], [""]]),
  ],
  "key,value": ({ between, pick }, delimiter) => [
    ...["Source|Survey", "Updated|2020", "Region|North"]
      .slice(0, between(1, 3))
      .map((line) => line.replace("|", delimiter)),
    ...pick([[], [""]]),
  ],
  comments: ({ between }) => ["# Free to use, copy, and share", "# Stations", "# Units: m; kg"].slice(between(0, 2)),
};

/** A file's text, the table that it holds, and how it was written. */
export function generateCsv(seed) {
  const random = randomFrom(seed);
  const { next, between, pick } = random;
  const delimiter = pick([",", ";", "\t", "|"]);
  const quoting = pick(["needed", "needed", "all", ...(delimiter === "\t" ? ["none", "none"] : [])]);
  const usable = Object.keys(CELLS).filter((kind) => kind !== "note" || quoting !== "none");
  const kinds = random.several(1, pick([3, 8, 40]), () => pick(usable));
  const names = kinds.map((kind, place) => (kinds.indexOf(kind) === place ? kind : `${kind} ${place}`));
  const [emptyShare, shortShare] = [pick([0, 0, 0.2]), pick([0, 0, 0.05, 0.2])];
  const rows = random.several(2, pick([9, 40, 200]), (_, row) => {
    const cells = kinds.map((kind, place) => (place > 0 && next() < emptyShare ? "" : CELLS[kind](random, row)));
    return next() < shortShare ? cells.slice(0, between(1, Math.max(1, cells.length - 1))) : cells;
  });
  const needsQuotes = (cell) =>
    quoting === "all" || (quoting === "needed" && (/["\n]/.test(cell) || cell.includes(delimiter)));
  const lineOf = (cells) =>
    cells.map((cell) => (needsQuotes(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(delimiter);
  const preamble = pick(["none", "none", "title", "key,value", "comments"]);
  const above = PREAMBLES[preamble](random, delimiter);
  return {
    text: [...above, lineOf(names), ...rows.map(lineOf), ""].join(pick(["\n", "\r\n"])),
    table: rows.map((cells) => Object.fromEntries(names.map((name, place) => [name, cells[place] ?? ""]))),
    fullRows: rows.filter((cells) => cells.length === names.length).length,
    names,
    preamble,
    delimiter,
    quoting,
    skipLines: above.length,
  };
}

/** Values that look like a header, a title or another delimiter's row, whatever column they turn up in. */
const AWKWARD = [
  ({ pick }) => pick(["unknown", "total", "name", "n/a", "Gift card", "GIFT", "# note", "Total:"]),
  ({ between, pick }) => `${pick(["A", "SKU-", "x"])}${between(1, 999)}`,
  ({ several, between, pick }) => several(2, 4, () => between(1, 99)).join(pick([",", ";", "|", "\t", ", "])),
  ...Object.values(CELLS),
];

/** An even table with its header on line 1: its text, its cells, and its rows as objects. */
export function generateEvenTable(seed) {
  const random = randomFrom(seed);
  const { next, between, pick, several } = random;
  const delimiter = pick([",", ";", "\t", "|"]);
  const other = pick([",", ";", "|"]);
  const list = () => several(3, 3, () => between(1, 99)).join(other);
  const columns = several(2, pick([2, 3, 8, 40]), () => pick([list, ...Object.values(CELLS)]));
  const suffix = pick(["", "", ":"]);
  const names = columns.map((_, place) => `${WORDS[place % 20]}${place < 20 ? "" : ` ${place}`}${suffix}`);
  const [oddRows, oddShare] = [between(0, 3), pick([0, 0.05, 0.3])];
  const rows = several(1, pick([2, 6, 30, 200]), (_, row) =>
    columns.map((make) => (next() < (row < oddRows ? 0.8 : oddShare) ? pick(AWKWARD) : make)(random, row)),
  );
  const quoted = (cell) => (/["\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell);
  const cells = [names, ...rows];
  return {
    text: cells.map((row) => row.map(quoted).join(delimiter)).join(pick(["\n", "\r\n"])) + pick(["", "\n"]),
    table: rows.map((row) => Object.fromEntries(names.map((name, place) => [name, row[place]]))),
    cells,
  };
}
