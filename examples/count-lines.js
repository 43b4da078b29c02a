// Reads text files under a progress bar that has its total from the first frame.
//   npm start [-- FILE…]
import { readdirSync } from "node:fs";
import { Chain, tryLen } from "lenkit";
import { fileLines } from "lenkit/node";
import { progress } from "lenkit/progress";

const paths = process.argv.length > 2 ? process.argv.slice(2) : ownSource();

try {
  const lines = Chain.from(paths.map((path) => fileLines(path)));
  const wordCounts = lines.map((line) => line.match(/\S+/g)?.length ?? 0);
  tryLen(wordCounts); // Counts now, so that a missing file is reported before there is a bar.

  let [read, words] = [0, 0];
  for (const count of progress(wordCounts, { label: "reading", unit: "lines" })) {
    read++;
    words += count;
  }
  console.log(`Read ${read} lines and ${words} words from ${paths.length} file${paths.length === 1 ? "" : "s"}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}

function ownSource() {
  const folder = new URL("../src/", import.meta.url);
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  return names.map((name) => new URL(name, folder));
}
