// Exports a Postgres table as JSON Lines, a page at a time.
//   node examples/export-database.js > orders.jsonl
import { pipeline } from "node:stream/promises";
import { PGlite } from "@electric-sql/pglite";
import { AsyncLargeDataset } from "lenkit";
import { progress } from "lenkit/progress";

const db = new PGlite();
await db.exec("CREATE TABLE orders AS SELECT id, id * 7 % 1000 AS cents FROM generate_series(1, 20000) AS id");

const orders = AsyncLargeDataset.paged({
  count: async () => (await db.query("SELECT COUNT(*) FROM orders")).rows[0].count,
  page: async (offset, limit) =>
    (await db.query("SELECT * FROM orders ORDER BY id LIMIT $1 OFFSET $2", [limit, offset])).rows,
  pageSize: 500,
});

const lines = orders.map((order) => `${JSON.stringify(order)}\n`);
await pipeline(progress(lines, { label: "export", unit: "rows" }), process.stdout);
await db.close();
