import { PGlite } from "@electric-sql/pglite";
import { AsyncLargeDataset, LengthMismatchError, lenAsync, lengthHint, paginate, tryLen } from "lenkit";
import { progress } from "lenkit/progress";
import { checkLengthLawsAsync } from "lenkit/testing";
import { describe, expect, test, vi } from "vitest";
import { serve } from "../../helpers/server.js";
import { collect, upTo } from "../../helpers/sources.js";

const ROWS = upTo(25).map((id) => ({ id }));
const get = async (url) => (await fetch(url)).json();

/** A server that answers with what `answer(query, response)` returns, as JSON. */
const api = (answer) =>
  serve((request, response) =>
    response.end(JSON.stringify(answer(new URL(request.url, "http://x").searchParams, response))),
  );

describe("over HTTP", () => {
  test("Stripe: has_more, and starting_after the last id", async () => {
    const url = await api((query) => {
      const from = query.has("starting_after") ? Number(query.get("starting_after")) + 1 : 0;
      const data = ROWS.slice(from, from === 0 ? 1 : from + 10);
      return { object: "list", data, has_more: data.at(-1).id < 24 };
    });
    const rows = paginate({
      async page(cursor) {
        const { data, has_more } = await get(cursor === undefined ? url : `${url}?starting_after=${cursor}`);
        return { items: data, next: has_more ? data.at(-1).id : null };
      },
    });
    expect([await rows.toArray(), await rows.toArray()]).toEqual([ROWS, ROWS]);
  });

  test("GitHub: a Link header, and a search total that is never delivered", async () => {
    const url = await api((query, response) => {
      const page = Number(query.get("page") ?? 1);
      if (page < 10) response.setHeader("link", `<${url}?page=${page + 1}>; rel="next", <${url}?page=10>; rel="last"`);
      return { total_count: 1122745, incomplete_results: false, items: upTo(100) };
    });
    const results = paginate({
      start: url,
      async page(address) {
        const response = await fetch(address);
        const { items, total_count } = await response.json();
        return { items, total: total_count, next: response.headers.get("link")?.match(/<([^>]+)>; rel="next"/)?.[1] };
      },
    });
    const seen = [];
    expect(await collect(progress(results, { interval: 0, reporter: (snapshot) => seen.push(snapshot) }))).toHaveLength(
      1000,
    );
    expect(seen[500]).toMatchObject({ total: 1122745, totalKind: "estimate" });
    expect([seen.at(-1).total, tryLen(results), lengthHint(results)]).toEqual([1000, undefined, 1122745]);
  });

  test("Relay: endCursor, and a count", async () => {
    const url = await api((query) => {
      const from = Number(atob(query.get("after")));
      const edges = ROWS.slice(from, from + 10).map((node) => ({ node, cursor: btoa(node.id + 1) }));
      return { totalCount: 25, edges, pageInfo: { endCursor: edges.at(-1).cursor, hasNextPage: from + 10 < 25 } };
    });
    const page = vi.fn(async (after = "") => {
      const { edges, pageInfo } = await get(`${url}?${new URLSearchParams({ after })}`);
      return { items: edges.map(({ node }) => node), next: pageInfo.hasNextPage ? pageInfo.endCursor : null };
    });
    const make = () => paginate({ page, count: async () => (await get(`${url}?after=`)).totalCount });
    expect([await lenAsync(make().chunks(10)), page.mock.calls.length]).toEqual([3, 0]);
    expect([await make().take(10).toArray(), page.mock.calls.length]).toEqual([ROWS.slice(0, 10), 1]);
    await checkLengthLawsAsync(make);
  });

  test("DynamoDB: an object for a cursor, and empty pages", async () => {
    const url = await api((query) => {
      const from = Number(JSON.parse(query.get("key"))?.id.N ?? -1) + 1;
      const Items = ROWS.slice(from, from + 5).filter(({ id }) => id > 17);
      return { Items, Count: Items.length, ...(from < 25 && { LastEvaluatedKey: { id: { N: `${from + 4}` } } }) };
    });
    const rows = paginate({
      async page(key = null) {
        const { Items, LastEvaluatedKey } = await get(`${url}?${new URLSearchParams({ key: JSON.stringify(key) })}`);
        return { items: Items, next: LastEvaluatedKey };
      },
    });
    expect(await rows.toArray()).toEqual(ROWS.slice(18));
  });
});

