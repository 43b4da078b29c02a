// Imports a UTF-8 CSV file with a header. A quoted field may hold line breaks, so records are counted, not lines.
//   node examples/import-csv.js [FILE]
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { parse } from "csv-parse";
import { AsyncLargeDataset, lenAsync } from "lenkit";
import { progress } from "lenkit/progress";

const path = process.argv[2] ?? new URL("products.csv", import.meta.url);
const format = { columns: true, bom: true, trim: true, skip_empty_lines: true, record_delimiter: ["\r\n", "\n", "\r"] };

// The function is called once to count and once to read. An error in either stream reaches the loop.
const records = new AsyncLargeDataset(() => pipeline(createReadStream(path), parse(format), () => {}));
const table = [];

try {
  console.log(`Found ${await lenAsync(records)} records`);
  for await (const batch of progress(records.chunks(100), { label: "import", unit: "batches" })) table.push(...batch);
  console.log(`Imported ${table.length}; the last is ${JSON.stringify(table.at(-1))}`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
