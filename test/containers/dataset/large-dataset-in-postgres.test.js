import { PGlite } from "@electric-sql/pglite";
import { AsyncLargeDataset, len, lenAsync, range } from "lenkit";
import { afterAll, beforeEach, expect, test } from "vitest";

const db = new PGlite();
const ids = (from, to) => range(from, to + 1).toArray();
let queries;

afterAll(() => db.close());
beforeEach(async () => {
  queries = [];
  await db.exec("DROP TABLE IF EXISTS t; CREATE TABLE t AS SELECT generate_series(1, 25) AS id");
});

function table({ cap = Infinity, ...options } = {}) {
  return AsyncLargeDataset.paged({
    pageSize: 10,
    async count() {
      queries.push("count");
      return (await db.query("SELECT COUNT(*) AS n FROM t")).rows[0].n;
    },
    async page(offset, limit) {
      queries.push([offset, limit]);
      const { rows } = await db.query("SELECT id FROM t ORDER BY id LIMIT $1 OFFSET $2", [
        Math.min(limit, cap),
        offset,
      ]);
      return rows.map((row) => row.id);
    },
    ...options,
  });
}

test("concurrent callers share one COUNT(*)", async () => {
  const rows = table();
  expect(await Promise.all([lenAsync(rows), lenAsync(rows), lenAsync(rows.chunks(10))])).toEqual([25, 25, 3]);
  expect([len(rows), queries]).toEqual([25, ["count"]]);
});

test("a pass reads pages and needs no count", async () => {
  const rows = table();
  expect([await rows.toArray(), len(rows)]).toEqual([ids(1, 25), 25]);
  expect(queries).toEqual([
    [0, 10],
    [10, 10],
    [20, 10],
    [25, 10],
  ]);
});

test.each([
  ["drop and take", (rows) => rows.drop(12).take(3), ids(13, 15), [[12, 3]]],
  [
    "slice",
    (rows) => rows.slice(5, 17),
    ids(6, 17),
    [
      [5, 10],
      [15, 2],
    ],
  ],
  ["slice from the end", (rows) => rows.slice(-3, -1), ids(23, 24), ["count", [22, 2]]],
  ["shard", (rows) => rows.map(Number).shard(1, 3), ids(10, 17), ["count", [9, 8]]],
])("%s becomes LIMIT and OFFSET", async (_, step, items, sent) => {
  expect([await step(table()).toArray(), queries]).toEqual([items, sent]);
});

test.each([
  ["INSERT INTO t SELECT generate_series(26, 31)", 31],
  ["DELETE FROM t WHERE id > 7", 7],
])("a pass after %s gives the real rows and corrects the count", async (change, total) => {
  const rows = table();
  expect(await lenAsync(rows)).toBe(25);
  await db.exec(change);
  expect([await rows.toArray(), len(rows)]).toEqual([ids(1, total), total]);
});

test("a new version clears the count", async () => {
  const rows = table({ version: async () => (await db.query("SELECT MAX(id) AS v FROM t")).rows[0].v });
  await lenAsync(rows);
  await db.exec("INSERT INTO t VALUES (26)");
  expect([len(rows), await lenAsync(rows)]).toEqual([25, 26]);
});

test("a failing query reaches the caller, and is not cached", async () => {
  const rows = table();
  await db.exec("DROP TABLE t");
  await expect(lenAsync(rows)).rejects.toThrow('relation "t" does not exist');
  await expect(rows.toArray()).rejects.toThrow('relation "t" does not exist');
  await db.exec("CREATE TABLE t AS SELECT 1 AS id");
  expect([rows.isCounted, await lenAsync(rows)]).toEqual([false, 1]);
});

test("a server that caps its pages loses no row", async () => {
  expect(await table({ cap: 4 }).toArray()).toEqual(ids(1, 25));
  expect(await table({ cap: 4 }).slice(3, 14).toArray()).toEqual(ids(4, 14));
});