test("while rows are deleted, keyset paging reads them all, and strict offsets say that they did not", async () => {
  const db = new PGlite();
  const select = async (sql, ...values) => (await db.query(sql, values)).rows;
  const count = async () => (await select("SELECT COUNT(*) FROM jobs"))[0].count;
  async function handle(rows) {
    await db.exec("DROP TABLE IF EXISTS jobs; CREATE TABLE jobs AS SELECT generate_series(1, 20) AS id");
    return (await rows.map(({ id }) => select("DELETE FROM jobs WHERE id = $1", id)).toArray()).length;
  }
  async function page(last) {
    const items = await select("SELECT id FROM jobs WHERE id > $1 ORDER BY id LIMIT 5", last);
    return { items, next: items.at(-1)?.id };
  }
  expect(await handle(paginate({ page, count, start: 0 }))).toBe(20);
  const byOffset = (at, n) => select("SELECT id FROM jobs ORDER BY id LIMIT $1 OFFSET $2", n, at);
  const strict = AsyncLargeDataset.paged({ count, page: byOffset, pageSize: 5, strict: true });
  await expect(handle(strict)).rejects.toMatchObject({ name: "LengthMismatchError", expected: 20, actual: 10 });
  await db.close();
});

test("each pass is held to a count of its own", async () => {
  const items = [1, 2];
  let error = 0;
  const rows = paginate({ page: () => ({ items }), count: () => items.length + error });
  expect(await rows.toArray()).toEqual([1, 2]);
  items.push(3);
  expect([await lenAsync(rows), await rows.toArray()]).toEqual([3, [1, 2, 3]]);
  for (error of [-1, 1]) await expect(rows.toArray()).rejects.toThrow(LengthMismatchError);
});

test.each([
  ["an empty string", () => ""],
  ["the same cursor", () => 0],
  ["the same cursor", (call) => (call % 2 ? { a: 1n, b: [new Date(0)] } : { b: [new Date(0)], a: 1n })],
])("%s is an error, after its page", async (message, nextOf) => {
  let calls = 0;
  const seen = [];
  const rows = paginate({ page: () => ({ items: [++calls], next: nextOf(calls) }) });
  await expect(rows.forEach((item) => seen.push(item))).rejects.toThrow(message);
  expect(seen).toEqual(message === "the same cursor" ? [1, 2] : [1]);
});

test("a cursor may hide its content, or be changed in place", async () => {
  class Token {
    #at;
    constructor(at) {
      this.#at = at;
    }
    get at() {
      return this.#at;
    }
  }
  const hidden = paginate({
    start: new Token(0),
    page: ({ at }) => ({ items: [at], next: at < 2 ? new Token(at + 1) : null }),
  });
  const changed = paginate({
    start: { at: 0 },
    page: (cursor) => ({ items: [cursor.at], next: cursor.at++ < 2 ? cursor : null }),
  });
  expect([await hidden.toArray(), await changed.toArray()]).toEqual([upTo(3), upTo(3)]);
});

test("bad input is refused by name", async () => {
  expect(() => paginate({})).toThrow("Cannot call paginate(): page must be");
  expect(() => AsyncLargeDataset.paged({ page() {}, strict: true })).toThrow("count, which strict needs");
  await expect(paginate({ page: () => [1] }).toArray()).rejects.toThrow("must be { items, next }");
});

test.each([
  [0, 2],
  [5, 3],
  [100, 1000],
])("cursors that go round after %i pages, in a cycle of %i, are an error", async (leadIn, cycle) => {
  let fetched = 0;
  function page({ at }) {
    fetched++;
    return { items: [at], next: { at: at + 1 < leadIn + cycle ? at + 1 : leadIn } };
  }
  const pages = paginate({ start: { at: 0 }, page }).take(1e5);
  await expect(pages.toArray()).rejects.toThrow("the same cursor as for an earlier page");
  expect(fetched).toBeLessThan(3 * (leadIn + cycle));
});
