// Reads text and CSV files under a progress bar that has its total from the first frame.
//   npm start [-- FILE…]
import { readdirSync } from "node:fs";
import { Chain, tryLen } from "lenkit";
import { csvRows, fileLines } from "lenkit/node";
import { progress } from "lenkit/progress";

const paths = process.argv.length > 2 ? process.argv.slice(2) : ownSource();

const isTable = (path) => /\.[ct]sv(\.gz)?$/i.test(path);
const wordsIn = (text) => text.match(/\S+/g)?.length ?? 0;

/** A quoted field may hold line breaks, so a table is counted and read by its rows. */
function itemsOf(path) {
  if (isTable(path)) return csvRows(path).map((row) => ["rows", wordsIn(Object.values(row).join(" "))]);
  return fileLines(path).map((line) => ["lines", wordsIn(line)]);
}

try {
  const items = Chain.from(paths.map(itemsOf));
  tryLen(items); // Counts now, so that a missing file is reported before there is a bar.

  const units = [...new Set(paths.map((path) => (isTable(path) ? "rows" : "lines")))];
  const read = { lines: 0, rows: 0, words: 0 };
  for (const [unit, words] of progress(items, { label: "reading", unit: units.join(" and ") })) {
    read[unit]++;
    read.words += words;
  }
  const counts = units.map((unit) => `${read[unit]} ${unit}`).join(", ");
  console.log(`Read ${counts} and ${read.words} words from ${paths.length} file${paths.length === 1 ? "" : "s"}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}

function ownSource() {
  const folder = new URL("../src/", import.meta.url);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return names.map((name) => new URL(name, folder));
}
