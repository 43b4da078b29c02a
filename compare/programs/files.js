// Text, JSON Lines and CSV files as people save them, counted and read in every way.

import { isDeepStrictEqual } from "node:util";
import { generateCsv, generateEvenTable } from "../../test/node/formats/csv/csv-generator.js";
import { FILE_FORMS } from "../helpers.js";

const TEXTS = ["", " ", "tea", "naïve", "日本語", "😀", '"quoted"', "a,b;c\td", "x".repeat(3000)];

// Each of these gives a name for the kind of file, the file's text, its reader and options, and the items that it holds.

function textFile({ between, pick, several }) {
  const lines = several(0, pick([3, 40]), () => pick(TEXTS));
  const ending = pick(["\n", "\r\n", "\r"]);
  const text = lines.map((line) => line + ending).join("");
  const skipBlank = between(0, 2) === 0;
  return {
    kind: "text",
    text: lines.at(-1) && between(0, 1) ? text.slice(0, -ending.length) : text,
    reader: "fileLines",
    options: { skipBlank },
    items: lines.filter((line) => !skipBlank || line.trim() !== ""),
  };
}

function jsonFile({ between, pick, several }) {
  const items = several(0, 12, (_, id) => pick([{ id, note: pick(TEXTS) }, [id], id, pick(TEXTS), null]));
  const ending = pick(["\n", "\r\n"]);
  const text = items.map((item) => JSON.stringify(item) + ending.repeat(between(1, 2))).join("");
  return { kind: "JSON Lines", text, reader: "jsonLines", options: {}, items };
}

function plainTable({ between, pick }) {
  const { text, table, cells } = generateEvenTable(between(0, 1e9));
  const [options, items] = pick([
    [{}, table],
    [{}, table],
    [{ columns: cells[0] }, table],
    [{ header: false }, cells],
  ]);
  return { kind: "a plain CSV table", text, reader: "csvRows", options, items };
}

function untidyTable({ between, pick }) {
  const { text, table, names, preamble } = generateCsv(between(0, 1e9));
  const options = pick([{}, {}, { columns: names }]);
  return { kind: `a CSV table with the preamble "${preamble}"`, text, reader: "csvRows", options, items: table };
}

/** Each is a step, and what it does to an array. A shuffle has no model: its order must only stay what it was. */
const STEPS = [
  ["", (items) => items],
  ["", (items) => items],
  [".slice(1, 4)", (items) => items.slice(1, 4)],
  [".slice(-2)", (items) => items.slice(-2)],
  [".reversed()", (items) => items.toReversed()],
  [".shuffle({ seed: 7 })"],
];

const sorted = (items) => items?.map((item) => JSON.stringify(item)).sort();

function programOf(random) {
  const { between, pick } = random;
  const { kind, text, reader, options, items } = pick([textFile, jsonFile, plainTable, plainTable, untidyTable])(
    random,
  );
  const [step, apply] = pick(STEPS);
  const path = `fileOf(${JSON.stringify(text)}, "${between(0, 1) ? "plain" : pick(FILE_FORMS)}")`;
  const count = "length: await lenAsync(file)";
  const read = `items: await file${step}.toArray()`;
  const code = `// ${kind}
const file = ${reader}${pick(["", "Async"])}(${path}, ${JSON.stringify(options)});
return { ${between(0, 1) ? `${count}, ${read}` : `${read}, ${count}`} };`;
  const hasItems = (found) =>
    apply ? isDeepStrictEqual(found, apply(items)) : isDeepStrictEqual(sorted(found), sorted(items));
  return { code, isRight: (result) => result.length === items.length && hasItems(result.items) };
}

export function generate(random, scale) {
  return Array.from({ length: 4000 * scale }, () => [programOf(random)]);
}
