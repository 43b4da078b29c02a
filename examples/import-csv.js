// Imports a CSV file, however it was saved, into a JSON Lines table. Stop it, run it again, and it goes on from there.
//   node examples/import-csv.js [FILE [TABLE]]
import { existsSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import { len } from "lenkit";
import { csvRows, jsonLines } from "lenkit/node";
import { progress } from "lenkit/progress";

const [path = new URL("products.csv", import.meta.url), table] = process.argv.slice(2);

try {
  const records = csvRows(path);
  console.log(`Found ${len(records)} records`);

  // The table itself says how far the last run got. `slice` seeks past that many rows without parsing them.
  const done = table && existsSync(table) ? len(jsonLines(table)) : 0;
  const batches = records.slice(done).chunks(100);
  const bar = { label: "import", unit: "records", total: records, initial: done, weight: (batch) => batch.length };
  let [imported, last] = [0, undefined];
  for (const batch of progress(batches, bar)) {
    if (table) await appendFile(table, batch.map((record) => `${JSON.stringify(record)}\n`).join(""));
    imported += batch.length;
    last = batch.at(-1);
  }
  console.log(last ? `Imported ${imported}; the last is ${JSON.stringify(last)}` : "Nothing was left to import");
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
