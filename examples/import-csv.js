// Imports a CSV file, however it was saved, into a JSON Lines table. Stop it, run it again, and it goes on from there.
//   node examples/import-csv.js [FILE [TABLE]]
import { existsSync } from "node:fs";
import { appendFile } from "node:fs/promises";
import { len, lenByCounting } from "lenkit";
import { csvRows, jsonLines } from "lenkit/node";
import { progress } from "lenkit/progress";

const [path = new URL("products.csv", import.meta.url), table] = process.argv.slice(2);

/** Checks one row. A schema library's `parse` function would go here. */
function validate(row) {
  for (const [column, value] of Object.entries(row)) {
    if (column === "id" && value === "") throw new Error("the id is missing");
    if (column === "price" && !/^\d+([.,]\d\d?)?$/.test(value))
      throw new Error(`the price is ${JSON.stringify(value)}`);
  }
  return row;
}

/** A bad row becomes `null`. It keeps its place in the table, so that a later run can tell how far this one got. */
function warn(line, reason) {
  console.warn(`Line ${line} was not imported: ${reason}`);
  return null;
}

function recover(error) {
  // The message of the error starts with the line and the path, and goes on with the reason.
  const reason = error.code === "PARSE_FAILED" ? error.cause.message : error.message.split(`${error.path}: `).at(-1);
  return warn(error.line, reason);
}

/** The table stands for a database, which has rules of its own. Here, each id must be new. */
const ids = new Set();
function accept(record) {
  if (ids.has(record?.id)) throw new Error(`the table already has the id ${JSON.stringify(record.id)}`);
  if (record?.id !== undefined) ids.add(record.id);
  return record;
}

/** Only the database can find that a valid row is bad. `lineNumbers` lets the warning name that row's line too. */
function acceptOrWarn({ line, value }) {
  try {
    return accept(value);
  } catch (error) {
    return warn(line, error.message);
  }
}

try {
  const records = csvRows(path, { parse: validate, recover, lineNumbers: true });
  console.log(`Found ${len(records)} records`);

  // The table itself says how far the last run got. `slice` seeks past that many rows without parsing them.
  const done = table && existsSync(table) ? lenByCounting(jsonLines(table).map(accept)) : 0;
  const batches = records.slice(done).map(acceptOrWarn).chunks(100);
  const bar = { label: "import", unit: "records", total: records, initial: done, weight: (batch) => batch.length };
  let [imported, last] = [0, undefined];
  for (const batch of progress(batches, bar)) {
    if (table) await appendFile(table, batch.map((record) => `${JSON.stringify(record)}\n`).join(""));
    const valid = batch.filter((record) => record !== null);
    imported += valid.length;
    last = valid.at(-1) ?? last;
  }
  console.log(last ? `Imported ${imported}; the last is ${JSON.stringify(last)}` : "Nothing was left to import");
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
