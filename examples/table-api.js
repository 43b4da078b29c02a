// The paged API that table.html reads. `npm run examples` serves it. The orders are made up.
import { setTimeout } from "node:timers/promises";

const COUNT = 1_000_000;
/** Like many real servers, this one gives fewer rows than it is asked for. */
const MAX_ROWS = 50;
const DELAY_MS = 100;
const PRODUCTS = ["Tea", "Jam", "Bread", "Honey", "Coffee", "Olive oil", "Rice"];

const orderAt = (index) => ({
  number: index + 1,
  product: PRODUCTS[(index * 5) % PRODUCTS.length],
  cents: 250 + ((index * 7919) % 9000),
});

/** Answers `/api/orders/count` and `/api/orders?offset=0&limit=50`. With `fail` in the query, it fails on purpose. */
export async function answerApiRequest(request, response) {
  const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
  const send = (status, body) =>
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  await setTimeout(DELAY_MS);
  if (searchParams.has("fail")) return send(503, "The server is failing, as it was asked to");
  if (pathname === "/api/orders/count") return send(200, COUNT);
  if (pathname !== "/api/orders") return send(404, "There is no such path");
  const [offset, limit] = ["offset", "limit"].map((name) => Number(searchParams.get(name)));
  if (![offset, limit].every((number) => Number.isSafeInteger(number) && number >= 0)) {
    return send(400, "offset and limit must be whole numbers");
  }
  const length = Math.max(0, Math.min(limit, MAX_ROWS, COUNT - offset));
  return send(
    200,
    Array.from({ length }, (_, index) => orderAt(offset + index)),
  );
}
